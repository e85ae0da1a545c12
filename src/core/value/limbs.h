/* Whole numbers as arrays of base 10^9 limbs, the least significant first. Private to Decimal. */
#pragma once

#include "src/core/base/common.h"

enum { LIMB_DIGITS = 9, LIMB_BASE = 1000000000 };

/* Multiplies by `factor` and adds `addend`. False if the result does not fit. */
static inline bool limbs_multiply(uint32_t *limbs, size_t count, uint32_t factor, uint32_t addend) {
    uint64_t carry = addend;
    for (size_t i = 0; i < count; i++) {
        carry += (uint64_t)limbs[i] * factor;
        limbs[i] = (uint32_t)(carry % LIMB_BASE);
        carry /= LIMB_BASE;
    }
    return carry == 0;
}

/* Gives the remainder. */
static inline uint32_t limbs_divide(uint32_t *limbs, size_t count, uint32_t divisor) {
    uint64_t rest = 0;
    for (size_t i = count; i-- > 0;) {
        rest = rest * LIMB_BASE + limbs[i];
        limbs[i] = (uint32_t)(rest / divisor);
        rest %= divisor;
    }
    return (uint32_t)rest;
}

/* False if the result does not fit. */
static inline bool limbs_add(uint32_t *total, const uint32_t *addend, size_t count) {
    uint32_t carry = 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t sum = total[i] + addend[i] + carry;
        carry = sum >= LIMB_BASE;
        total[i] = sum - carry * LIMB_BASE;
    }
    return carry == 0;
}

static inline void limbs_subtract(uint32_t *larger, const uint32_t *smaller, size_t count) {
    uint32_t borrow = 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t taken = smaller[i] + borrow;
        borrow = larger[i] < taken;
        larger[i] = larger[i] + borrow * LIMB_BASE - taken;
    }
}

static inline int limbs_compare(const uint32_t *a, const uint32_t *b, size_t count) {
    for (size_t i = count; i-- > 0;)
        if (a[i] != b[i])
            return a[i] < b[i] ? -1 : 1;
    return 0;
}

/* The limbs up to the last that is not zero; 0 for the number zero. */
static inline size_t limbs_used(const uint32_t *limbs, size_t count) {
    while (count > 0 && limbs[count - 1] == 0)
        count--;
    return count;
}
