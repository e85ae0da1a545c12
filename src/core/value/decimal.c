/* Decimal arithmetic. Text is in decimal_text.c, and doubles are in decimal_double.c. */
#include "src/core/value/decimal.h"

#include "src/core/value/limbs.h"

Decimal decimal_from_unsigned(uint64_t whole) {
    Decimal decimal = {0};
    for (size_t i = 0; whole > 0; i++, whole /= LIMB_BASE)
        decimal.limbs[i] = (uint32_t)(whole % LIMB_BASE);
    return decimal;
}

Decimal decimal_from_scaled(int64_t units, int scale) {
    Decimal decimal = decimal_from_unsigned(units < 0 ? 0 - (uint64_t)units : (uint64_t)units);
    decimal.scale = (uint8_t)scale;
    decimal.negative = units < 0;
    return decimal;
}

void decimal_set_negative(Decimal *decimal, bool negative) {
    decimal->negative = negative && limbs_used(decimal->limbs, DECIMAL_LIMBS) > 0;
}

bool decimal_append(Decimal *decimal, uint32_t factor, uint32_t addend) {
    return limbs_multiply(decimal->limbs, DECIMAL_LIMBS, factor, addend);
}

/* As much of 10^digits as one step of limb arithmetic can take. */
static uint32_t step_of(int digits) {
    return digits < LIMB_DIGITS ? (uint32_t)power_of_ten(digits) : LIMB_BASE;
}

static bool add_zeros(Decimal *decimal, int zeros) {
    for (; zeros > 0; zeros -= LIMB_DIGITS)
        if (!decimal_append(decimal, step_of(zeros), 0))
            return false;
    return true;
}

/* Gives true if only zeros were dropped. */
static bool drop_digits(Decimal *decimal, int digits) {
    uint32_t dropped = 0;
    for (; digits > 0; digits -= LIMB_DIGITS)
        dropped |= limbs_divide(decimal->limbs, DECIMAL_LIMBS, step_of(digits));
    return dropped == 0;
}

static void round_off(Decimal *decimal, int digits) {
    drop_digits(decimal, digits - 1);
    if (limbs_divide(decimal->limbs, DECIMAL_LIMBS, 10) >= 5)
        decimal_append(decimal, 1, 1); /* a digit has just gone, so there is room */
    decimal_set_negative(decimal, decimal->negative);
}

bool decimal_rescale(Decimal *decimal, int scale) {
    if (scale < 0 || scale > DECIMAL_DIGITS)
        return false;
    Decimal result = *decimal;
    if (scale < result.scale)
        round_off(&result, result.scale - scale);
    else if (!add_zeros(&result, scale - result.scale))
        return false;
    result.scale = (uint8_t)scale;
    *decimal = result;
    return true;
}

bool decimal_to_integer(const Decimal *decimal, int64_t *integer) {
    Decimal whole = *decimal;
    Decimal limit = decimal_from_scaled(whole.negative ? INT64_MIN : INT64_MAX, 0);
    if (!drop_digits(&whole, whole.scale) ||
        limbs_compare(whole.limbs, limit.limbs, DECIMAL_LIMBS) > 0)
        return false;
    int64_t sign = whole.negative ? -1 : 1;
    *integer = 0;
    for (size_t i = limbs_used(whole.limbs, DECIMAL_LIMBS); i-- > 0;)
        *integer = *integer * LIMB_BASE + sign * whole.limbs[i];
    return true;
}

bool decimal_units(const Decimal *decimal, int64_t *units) {
    if (limbs_used(decimal->limbs, DECIMAL_LIMBS) <= 2) {
        int64_t magnitude = (int64_t)decimal->limbs[1] * LIMB_BASE + decimal->limbs[0];
        *units = decimal->negative ? -magnitude : magnitude;
        return true;
    }
    Decimal digits = *decimal;
    digits.scale = 0;
    return decimal_to_integer(&digits, units);
}

int decimal_significant_digits(const Decimal *decimal) {
    size_t used = limbs_used(decimal->limbs, DECIMAL_LIMBS);
    if (used == 0)
        return 0;
    size_t lowest = 0;
    while (decimal->limbs[lowest] == 0)
        lowest++;
    int digits = (int)(used - 1 - lowest) * LIMB_DIGITS;
    for (uint32_t top = decimal->limbs[used - 1]; top > 0; top /= 10)
        digits++;
    for (uint32_t bottom = decimal->limbs[lowest]; bottom % 10 == 0; bottom /= 10)
        digits--;
    return digits;
}

static int compare_magnitudes(Decimal a, Decimal b) {
    /* One that cannot take the other's scale is too large for it. */
    if (!add_zeros(&a, b.scale - a.scale))
        return 1;
    if (!add_zeros(&b, a.scale - b.scale))
        return -1;
    return limbs_compare(a.limbs, b.limbs, DECIMAL_LIMBS);
}

int decimal_compare(const Decimal *a, const Decimal *b) {
    if (a->negative != b->negative)
        return a->negative ? -1 : 1;
    return a->negative ? compare_magnitudes(*b, *a) : compare_magnitudes(*a, *b);
}

bool decimal_add(Decimal *total, const Decimal *addend) {
    int scale = total->scale > addend->scale ? total->scale : addend->scale;
    Decimal a = *total;
    Decimal b = *addend;
    if (!decimal_rescale(&a, scale) || !decimal_rescale(&b, scale))
        return false;
    Decimal *larger = limbs_compare(a.limbs, b.limbs, DECIMAL_LIMBS) >= 0 ? &a : &b;
    const Decimal *smaller = larger == &a ? &b : &a;
    if (a.negative != b.negative)
        limbs_subtract(larger->limbs, smaller->limbs, DECIMAL_LIMBS);
    else if (!limbs_add(larger->limbs, smaller->limbs, DECIMAL_LIMBS))
        return false;
    decimal_set_negative(larger, larger->negative);
    *total = *larger;
    return true;
}
