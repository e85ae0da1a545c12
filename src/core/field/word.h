/* Eight bytes at a time, on a machine of either byte order. */
#pragma once

#include "src/core/base/common.h"

enum { WORD_SIZE = 8 };

/* The first byte is the least significant. Compilers make one load of this. */
static inline uint64_t word_at(const uint8_t *bytes) {
    return (uint64_t)bytes[0] | (uint64_t)bytes[1] << 8 | (uint64_t)bytes[2] << 16 |
           (uint64_t)bytes[3] << 24 | (uint64_t)bytes[4] << 32 | (uint64_t)bytes[5] << 40 |
           (uint64_t)bytes[6] << 48 | (uint64_t)bytes[7] << 56;
}

static inline uint64_t word_of(uint8_t byte) {
    return UINT64_C(0x0101010101010101) * byte;
}

static inline bool is_filled_with(const uint8_t *bytes, size_t length, uint8_t byte) {
    for (size_t i = 0; i < length; i++)
        if (bytes[i] != byte)
            return false;
    return true;
}

static inline uint64_t four_big_endian(const uint8_t *bytes) {
    return (uint32_t)bytes[0] << 24 | (uint32_t)bytes[1] << 16 | (uint32_t)bytes[2] << 8 | bytes[3];
}

/* One to eight bytes, the first the most significant, by loads that overlap instead of a loop. */
static inline uint64_t short_big_endian(const uint8_t *bytes, size_t size) {
    if (size >= 4)
        return four_big_endian(bytes) << 8 * (size - 4) | four_big_endian(bytes + size - 4);
    return (uint64_t)bytes[0] << 8 * (size - 1) |
           (uint64_t)bytes[size / 2] << 8 * (size - 1 - size / 2) | bytes[size - 1];
}
