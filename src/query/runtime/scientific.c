#include "src/query/runtime/scientific.h"

#include <math.h>

#include "src/core/value/limbs.h"

/* The product of two mantissas just fits a Decimal, so no step here can fail. */
enum { MANTISSA_PLACES = 39 };

static int digit_count(const Decimal *number) {
    size_t used = limbs_used(number->limbs, DECIMAL_LIMBS);
    if (used == 0)
        return 0;
    int digits = (int)(used - 1) * LIMB_DIGITS;
    for (uint32_t top = number->limbs[used - 1]; top > 0; top /= 10)
        digits++;
    return digits;
}

Scientific scientific_of(Decimal number, int exponent) {
    int digits = digit_count(&number);
    if (digits == 0)
        return (Scientific){0};
    exponent += digits - 1 - number.scale;
    number.scale = (uint8_t)(digits - 1);
    (void)decimal_rescale(&number, MANTISSA_PLACES);
    return (Scientific){number, exponent};
}

Scientific scientific_product(Scientific a, Scientific b) {
    (void)decimal_multiply(&a.mantissa, &b.mantissa);
    return scientific_of(a.mantissa, a.exponent + b.exponent);
}

Scientific scientific_quotient(Scientific dividend, Scientific divisor) {
    (void)decimal_divide(&dividend.mantissa, &divisor.mantissa, MANTISSA_PLACES + 1);
    return scientific_of(dividend.mantissa, dividend.exponent - divisor.exponent);
}

/* Each of Newton's steps doubles the 15 digits that a double starts it with. */
Scientific scientific_root(Scientific square) {
    enum { STEPS = 2, PLACES = MANTISSA_PLACES + 3 };
    if (digit_count(&square.mantissa) == 0)
        return square;
    if (square.exponent % 2 != 0) {
        square.mantissa.scale--;
        square.exponent--;
    }
    const Decimal half = decimal_from_scaled(5, 1);
    Decimal root;
    (void)decimal_from_double(sqrt(decimal_to_double(&square.mantissa)), &root);
    for (int i = 0; i < STEPS; i++) {
        Decimal other = square.mantissa;
        (void)decimal_divide(&other, &root, PLACES);
        (void)decimal_add(&root, &other);
        (void)decimal_multiply(&root, &half);
    }
    return scientific_of(root, square.exponent / 2);
}

static int within(int value, int least, int most) {
    return value < least ? least : (value > most ? most : value);
}

bool scientific_to_decimal(Scientific number, int digits, int places, Decimal *decimal) {
    int whole = number.exponent + 1;
    if (whole > MAX_FIELD_DIGITS)
        return false;
    places = within(places, digits - whole, MAX_FIELD_DIGITS - whole);
    places = within(places, 0, DECIMAL_DIGITS - 1);
    bool vanishes = places + number.exponent < 0;
    *decimal = vanishes ? (Decimal){0} : number.mantissa;
    (void)decimal_rescale(decimal, vanishes ? 0 : places + number.exponent);
    decimal->scale = (uint8_t)places;
    return true;
}
