/* Parquet's physical types, and their PLAIN encoding. */
#pragma once

#include "src/core/value/vector.h"

typedef enum {
    PHYSICAL_INT32 = 1,
    PHYSICAL_INT64 = 2,
    PHYSICAL_DOUBLE = 5,
    PHYSICAL_BYTE_ARRAY = 6,
    PHYSICAL_FIXED_LEN_BYTE_ARRAY = 7, /* always a decimal of 16 bytes */
} Physical;

/* `type` is one that a Conformer gives. */
Physical physical_type(SqlType type);

/* Adds the values that are not NULL. */
void plain_add(Buffer *out, const Vector *vector, Physical physical, bool has_nulls);

/* Writes a number of any physical type, given as an integer or as a double's bits. Gives its end.
 */
char *plain_write_number(char *out, Int128 number, Physical physical);

void plain_add_string(Buffer *out, const char *bytes, size_t length);

static inline char *write_little_endian(char *out, uint64_t number, size_t width) {
#pragma GCC unroll 8
    for (size_t i = 0; i < width; i++)
        out[i] = (char)(number >> 8 * i);
    return out + width;
}
