/* Products and quotients of decimals. */
#include <string.h>

#include "src/core/value/decimal.h"
#include "src/core/value/limbs.h"

bool decimal_multiply(Decimal *product, const Decimal *factor) {
    uint32_t wide[2 * DECIMAL_LIMBS] = {0};
    for (size_t i = 0; i < limbs_used(factor->limbs, DECIMAL_LIMBS); i++) {
        uint32_t row[DECIMAL_LIMBS + 1] = {0};
        memcpy(row, product->limbs, sizeof product->limbs);
        limbs_multiply(row, COUNT_OF(row), factor->limbs[i], 0);
        limbs_add(wide + i, row, COUNT_OF(row));
    }
    int scale = product->scale + factor->scale;
    if (limbs_used(wide, COUNT_OF(wide)) > DECIMAL_LIMBS || scale > DECIMAL_DIGITS)
        return false;
    memcpy(product->limbs, wide, sizeof product->limbs);
    product->scale = (uint8_t)scale;
    decimal_set_negative(product, product->negative != factor->negative);
    return true;
}

void decimal_truncate(Decimal *decimal, int scale) {
    for (; decimal->scale > scale; decimal->scale--)
        limbs_divide(decimal->limbs, DECIMAL_LIMBS, 10);
    decimal_set_negative(decimal, decimal->negative);
}

/* Long division of whole numbers. The spare limb holds a digit that has been brought down. */
typedef struct {
    uint32_t divisor[DECIMAL_LIMBS + 1], rest[DECIMAL_LIMBS + 1];
    size_t count; /* of their limbs in use */
    Decimal quotient;
    bool overflowed; /* the quotient; the rest is right even so */
} Division;

static void bring_down(Division *self, uint32_t digit) {
    limbs_multiply(self->rest, self->count, 10, digit);
    uint32_t times = 0;
    for (; limbs_compare(self->rest, self->divisor, self->count) >= 0; times++)
        limbs_subtract(self->rest, self->divisor, self->count);
    if (!decimal_append(&self->quotient, 10, times))
        self->overflowed = true;
}

/* Divides the limbs of `dividend`, with `zeros` after them, by those of `divisor`. */
static bool divide_limbs(const Decimal *dividend, int zeros, const Decimal *divisor,
                         Division *self) {
    *self = (Division){.count = limbs_used(divisor->limbs, DECIMAL_LIMBS) + 1};
    if (self->count == 1)
        return false;
    memcpy(self->divisor, divisor->limbs, sizeof divisor->limbs);
    for (size_t i = limbs_used(dividend->limbs, DECIMAL_LIMBS); i-- > 0;)
        for (uint32_t unit = LIMB_BASE / 10; unit > 0; unit /= 10)
            bring_down(self, dividend->limbs[i] / unit % 10);
    for (; zeros > 0; zeros--)
        bring_down(self, 0);
    return true;
}

bool decimal_divide(Decimal *quotient, const Decimal *divisor, int scale) {
    if (scale < 0 || scale >= DECIMAL_DIGITS)
        return false;
    int places = scale + 1 + divisor->scale; /* one more decides the rounding */
    Decimal dividend = *quotient;
    decimal_truncate(&dividend, places);
    Division division;
    if (!divide_limbs(&dividend, places - dividend.scale, divisor, &division) ||
        division.overflowed)
        return false;
    division.quotient.scale = (uint8_t)(scale + 1);
    decimal_set_negative(&division.quotient, quotient->negative != divisor->negative);
    *quotient = division.quotient;
    return decimal_rescale(quotient, scale);
}

bool decimal_remainder(Decimal *rest, const Decimal *divisor) {
    Decimal aligned = *divisor;
    if (rest->scale > aligned.scale && !decimal_rescale(&aligned, rest->scale))
        return true; /* too large to go even once */
    Division division;
    if (!divide_limbs(rest, aligned.scale - rest->scale, &aligned, &division))
        return false;
    memcpy(rest->limbs, division.rest, sizeof rest->limbs);
    rest->scale = aligned.scale;
    decimal_set_negative(rest, rest->negative);
    return true;
}
