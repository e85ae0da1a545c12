/* Decimals to and from doubles, correctly rounded and in any locale. */
#include <float.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "src/core/base/ascii.h"
#include "src/core/value/decimal.h"
#include "src/core/value/limbs.h"

enum { WORK_LIMBS = DECIMAL_LIMBS + 1 }; /* room to double any numerator or denominator */

/* Long division in binary, with a tie going to the even neighbour. The decimal is not zero. */
static double nearest_magnitude(const Decimal *decimal) {
    uint32_t rest[WORK_LIMBS] = {0};
    uint32_t divisor[WORK_LIMBS] = {0};
    memcpy(rest, decimal->limbs, sizeof decimal->limbs);
    divisor[decimal->scale / LIMB_DIGITS] = (uint32_t)power_of_ten(decimal->scale % LIMB_DIGITS);
    size_t count = max_size(limbs_used(rest, WORK_LIMBS), limbs_used(divisor, WORK_LIMBS));
    count = min_size(count + 1, WORK_LIMBS);

    /* Bring the quotient to at least 1 and less than 2. */
    int exponent = 0;
    for (; limbs_compare(rest, divisor, count) >= 0; exponent++)
        limbs_multiply(divisor, count, 2, 0);
    for (; limbs_compare(rest, divisor, count) < 0; exponent--)
        limbs_multiply(rest, count, 2, 0);

    uint64_t bits = 0;
    for (int i = 0; i < DBL_MANT_DIG; i++) {
        bits <<= 1;
        if (limbs_compare(rest, divisor, count) >= 0) {
            limbs_subtract(rest, divisor, count);
            bits |= 1;
        }
        limbs_multiply(rest, count, 2, 0);
    }
    int against_half = limbs_compare(rest, divisor, count);
    bits += against_half > 0 || (against_half == 0 && (bits & 1));
    return ldexp((double)bits, exponent - (DBL_MANT_DIG - 1));
}

double decimal_to_double(const Decimal *decimal) {
    if (limbs_used(decimal->limbs, DECIMAL_LIMBS) == 0)
        return 0;
    return decimal->negative ? -nearest_magnitude(decimal) : nearest_magnitude(decimal);
}

/* Apart, so that the usual case needs no frame. */
__attribute__((noinline)) static double large_to_double(int64_t units, int scale) {
    Decimal decimal = decimal_from_scaled(units, scale);
    return decimal_to_double(&decimal);
}

static const double EXACT_POWERS[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                      1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                      1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

double scaled_to_double(int64_t units, int scale) {
    const int64_t exact_limit = INT64_C(1) << DBL_MANT_DIG;
    /* One division of two exact doubles rounds correctly, except on the x87, which rounds twice. */
    if (FLT_EVAL_METHOD == 0 && units >= -exact_limit && units <= exact_limit &&
        (size_t)scale < COUNT_OF(EXACT_POWERS))
        return (double)units / EXACT_POWERS[scale];
    return large_to_double(units, scale);
}

bool scaled_from_double(double real, int scale, int64_t *units) {
    if ((size_t)scale >= COUNT_OF(EXACT_POWERS) || !(fabs(real * EXACT_POWERS[scale]) < 1e15))
        return false;
    *units = (int64_t)(real * EXACT_POWERS[scale] + copysign(0.5, real));
    return scaled_to_double(*units, scale) == real;
}

static bool decimal_by_printing(double real, Decimal *decimal) {
    char printed[64];
    if (!__builtin_isfinite(real) ||
        snprintf(printed, sizeof printed, "%.*e", DOUBLE_EXACT_DIGITS - 1, real) < 0)
        return false;

    /* The point is the locale's, so it is put back as a period; zeros at the end are left out. */
    const char *exponent = strrchr(printed, 'e');
    if (!exponent)
        return false;
    const char *fraction = exponent - (DOUBLE_EXACT_DIGITS - 1);
    int places = DOUBLE_EXACT_DIGITS - 1;
    while (places > 0 && fraction[places - 1] == '0')
        places--;
    char spelling[sizeof printed];
    int length = snprintf(spelling, sizeof spelling, "%.*s.%.*s%s",
                          ascii_is_digit(printed[0]) ? 1 : 2, printed, places, fraction, exponent);
    return length > 0 && decimal_parse(spelling, (size_t)length, decimal);
}

/* Most doubles here stand for amounts, which can be found without the cost of printing them. */
bool decimal_from_double(double real, Decimal *decimal) {
    int64_t units;
    for (int scale = 0; scale <= DOUBLE_EXACT_DIGITS; scale++)
        if (scaled_from_double(real, scale, &units)) {
            *decimal = decimal_from_scaled(units, scale);
            return true;
        }
    return decimal_by_printing(real, decimal);
}
