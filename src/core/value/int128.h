/* The digits of a decimal as a 128-bit integer, which is how Arrow keeps a wide one. */
#pragma once

#include "src/core/value/decimal.h"

/* Two's complement. The 32-bit Windows compiler has no such type. */
typedef struct {
    uint64_t low;
    int64_t high;
} Int128;

static inline Int128 int128_of(int64_t integer) {
    return (Int128){(uint64_t)integer, integer < 0 ? -1 : 0};
}

static inline bool int128_fits_64_bits(Int128 integer) {
    return integer.high == int128_of((int64_t)integer.low).high;
}

/* The number times 10^scale. False if that does not fit. */
bool decimal_to_int128(const Decimal *decimal, Int128 *units);
Decimal decimal_from_int128(Int128 units, int scale);
