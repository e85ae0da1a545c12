/* Exact decimal numbers, wide enough for any COBOL field and for sums and products of them. */
#pragma once

#include "src/core/base/common.h"

enum {
    MAX_FIELD_DIGITS = 38,
    DECIMAL_LIMBS = 9,
    DECIMAL_DIGITS = DECIMAL_LIMBS * 9,
    DECIMAL_TEXT_SIZE = DECIMAL_DIGITS + 4, /* with a sign, "0", a point and a NUL */
    DOUBLE_EXACT_DIGITS = 15, /* a double prints back any decimal of this many digits */
};

/* The value is the limbs, as one whole number, divided by 10^scale. A zeroed Decimal is 0. */
typedef struct {
    uint32_t limbs[DECIMAL_LIMBS]; /* base 10^9, the least significant first */
    uint8_t scale;                 /* at most DECIMAL_DIGITS */
    bool negative;                 /* never set for zero */
} Decimal;

/* `scale` is 0 to DECIMAL_DIGITS. */
Decimal decimal_from_scaled(int64_t units, int scale);
Decimal decimal_from_unsigned(uint64_t whole);

/* Sets the sign, unless the number is zero. */
void decimal_set_negative(Decimal *decimal, bool negative);

/* Multiplies the limbs by `factor` and adds `addend` to them. False if the result does not fit. */
bool decimal_append(Decimal *decimal, uint32_t factor, uint32_t addend);

/* The decimal of at most 15 significant digits that `real` stands for. False if it is not finite
 * or does not fit. */
bool decimal_from_double(double real, Decimal *decimal);

/* Reads `-12.50`, `.5` or `1.2e3`, with optional spaces around it. The scale is as written. */
bool decimal_parse(const char *text, size_t length, Decimal *decimal);

/* Writes all `scale` places, never an exponent, and a NUL; gives the length. */
size_t decimal_text(const Decimal *decimal, char out[DECIMAL_TEXT_SIZE]);

/* False unless it is a whole number that fits. */
bool decimal_to_integer(const Decimal *decimal, int64_t *integer);

/* The number times 10^scale, which is all its digits. False if that does not fit. */
bool decimal_units(const Decimal *decimal, int64_t *units);

/* The units at `scale` of the decimal of up to 15 digits whose nearest double this is. False if
 * there is none. */
bool scaled_from_double(double real, int scale, int64_t *units);

/* The nearest double. */
double decimal_to_double(const Decimal *decimal);
double scaled_to_double(int64_t units, int scale);

/* The digits from the first that is not zero to the last that is not zero. */
int decimal_significant_digits(const Decimal *decimal);

/* Changes the scale, rounding halves away from zero. False if the result does not fit. */
bool decimal_rescale(Decimal *decimal, int scale);

/* -1, 0 or 1, whatever the scales. */
int decimal_compare(const Decimal *a, const Decimal *b);

/* Adds to `total`, which takes the larger scale. False if the result does not fit. */
bool decimal_add(Decimal *total, const Decimal *addend);

/* The exact product, whose scale is the sum of theirs. False if it does not fit. */
bool decimal_multiply(Decimal *product, const Decimal *factor);

/* Divides to `scale` places, rounding halves away from zero. False if the divisor is zero, or if
 * the quotient does not fit with one place more. */
bool decimal_divide(Decimal *quotient, const Decimal *divisor, int scale);

/* What is left after taking out a whole number of divisors; it keeps its sign. False if the divisor
 * is zero. */
bool decimal_remainder(Decimal *rest, const Decimal *divisor);

/* Drops any places beyond `scale`, which is not negative. */
void decimal_truncate(Decimal *decimal, int scale);
