#include "sqlite-ext/sql/sql_value.h"

#include <stdio.h>
#include <string.h>

#include "src/core/base/ascii.h"
#include "src/core/value/sort_key.h"

/* SQLite takes a column's affinity from REAL, BLOB or TEXT inside the name of its type. Plain
 * DECIMAL would store 19.00 as an integer, and round wide text to a double. */
typedef enum { NAME_DECIMAL_REAL = TYPE_BLOB + 1, NAME_DECIMAL_TEXT } DecimalName;

static const struct {
    const char *name;
    TypeKind kind;
    int arguments; /* the precision, then the scale */
} type_names[] = {
    [TYPE_TEXT] = {"VARCHAR", TYPE_TEXT, 1},
    [TYPE_INTEGER] = {"INTEGER", TYPE_INTEGER, 0},
    [TYPE_DECIMAL] = {"DECIMAL_BLOB", TYPE_DECIMAL, 2},
    [TYPE_DOUBLE] = {"DOUBLE", TYPE_DOUBLE, 0},
    [TYPE_DATE] = {"DATE", TYPE_DATE, 0},
    [TYPE_TIME] = {"TIME", TYPE_TIME, 0},
    [TYPE_TIMESTAMP] = {"TIMESTAMP", TYPE_TIMESTAMP, 0},
    [TYPE_BLOB] = {"BLOB", TYPE_BLOB, 0},
    [NAME_DECIMAL_REAL] = {"DECIMAL_REAL", TYPE_DECIMAL, 2},
    [NAME_DECIMAL_TEXT] = {"DECIMAL_TEXT", TYPE_DECIMAL, 2},
};

void sql_type_declare(SqlType type, bool decimals_as_text, char out[DECLARED_TYPE_SIZE]) {
    size_t row = type.kind;
    if (type.kind == TYPE_DECIMAL && decimals_as_text)
        row = NAME_DECIMAL_TEXT;
    else if (type_fits_double(type))
        row = NAME_DECIMAL_REAL;
    const char *name = type_names[row].name;
    if (type_names[row].arguments == 2)
        (void)snprintf(out, DECLARED_TYPE_SIZE, "%s(%d,%d)", name, type.precision, type.scale);
    else if (type_names[row].arguments == 1)
        (void)snprintf(out, DECLARED_TYPE_SIZE, "%s(%d)", name, type.precision);
    else
        (void)snprintf(out, DECLARED_TYPE_SIZE, "%s", name);
}

/* Reads `opener` and a number, and moves past them. */
static bool take_argument(const char **text, char opener, int *argument) {
    if (**text != opener)
        return false;
    const char *digits = *text + 1;
    size_t length = strcspn(digits, ",)");
    *text = digits + length;
    trim_span(&digits, &length);
    int64_t number;
    if (!parse_integer(digits, length, &number) || number < 0 || number > INT32_MAX)
        return false;
    *argument = (int)number;
    return true;
}

static bool parse_arguments(const char *text, int count, SqlType *type) {
    if (count == 0)
        return *text == '\0';
    return take_argument(&text, '(', &type->precision) &&
           (count == 1 || take_argument(&text, ',', &type->scale)) && strcmp(text, ")") == 0 &&
           type->scale <= DECIMAL_DIGITS;
}

bool sql_type_parse(const char *declared, SqlType *type) {
    if (!declared)
        return false;
    size_t length = strcspn(declared, "( ");
    for (size_t i = 0; i < COUNT_OF(type_names); i++) {
        SqlType parsed = {.kind = type_names[i].kind};
        if (span_is_word(declared, length, type_names[i].name) &&
            parse_arguments(skip_spaces(declared + length), type_names[i].arguments, &parsed)) {
            *type = parsed;
            return true;
        }
    }
    return false;
}

/* A result's subtype is this plus its places. SQLite's own subtypes are ASCII letters. */
enum { PLACES_SUBTYPE = 128 };

int sql_declared_places(sqlite3_value *value) {
    int places = (int)sqlite3_value_subtype(value) - PLACES_SUBTYPE;
    return places > 0 && places <= DECIMAL_DIGITS ? places : 0;
}

void sql_mark_places(sqlite3_context *context, SqlType type) {
    sqlite3_result_subtype(context, (unsigned)(PLACES_SUBTYPE + type.scale));
}

bool sql_decimal(sqlite3_value *value, Decimal *decimal) {
    switch (sqlite3_value_type(value)) {
    case SQLITE_INTEGER:
        *decimal = decimal_from_scaled(sqlite3_value_int64(value), 0);
        return true;
    case SQLITE_FLOAT:
        return decimal_from_double(sqlite3_value_double(value), decimal);
    case SQLITE_TEXT: {
        const char *text = (const char *)sqlite3_value_text(value);
        return text && decimal_parse(text, (size_t)sqlite3_value_bytes(value), decimal);
    }
    case SQLITE_BLOB: {
        const uint8_t *key = sqlite3_value_blob(value);
        return key && sort_key_read(key, (size_t)sqlite3_value_bytes(value), decimal);
    }
    default:
        return false;
    }
}

void sql_print_decimals_exactly(sqlite3 *db) {
    /* The library may be newer than its header was. An older one ignores the call. */
    enum { DBCONFIG_FP_DIGITS = 1023 };
    (void)sqlite3_db_config(db, DBCONFIG_FP_DIGITS, DOUBLE_EXACT_DIGITS, (int *)NULL);
}
