/* Numbers of 40 significant digits and any size, for the steps towards a floating decimal that
 * would not fit a Decimal. */
#pragma once

#include "src/core/value/decimal.h"

/* The mantissa times 10^exponent. The mantissa is zero, or has a size from 1 to 10. */
typedef struct {
    Decimal mantissa;
    int exponent;
} Scientific;

/* The number times 10^exponent. */
Scientific scientific_of(Decimal number, int exponent);

Scientific scientific_product(Scientific a, Scientific b);
Scientific scientific_quotient(Scientific dividend, Scientific divisor); /* which is not zero */
Scientific scientific_root(Scientific square);                           /* which is not negative */

/* Rounds to so many significant digits, but keeps `places` places if 38 digits allow. False if it
 * has more than 38 whole digits. */
bool scientific_to_decimal(Scientific number, int digits, int places, Decimal *decimal);
