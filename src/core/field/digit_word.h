/* Eight decimal digits in a word, one to a byte, with the first in the least significant. */
#pragma once

#include "src/core/field/word.h"

static inline bool are_word_digits(uint64_t digits) {
    return ((digits | (digits + word_of(6))) & word_of(0xF0)) == 0;
}

/* Each byte becomes the number that it and the next spell. */
static inline uint64_t digit_pairs(uint64_t digits) {
    return digits * 10 + (digits >> 8);
}

/* The other way round: the first digit is the most significant byte, so words sort as numbers. */
static inline uint64_t digit_word_of(uint32_t number) {
    uint64_t word = 0;
    for (int shift = 0; shift < 64; shift += 8, number /= 10)
        word |= (uint64_t)(number % 10) << shift;
    return word;
}

/* True only of a real YYYYMMDD, though not of every one: February 29 needs a closer look. */
static inline bool is_sure_date(uint64_t digits) {
    static const uint8_t DAYS[UINT8_MAX + 1] = {0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    uint64_t pairs = digit_pairs(digits);
    return are_word_digits(digits) && (uint32_t)digits != 0 &&
           (uint8_t)((pairs >> 48) - 1) < DAYS[(uint8_t)(pairs >> 32)];
}
