#include "src/query/bind/types.h"

#include "src/query/runtime/interval.h"

bool is_exact(SqlType type) {
    return type.kind == TYPE_INTEGER || type.kind == TYPE_DECIMAL;
}

bool is_number(SqlType type) {
    return is_exact(type) || type.kind == TYPE_DOUBLE;
}

bool is_wide(SqlType type) {
    return type.kind == TYPE_DECIMAL && type.precision > DOUBLE_EXACT_DIGITS;
}

bool is_floating(SqlType type) {
    return type.kind == TYPE_DECIMAL && type.precision == FLOATING_PRECISION;
}

bool is_interval(SqlType type) {
    return type.kind == TYPE_INTERVAL;
}

SqlType interval_type(bool has_clock, int scale) {
    return (SqlType){TYPE_INTERVAL, has_clock, scale};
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

int text_size(SqlType type) {
    if (type.kind == TYPE_TEXT || type.kind == TYPE_BLOB)
        return type.precision;
    if (is_interval(type))
        return INTERVAL_TEXT_SIZE;
    return is_exact(type) ? whole_digits(type) + type.scale + 3 : MOMENT_TEXT_SIZE;
}

SqlType floating_type(int scale) {
    enum { MOST_PLACES_SHOWN = 20 };
    return (SqlType){TYPE_DECIMAL, FLOATING_PRECISION,
                     scale < MOST_PLACES_SHOWN ? scale : MOST_PLACES_SHOWN};
}

SqlType quotient_type(SqlType dividend) {
    enum { EXTRA_PLACES = 6 };
    return floating_type(dividend.scale + EXTRA_PLACES);
}

/* Clients know only fixed scales. This one suits a client that holds a value to it, from a
 * hundredth to 10^20; any other gets each value's own places. */
SqlType described_type(SqlType type) {
    enum { DESCRIBED_PLACES = 18 };
    if (is_interval(type))
        return (SqlType){TYPE_TEXT, text_size(type), 0};
    return is_floating(type) ? decimal_type(MAX_FIELD_DIGITS, DESCRIBED_PLACES) : type;
}

SqlType unite(SqlType a, SqlType b) {
    if (a.kind == b.kind && a.kind != TYPE_DECIMAL)
        return (SqlType){a.kind, larger(a.precision, b.precision), larger(a.scale, b.scale)};
    if (is_exact(a) && is_exact(b) && (is_floating(a) || is_floating(b)))
        return floating_type(larger(a.scale, b.scale));
    if (is_exact(a) && is_exact(b))
        return decimal_type(larger(whole_digits(a), whole_digits(b)), larger(a.scale, b.scale));
    if (is_number(a) && is_number(b))
        return DOUBLE_TYPE;
    if (type_is_moment(a) && type_is_moment(b) && a.kind != TYPE_TIME && b.kind != TYPE_TIME)
        return moment_type(MOMENT_TIMESTAMP, larger(a.scale, b.scale));
    return (SqlType){TYPE_TEXT, larger(text_size(a), text_size(b)), 0};
}
