/* + - * / and %, on numbers and on dates. */
#include <string.h>

#include "src/query/bind/translator.h"

Typed as_number(Translator *t, Typed value, const char *at) {
    if (value.is_null)
        return (Typed){.sql = value.sql, .type = {TYPE_INTEGER, 1, 0}, .is_null = true};
    if (is_number(value.type))
        return value;
    if (value.type.kind != TYPE_TEXT)
        return refuse(t, "22018", at, "expected a number but found a date, a time or bytes");
    Decimal written;
    bool is_known = value.literal && decimal_parse(value.literal, strlen(value.literal), &written);
    return coerce(t, value, decimal_type(MAX_FIELD_DIGITS, is_known ? written.scale : OPEN_SCALE));
}

Typed as_moment(Translator *t, Typed value, const char *at) {
    if (is_moment(value.type))
        return value;
    if (value.type.kind != TYPE_TEXT)
        return refuse(
            t, "22018", at,
            "expected a date or a time but found a number or bytes; decode it with xfd_decode()");
    SqlType type = common_type((Typed[]){value, typed("", DATE_TYPE)}, 2);
    return coerce(t, value,
                  value.literal && is_moment(type) ? type : moment_type(MOMENT_TIMESTAMP, 6));
}

/* Bounded, so that a chain of divisions leaves room for whole digits. */
int quotient_scale(int dividend_scale) {
    enum { EXTRA_PLACES = 6, MOST_PLACES = 20 };
    return larger(dividend_scale,
                  (int)min_size((size_t)dividend_scale + EXTRA_PLACES, MOST_PLACES));
}

static SqlType decimal_result(char sign, SqlType a, SqlType b) {
    switch (sign) {
    case '*':
        return decimal_type(whole_digits(a) + whole_digits(b), a.scale + b.scale);
    case '/':
        return decimal_type(whole_digits(a) + b.scale, quotient_scale(a.scale));
    case '%':
        return decimal_type(whole_digits(a), larger(a.scale, b.scale));
    default:
        return decimal_type(larger(whole_digits(a), whole_digits(b)) + 1, larger(a.scale, b.scale));
    }
}

static Typed decimal_arithmetic(Translator *t, char sign, Typed left, Typed right) {
    static const char SIGNS[] = "+-*/%";
    static const char *const NAMES[] = {"add", "subtract", "multiply", "divide", "mod"};
    SqlType type = decimal_result(sign, left.type, right.type);
    return typed(sql_text(t, "odbc_%s(%s, %s, %d, %d)", NAMES[strchr(SIGNS, sign) - SIGNS],
                          left.sql, right.sql, type.precision, type.scale),
                 type);
}

static const char *native_arithmetic(Translator *t, char sign, Typed left, Typed right) {
    bool divides = sign == '/' || sign == '%';
    return sql_text(t, "(%s %c %s)", left.sql, sign,
                    divides ? sql_text(t, "odbc_nonzero(%s)", right.sql) : right.sql);
}

static Typed integer_result(Translator *t, const char *sql, int digits) {
    if (digits > INTEGER_DIGITS)
        return typed(sql_text(t, "odbc_exact(%s)", sql), BIGINT_TYPE);
    return typed(sql, (SqlType){TYPE_INTEGER, digits, 0});
}

static Typed double_arithmetic(Translator *t, char sign, Typed left, Typed right) {
    left = coerce(t, left, DOUBLE_TYPE);
    right = coerce(t, right, DOUBLE_TYPE);
    return typed(sign == '%' ? sql_text(t, "odbc_double_mod(%s, %s)", left.sql, right.sql)
                             : native_arithmetic(t, sign, left, right),
                 DOUBLE_TYPE);
}

Typed add_time(Translator *t, const char *unit, Typed count, Typed moment, const char *at) {
    static const char *const DAY_UNITS[] = {"DAY", "WEEK", "MONTH", "QUARTER", "YEAR"};
    moment = as_moment(t, moment, at);
    count = coerce(t, count.parameter ? count : as_number(t, count, at), BIGINT_TYPE);
    SqlType type = moment.type;
    bool keeps_days = false;
    for (size_t i = 0; i < COUNT_OF(DAY_UNITS); i++)
        keeps_days |= same_name(unit, DAY_UNITS[i]);
    if (type.kind == TYPE_DATE && !keeps_days)
        type.kind = TYPE_TIMESTAMP;
    if (same_name(unit, "FRAC_SECOND"))
        type.scale = larger(type.scale, 9);
    return typed(sql_text(t, "odbc_add_time(%s, %s, %s, %d, %d)", sql_quoted(t, unit, '\''),
                          count.sql, moment.sql, (int)moment_kind(type), type.scale),
                 type);
}

static Typed moment_arithmetic(Translator *t, char sign, Typed left, Typed right, const char *at) {
    if (sign == '+' && !is_moment(left.type))
        return moment_arithmetic(t, sign, right, left, at);
    if (sign == '-' && left.type.kind == TYPE_TEXT)
        left = coerce(t, left, right.type);
    if (sign == '-' && right.type.kind == TYPE_TEXT && right.literal)
        right = as_moment(t, right, at);
    if (sign == '-' && left.type.kind == TYPE_DATE && right.type.kind == TYPE_DATE)
        return typed(sql_text(t, "odbc_time_between('DAY', %s, %s)", right.sql, left.sql),
                     INTEGER_TYPE);
    bool is_whole = is_loose(right) || (is_exact(right.type) && right.type.scale == 0);
    if ((sign != '+' && sign != '-') || !is_whole || left.type.kind == TYPE_TIME ||
        !is_moment(left.type))
        return refuse(t, "42000", at,
                      "a date takes only + or - whole days, or - another date; use {fn "
                      "TIMESTAMPADD} or {fn TIMESTAMPDIFF}");
    right = coerce(t, right, BIGINT_TYPE);
    return add_time(t, "DAY", sign == '-' ? translate_negation(t, right, at) : right, left, at);
}

Typed translate_arithmetic(Translator *t, char sign, Typed left, Typed right, const char *at) {
    if (is_moment(left.type) || is_moment(right.type))
        return moment_arithmetic(t, sign, left, right, at);
    if (left.type.kind == TYPE_DOUBLE || right.type.kind == TYPE_DOUBLE)
        return double_arithmetic(t, sign, left, right);
    left = as_number(t, left, at);
    right = as_number(t, right, at);
    if (left.type.kind != TYPE_INTEGER || right.type.kind != TYPE_INTEGER)
        return decimal_arithmetic(t, sign, left, right);
    return integer_result(t, native_arithmetic(t, sign, left, right),
                          whole_digits(decimal_result(sign, left.type, right.type)));
}

Typed translate_negation(Translator *t, Typed value, const char *at) {
    value = as_number(t, value, at);
    SqlType type = value.type;
    if (is_wide(type))
        return typed(sql_text(t, "odbc_negate(%s, %d, %d)", value.sql, type.precision, type.scale),
                     type);
    const char *sql = sql_text(t, "(- %s)", value.sql);
    return type.kind == TYPE_INTEGER ? integer_result(t, sql, whole_digits(type))
                                     : typed(sql, type);
}
