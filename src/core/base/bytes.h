/* Unsigned numbers of up to 8 bytes, as files store them. */
#pragma once

#include "src/core/base/common.h"

static inline uint64_t read_number(const uint8_t *bytes, size_t width, bool is_little_endian) {
    uint64_t number = 0;
    for (size_t i = 0; i < width; i++)
        number = number << 8 | bytes[is_little_endian ? width - 1 - i : i];
    return number;
}

static inline void write_number(uint64_t number, uint8_t *bytes, size_t width,
                                bool is_little_endian) {
    for (size_t i = 0; i < width; i++, number >>= 8)
        bytes[is_little_endian ? i : width - 1 - i] = (uint8_t)number;
}

static inline uint64_t big_endian(const uint8_t *bytes, size_t width) {
    return read_number(bytes, width, false);
}
