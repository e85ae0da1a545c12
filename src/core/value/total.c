#include "src/core/value/total.h"

/* Whether `units` is sure to fit beside `carried`, so that total_sum() cannot fail. */
static bool has_headroom(const Total *total) {
    return total->carried.limbs[DECIMAL_LIMBS - 1] == 0;
}

bool total_add(Total *total, const Value *number) {
    int64_t units;
    if (number->kind == VALUE_SCALED && number->scaled.scale == total->carried.scale &&
        has_headroom(total) &&
        !__builtin_add_overflow(total->units, number->scaled.units, &units)) {
        total->units = units;
        return true;
    }
    Decimal sum = total_sum(total);
    Decimal addend = value_decimal(number);
    if (!decimal_add(&sum, &addend))
        return false;
    *total = (Total){.carried = sum};
    return true;
}

bool total_subtract(Total *total, const Value *number) {
    Decimal negated = value_decimal(number);
    decimal_set_negative(&negated, !negated.negative);
    Value addend = value_of_decimal(&negated);
    return total_add(total, &addend);
}

Decimal total_sum(const Total *total) {
    Decimal sum = total->carried;
    Decimal recent = decimal_from_scaled(total->units, total->carried.scale);
    (void)decimal_add(&sum, &recent);
    return sum;
}
