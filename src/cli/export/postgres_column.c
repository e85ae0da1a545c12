#include "src/cli/export/postgres_column.h"

#include <float.h>
#include <math.h>

#include "src/core/base/utf8.h"
#include "src/core/value/value_text.h"
#include "src/query/bind/types.h"

enum { SECOND_PLACES = 6, INT4_DIGITS = 9, LONGEST_VARCHAR = 10485760 };

static int second_places(SqlType type) {
    return type.scale < SECOND_PLACES ? type.scale : SECOND_PLACES;
}

PostgresColumn postgres_column(const char *name, const ResultColumn *result) {
    SqlType type = result->type;
    PostgresColumn column = {.name = name, .type = type, .has_total = is_exact(type)};
    if (result->is_floating)
        column.width = WIDTH_ANY_NUMBER;
    if (type.kind == TYPE_TEXT && (type.precision == UNKNOWN_TEXT_SIZE || type.precision < 1 ||
                                   type.precision > LONGEST_VARCHAR))
        column.width = WIDTH_ANY_TEXT;
    return column;
}

void postgres_add_type(Buffer *out, const PostgresColumn *column) {
    static const char *const PLAIN[] = {
        [TYPE_DOUBLE] = "double precision", [TYPE_DATE] = "date", [TYPE_BLOB] = "bytea"};
    SqlType type = column->type;
    if (column->width != WIDTH_DECLARED)
        buffer_add_string(out, column->width == WIDTH_ANY_NUMBER ? "numeric" : "text");
    else if (type.kind == TYPE_TEXT)
        buffer_printf(out, "varchar(%d)", type.precision);
    else if (type.kind == TYPE_INTEGER)
        buffer_add_string(out, type.precision <= INT4_DIGITS ? "integer" : "bigint");
    else if (type.kind == TYPE_DECIMAL)
        buffer_printf(out, "numeric(%d,%d)", larger(type.precision, type.scale), type.scale);
    else if (type.kind == TYPE_TIME || type.kind == TYPE_TIMESTAMP)
        buffer_printf(out, "time%s(%d)", type.kind == TYPE_TIME ? "" : "stamp",
                      second_places(type));
    else
        buffer_add_string(out, PLAIN[type.kind]);
}

/* ---- What a type holds. PostgreSQL would round some of the rest without a word. ---- */

static bool holds_number(SqlType type, const Value *value) {
    if (type.kind == TYPE_INTEGER)
        return value->kind == VALUE_SCALED && value->scaled.scale == 0 &&
               (type.precision > INT4_DIGITS ||
                (value->scaled.units >= INT32_MIN && value->scaled.units <= INT32_MAX));
    if (value->kind == VALUE_SCALED && value->scaled.scale == type.scale) {
        int64_t units = value->scaled.units;
        return type.precision > INTEGER_DIGITS ||
               (units < 0 ? 0 - (uint64_t)units : (uint64_t)units) < power_of_ten(type.precision);
    }
    const Decimal exact = value_decimal(value);
    Decimal units = exact;
    if (!decimal_rescale(&units, type.scale) || decimal_compare(&units, &exact) != 0)
        return false;
    char digits[DECIMAL_TEXT_SIZE];
    units.scale = 0;
    units.negative = false;
    return (int)decimal_text(&units, digits) <= type.precision;
}

static Width width_for_number(const PostgresColumn *column, Value *value) {
    char text[VALUE_TEXT_SIZE];
    Decimal number;
    if ((value->kind == VALUE_TEXT &&
         decimal_parse(value->text.bytes, value->text.length, &number)) ||
        (value->kind == VALUE_DOUBLE && decimal_parse(text, value_text(value, text), &number)))
        *value = value_of_decimal(&number);
    if (!value_is_exact(value))
        return WIDTH_ANY_TEXT;
    return column->width == WIDTH_DECLARED && holds_number(column->type, value) ? WIDTH_DECLARED
                                                                                : WIDTH_ANY_NUMBER;
}

static bool holds_text(SqlType type, const Value *value) {
    if (value->kind != VALUE_TEXT)
        return false;
    size_t characters = value->text.length;
    for (size_t i = 0; characters > (size_t)type.precision && i < value->text.length; i++)
        characters -= (value->text.bytes[i] & 0xC0) == 0x80;
    return characters <= (size_t)type.precision;
}

static bool holds_moment(SqlType type, const Value *value) {
    if (value->kind != VALUE_MOMENT)
        return false;
    const Moment *moment = &value->moment;
    int excess = moment->fraction_digits - second_places(type);
    return (moment->kind == moment_kind(type) ||
            (moment->kind == MOMENT_DATE && type.kind == TYPE_TIMESTAMP)) &&
           (excess <= 0 || moment->fraction % power_of_ten(excess) == 0);
}

static bool holds_other(SqlType type, const Value *value) {
    if (type.kind == TYPE_DOUBLE)
        return value->kind == VALUE_DOUBLE ||
               (value->kind == VALUE_SCALED &&
                holds_number(decimal_type(DOUBLE_EXACT_DIGITS, 0), value));
    if (type.kind == TYPE_BLOB)
        return value_is_string(value);
    return type.kind == TYPE_TEXT ? holds_text(type, value) : holds_moment(type, value);
}

Width postgres_width_for(const PostgresColumn *column, Value *value) {
    if (value->kind == VALUE_NULL || column->width == WIDTH_ANY_TEXT)
        return column->width;
    if (is_exact(column->type))
        return width_for_number(column, value);
    return holds_other(column->type, value) ? WIDTH_DECLARED : WIDTH_ANY_TEXT;
}

/* ---- Values ---- */

/* With each backslash and line end escaped, no text can end the COPY. Other controls are escaped
 * too, since psql on Windows takes Ctrl-Z for the end of the file. */
static bool add_text(Buffer *out, const char *text, size_t length, Error *error) {
    size_t start = 0;
    bool is_ascii = true;
    for (size_t i = 0; i < length; i++) {
        uint8_t byte = (uint8_t)text[i];
        is_ascii &= byte < 0x80;
        if (byte >= ' ' && byte != '\\' && byte != 0x7F)
            continue;
        if (byte == 0)
            return FAIL(error, STATUS_REFUSED,
                        "the text has a NUL, which PostgreSQL's cannot; export SQL with the HEX "
                        "of the column");
        buffer_add(out, text + start, i - start);
        buffer_printf(out, byte == '\\' ? "\\%c" : "\\%03o", byte);
        start = i + 1;
    }
    buffer_add(out, text + start, length - start);
    return is_ascii || utf8_is_valid(text, length) ||
           FAIL(error, STATUS_REFUSED,
                "the text is not UTF-8; export SQL with the HEX of the column");
}

bool postgres_add_value(Buffer *out, const PostgresColumn *column, const Value *value,
                        Error *error) {
    char text[VALUE_TEXT_SIZE];
    bool is_bytea = column->type.kind == TYPE_BLOB && column->width == WIDTH_DECLARED;
    if (value->kind == VALUE_TEXT && !is_bytea)
        return add_text(out, value->text.bytes, value->text.length, error);
    if (value->kind == VALUE_NULL) {
        buffer_add(out, "\\N", 2);
    } else if (value_is_string(value)) {
        buffer_add_string(out, "\\\\x");
        buffer_add_hex(out, (const uint8_t *)value->text.bytes, value->text.length);
    } else if (value->kind == VALUE_DOUBLE && fabs(value->real) > DBL_MAX) {
        buffer_add_string(out, value->real < 0 ? "-Infinity" : "Infinity");
    } else {
        buffer_add(out, text, value_text(value, text));
    }
    return true;
}
