/* What differs between COBOL compilers in how they store the same picture. */
#pragma once

#include "src/base/common.h"

typedef enum {
    BINARY_2_4_8,   /* a halfword at least */
    BINARY_1_2_4_8, /* one or two digits take one byte */
    BINARY_FEWEST,  /* the fewest bytes that hold the picture */
} BinarySizes;

typedef struct {
    const char *name;
    BinarySizes binary_sizes;
    bool little_endian_host; /* the byte order of COMP-5 and its like */
} Dialect;

/* Every dialect in turn, the most usual first; NULL past the last. */
const Dialect *dialect_at(size_t index);

/* The bytes of a binary field of `digits` digits. */
size_t binary_size(BinarySizes sizes, int digits, bool is_signed);
