/* What the system knows of character sets. A port without iconv supplies this one function. */
#pragma once

#include "src/base/common.h"

typedef enum {
    CHARSET_SINGLE_BYTE,
    CHARSET_MULTIBYTE, /* it has characters of several bytes, or shift states */
    CHARSET_UNKNOWN,
    CHARSET_NO_MEMORY,
} CharsetOutcome;

/* Gives the character of each byte, or UNICODE_REPLACEMENT where the set has none. A page that
 * goes by a number is named as in "cp037". */
CharsetOutcome charset_characters(const char *name, uint32_t characters[256]);
