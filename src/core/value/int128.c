#include "src/core/value/int128.h"

#include "src/core/value/limbs.h"

enum { WORDS = 4, HALF_WORD_BITS = 16 };

static Int128 negated(Int128 integer) {
    return (Int128){0 - integer.low, (int64_t)(~(uint64_t)integer.high + (integer.low == 0))};
}

bool decimal_to_int128(const Decimal *decimal, Int128 *units) {
    uint32_t words[WORDS] = {0}; /* the least significant first */
    for (size_t limb = limbs_used(decimal->limbs, DECIMAL_LIMBS); limb-- > 0;) {
        uint64_t carry = decimal->limbs[limb];
        for (size_t i = 0; i < WORDS; i++, carry >>= 32) {
            carry += (uint64_t)words[i] * LIMB_BASE;
            words[i] = (uint32_t)carry;
        }
        if (carry > 0 || words[WORDS - 1] > INT32_MAX)
            return false;
    }
    Int128 magnitude = {(uint64_t)words[1] << 32 | words[0], (int64_t)words[3] << 32 | words[2]};
    *units = decimal->negative ? negated(magnitude) : magnitude;
    return true;
}

static void append_bits(Decimal *decimal, uint64_t bits) {
    for (int shift = 64 - HALF_WORD_BITS; shift >= 0; shift -= HALF_WORD_BITS)
        (void)decimal_append(decimal, 1U << HALF_WORD_BITS, (uint16_t)(bits >> shift));
}

Decimal decimal_from_int128(Int128 units, int scale) {
    Int128 magnitude = units.high < 0 ? negated(units) : units;
    Decimal decimal = decimal_from_unsigned((uint64_t)magnitude.high);
    append_bits(&decimal, magnitude.low);
    decimal.scale = (uint8_t)scale;
    decimal.negative = units.high < 0;
    return decimal;
}
