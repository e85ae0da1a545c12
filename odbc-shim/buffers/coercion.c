#include "odbc-shim/buffers/coercion.h"

#include <math.h>

#include "odbc-shim/buffers/convert.h"

static bool incompatible(const Coercion *c, Error *error) {
    return FAIL_STATE(error, "07006", "has C type %d, which cannot become SQL type %d",
                      (int)c->c_type, (int)c->sql_type);
}

static bool to_text(Coercion *c) {
    if (c->value.kind != VALUE_TEXT)
        c->value = text_value(c->spelling, value_text(&c->value, c->spelling));
    return true;
}

/* ---- Numbers ---- */

static bool read_number(Coercion *c, Error *error) {
    enum { QUOTED = 60 };
    if (c->value.kind == VALUE_MOMENT)
        return incompatible(c, error);
    if (c->value.kind != VALUE_TEXT)
        return true;
    Value text = c->value;
    if (!number_parse(text.text.bytes, text.text.length, &c->value))
        return FAIL_STATE(error, "22018", "is bound as a number, but '%.*s' is not a number",
                          (int)min_size(text.text.length, QUOTED), text.text.bytes);
    return c->value.kind != VALUE_DOUBLE || !__builtin_isinf(c->value.real) ||
           FAIL_STATE(error, "22003", "is too large for any type of number");
}

static bool shortest_decimal(double real, Decimal *decimal) {
    char text[VALUE_TEXT_SIZE];
    size_t length = value_text(&(Value){.kind = VALUE_DOUBLE, .real = real}, text);
    return decimal_parse(text, length, decimal);
}

/* Digits past the 15th are the noise of binary arithmetic, unless the bound scale reaches them. */
static bool decimal_of_double(double real, SQLLEN scale, Decimal *decimal) {
    double units = fabs(real) * pow(10, scale > 0 ? (double)scale : 0);
    return units < (double)power_of_ten(DOUBLE_EXACT_DIGITS) ? decimal_from_double(real, decimal)
                                                             : shortest_decimal(real, decimal);
}

static bool to_exact(Coercion *c, bool is_integer, Error *error) {
    if (!read_number(c, error))
        return false;
    Decimal decimal;
    if (value_is_exact(&c->value))
        decimal = value_decimal(&c->value);
    else if (!decimal_of_double(c->value.real, c->scale, &decimal))
        return true;
    int64_t whole;
    c->value = is_integer && decimal_to_integer(&decimal, &whole)
                   ? scaled_value(whole, 0)
                   : (Value){.kind = VALUE_WIDE, .wide = decimal};
    return true;
}

static bool to_double(Coercion *c, Error *error) {
    if (!read_number(c, error))
        return false;
    if (c->value.kind == VALUE_DOUBLE)
        return true;
    Decimal exact = value_decimal(&c->value);
    double real = decimal_to_double(&exact);
    Decimal read_back;
    bool is_kept =
        decimal_from_double(real, &read_back) && decimal_compare(&read_back, &exact) == 0;
    c->value = is_kept ? (Value){.kind = VALUE_DOUBLE, .real = real}
                       : (Value){.kind = VALUE_WIDE, .wide = exact};
    return true;
}

/* ---- Dates and times ---- */

static bool came_as_text(const Coercion *c) {
    return c->c_type == SQL_C_CHAR || c->c_type == SQL_C_WCHAR;
}

/* Refuses a moment of the kind `useless`, which has none of the parts that are wanted. */
static bool check_moment(const Coercion *c, MomentKind useless, MomentKind wanted, Error *error) {
    if (c->value.kind == VALUE_MOMENT && c->value.moment.kind != useless)
        return true;
    return came_as_text(c) ? FAIL_STATE(error, "22007", "must be written like %s for its SQL type",
                                        moment_example(wanted))
                           : incompatible(c, error);
}

/* Text keeps a time of day, since Perl and PHP bind `d <= '2024-01-31 23:59:59'` as a date. */
static bool to_date(Coercion *c, Error *error) {
    if (!check_moment(c, MOMENT_TIME, MOMENT_DATE, error))
        return false;
    Moment *moment = &c->value.moment;
    if (moment->hour || moment->minute || moment->second || moment->fraction)
        return came_as_text(c) ||
               FAIL_STATE(error, "22008",
                          "has a time of day but is bound as a date; bind it as a timestamp");
    *moment = (Moment){moment->date, .kind = MOMENT_DATE};
    return true;
}

static bool to_time(Coercion *c, Error *error) {
    if (!check_moment(c, MOMENT_DATE, MOMENT_TIME, error))
        return false;
    c->value.moment.date = (Date){0};
    c->value.moment.kind = MOMENT_TIME;
    return true;
}

static bool to_timestamp(Coercion *c, Error *error) {
    if (c->value.kind != VALUE_MOMENT)
        return incompatible(c, error);
    moment_make_timestamp(&c->value.moment);
    return true;
}

bool coerce_parameter(Coercion *coercion, Error *error) {
    if (coercion->value.kind == VALUE_NULL || coercion->value.kind == VALUE_BYTES)
        return true;
    switch (coercion->sql_type) {
    case SQL_CHAR:
    case SQL_VARCHAR:
    case SQL_LONGVARCHAR:
    case SQL_WCHAR:
    case SQL_WVARCHAR:
    case SQL_WLONGVARCHAR:
        return to_text(coercion);
    case SQL_BIT:
    case SQL_TINYINT:
    case SQL_SMALLINT:
    case SQL_INTEGER:
    case SQL_BIGINT:
        return to_exact(coercion, true, error);
    case SQL_DECIMAL:
    case SQL_NUMERIC:
        return to_exact(coercion, false, error);
    case SQL_REAL:
    case SQL_FLOAT:
    case SQL_DOUBLE:
        return to_double(coercion, error);
    case SQL_TYPE_DATE:
        return to_date(coercion, error);
    case SQL_TYPE_TIME:
        return to_time(coercion, error);
    case SQL_TYPE_TIMESTAMP:
        return to_timestamp(coercion, error);
    case SQL_BINARY:
    case SQL_VARBINARY:
    case SQL_LONGVARBINARY:
        return incompatible(coercion, error);
    default: /* no type that we have, so the value keeps its own */
        return true;
    }
}
