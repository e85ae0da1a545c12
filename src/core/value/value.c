#include "src/core/value/value.h"

#include <string.h>

Decimal value_decimal(const Value *value) {
    if (value->kind == VALUE_WIDE)
        return value->wide;
    return decimal_from_scaled(value->scaled.units, value->scaled.scale);
}

Value value_of_decimal(const Decimal *decimal) {
    int64_t units;
    return decimal_units(decimal, &units) ? scaled_value(units, decimal->scale)
                                          : (Value){.kind = VALUE_WIDE, .wide = *decimal};
}

static int compare_strings(const Value *a, const Value *b) {
    size_t shared = min_size(a->text.length, b->text.length);
    int order = shared ? memcmp(a->text.bytes, b->text.bytes, shared) : 0;
    return order ? order : (a->text.length > shared) - (b->text.length > shared);
}

int value_compare_slowly(const Value *a, const Value *b) {
    if (value_is_string(a))
        return compare_strings(a, b);
    if (a->kind == VALUE_MOMENT)
        return moment_compare(&a->moment, &b->moment);
    if (a->kind == VALUE_DOUBLE)
        return (a->real > b->real) - (a->real < b->real);
    Decimal left = value_decimal(a);
    Decimal right = value_decimal(b);
    return decimal_compare(&left, &right);
}
