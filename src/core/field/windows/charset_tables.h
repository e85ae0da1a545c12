/* The character sets of the Windows build, which ../tabulate writes out from iconv. */
#pragma once

#include "src/core/field/charset.h"

typedef struct {
    const char *name;
    CharsetKind kind;
    const uint32_t *characters; /* 256; NULL for CHARSET_OTHER */
    const char *pairs;          /* a PairTable, compressed by zlib; NULL if the set has none */
    size_t pairs_size;
} CharsetTable;

extern const CharsetTable CHARSET_TABLES[]; /* ended by one with no name */
