/* What the system knows of character sets. posix/ asks iconv, and windows/ has tables. */
#pragma once

#include "src/core/base/common.h"

typedef enum {
    CHARSET_SINGLE_BYTE,
    CHARSET_LEAD_BYTES, /* some bytes beyond ASCII start a pair, as in Shift JIS */
    CHARSET_SHIFTED,    /* pairs stand between SHIFT_OUT and SHIFT_IN, as in EBCDIC */
    CHARSET_OTHER,      /* it has escape sequences, or no characters of one byte */
    CHARSET_UNKNOWN,
    CHARSET_NO_MEMORY,
} CharsetKind;

enum { SHIFT_OUT = 0x0E, SHIFT_IN = 0x0F };

/* The UTF-8 for two bytes, which may be a letter and its accent. */
typedef struct {
    char bytes[7];
    uint8_t length; /* 0 if the set has no such pair */
} PairGlyph;

typedef struct {
    PairGlyph glyphs[256][256]; /* by first and second byte */
} PairTable;

/* Gives the character of each byte, or UNICODE_REPLACEMENT where by itself it is none. A page that
 * goes by a number is named as in "cp037". */
CharsetKind charset_characters(const char *name, uint32_t characters[256]);

/* Fills in a zeroed table for a set that has pairs. False if memory ran out. */
bool charset_pairs(const char *name, CharsetKind kind, PairTable *pairs);
