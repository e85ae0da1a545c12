/* Types, and the implicit conversions between them. */
#include <string.h>

#include "src/query/bind/translator.h"

bool is_exact(SqlType type) {
    return type.kind == TYPE_INTEGER || type.kind == TYPE_DECIMAL;
}

bool is_number(SqlType type) {
    return is_exact(type) || type.kind == TYPE_DOUBLE;
}

bool is_wide(SqlType type) {
    return type.kind == TYPE_DECIMAL && type.precision > DOUBLE_EXACT_DIGITS;
}

bool is_moment(SqlType type) {
    return type.kind == TYPE_DATE || type.kind == TYPE_TIME || type.kind == TYPE_TIMESTAMP;
}

bool is_loose(Typed value) {
    return value.is_null || value.parameter;
}

int whole_digits(SqlType type) {
    bool is_bigint =
        type.kind == TYPE_INTEGER && (type.precision >= INTEGER_DIGITS || type.precision == 0);
    return is_bigint ? INTEGER_DIGITS + 1 : larger(type.precision - type.scale, 0);
}

/* Places are kept before whole digits: a value that then does not fit is an error, not rounded. */
SqlType decimal_type(int whole, int scale) {
    scale = scale < MAX_FIELD_DIGITS ? scale : MAX_FIELD_DIGITS;
    int precision = larger(whole + scale, 1);
    return (SqlType){TYPE_DECIMAL, precision < MAX_FIELD_DIGITS ? precision : MAX_FIELD_DIGITS,
                     scale};
}

SqlType moment_type(MomentKind kind, int scale) {
    static const TypeKind KINDS[] = {
        [MOMENT_DATE] = TYPE_DATE, [MOMENT_TIME] = TYPE_TIME, [MOMENT_TIMESTAMP] = TYPE_TIMESTAMP};
    return (SqlType){KINDS[kind], 0, kind == MOMENT_DATE ? 0 : scale};
}

MomentKind moment_kind(SqlType type) {
    if (type.kind == TYPE_DATE)
        return MOMENT_DATE;
    return type.kind == TYPE_TIME ? MOMENT_TIME : MOMENT_TIMESTAMP;
}

MomentKind moment_kind_named(const char *name) {
    if (same_name(name, "DATE"))
        return MOMENT_DATE;
    return same_name(name, "TIME") ? MOMENT_TIME : MOMENT_TIMESTAMP;
}

static const char *to_text(Translator *t, Typed value) {
    if (!value.parameter && (value.type.kind == TYPE_TEXT || is_moment(value.type)))
        return value.sql;
    if (value.type.kind == TYPE_DECIMAL)
        return sql_text(t, "odbc_digits(%s, %d)", value.sql, value.type.scale);
    return sql_text(t, "CAST(%s AS TEXT)", value.sql);
}

static const char *to_decimal(Translator *t, Typed value, SqlType type) {
    SqlType from = value.type;
    if (!is_exact(from) || from.scale > type.scale || whole_digits(from) > whole_digits(type) ||
        (is_wide(from) && !is_wide(type)))
        return sql_text(t, "odbc_decimal(%s, %d, %d)", value.sql, type.precision, type.scale);
    return is_wide(from) == is_wide(type) ? value.sql : sql_text(t, "odbc_key(%s)", value.sql);
}

static const char *converted(Translator *t, Typed value, SqlType type) {
    bool is_same = value.type.kind == type.kind && !value.parameter;
    switch (type.kind) {
    case TYPE_TEXT:
        return to_text(t, value);
    case TYPE_DECIMAL:
        return to_decimal(t, value, type);
    case TYPE_INTEGER:
        return is_same ? value.sql : sql_text(t, "odbc_integer(%s, 64)", value.sql);
    case TYPE_DOUBLE:
        return is_same ? value.sql : sql_text(t, "odbc_double(%s)", value.sql);
    case TYPE_BLOB:
        return is_same ? value.sql : sql_text(t, "CAST(%s AS BLOB)", to_text(t, value));
    default:
        if (is_same && value.type.scale == type.scale)
            return value.sql;
        return sql_text(t, "odbc_moment(%s, %d, %d)", value.sql, (int)moment_kind(type),
                        type.scale);
    }
}

Typed coerce(Translator *t, Typed value, SqlType type) {
    if (value.parameter)
        t->parameters[value.parameter - 1] = type;
    return typed(value.is_null ? value.sql : converted(t, value, type), type);
}

static int text_size(SqlType type) {
    if (type.kind == TYPE_TEXT || type.kind == TYPE_BLOB)
        return type.precision;
    return is_exact(type) ? whole_digits(type) + type.scale + 3 : MOMENT_TEXT_SIZE;
}

Typed as_text(Translator *t, Typed value) {
    if (value.type.kind == TYPE_TEXT && !value.parameter)
        return value;
    return coerce(t, value, (SqlType){TYPE_TEXT, text_size(value.type), 0});
}

Typed as_plain(Translator *t, Typed value) {
    return is_wide(value.type) ? as_text(t, value) : value;
}

/* Beside a date, the string '2024-02-29' is one too. */
static SqlType type_beside_moment(Typed value) {
    Moment moment;
    if (value.type.kind == TYPE_TEXT && value.literal &&
        moment_parse(value.literal, strlen(value.literal), &moment))
        return moment_type(moment.kind, moment.fraction_digits);
    return value.type;
}

/* And beside a number, '0' is one. */
static SqlType type_beside_number(Typed value) {
    Decimal number;
    if (value.type.kind == TYPE_TEXT && value.literal &&
        decimal_parse(value.literal, strlen(value.literal), &number))
        return decimal_type((int)strcspn(value.literal, "."), number.scale);
    return value.type;
}

static SqlType unite(SqlType a, SqlType b) {
    if (a.kind == b.kind && a.kind != TYPE_DECIMAL)
        return (SqlType){a.kind, larger(a.precision, b.precision), larger(a.scale, b.scale)};
    if (is_exact(a) && is_exact(b))
        return decimal_type(larger(whole_digits(a), whole_digits(b)), larger(a.scale, b.scale));
    if (is_number(a) && is_number(b))
        return DOUBLE_TYPE;
    if (is_moment(a) && is_moment(b) && a.kind != TYPE_TIME && b.kind != TYPE_TIME)
        return moment_type(MOMENT_TIMESTAMP, larger(a.scale, b.scale));
    return (SqlType){TYPE_TEXT, larger(text_size(a), text_size(b)), 0};
}

SqlType common_type(const Typed *values, size_t count) {
    bool has_moment = false;
    bool has_number = false;
    bool has_marker = false;
    for (size_t i = 0; i < count; i++) {
        has_moment |= is_moment(values[i].type);
        has_number |= is_number(values[i].type);
        has_marker |= values[i].parameter != 0;
    }
    SqlType common = TEXT_TYPE;
    bool is_first = true;
    for (size_t i = 0; i < count; i++) {
        if (is_loose(values[i]))
            continue;
        SqlType type = has_moment ? type_beside_moment(values[i])
                                  : (has_number ? type_beside_number(values[i]) : values[i].type);
        common = is_first ? type : unite(common, type);
        is_first = false;
    }
    /* A marker's value may be larger than any of the others, or have more places. */
    if (has_marker && is_exact(common))
        return decimal_type(MAX_FIELD_DIGITS, larger(common.scale, OPEN_SCALE));
    return has_marker && common.kind == TYPE_TEXT ? unite(common, TEXT_TYPE) : common;
}
