/* The inside of a CodePage, for the readers in this folder. */
#pragma once

#include "src/core/base/utf8.h"
#include "src/core/field/charset.h"
#include "src/core/field/code_page.h"

enum { CODE_PAGE_NAME_SIZE = 32, NOT_ASCII = 0x80 };

/* A character as it appears in a text value, where NUL is a space. */
typedef struct {
    char bytes[UTF8_MAX];
    uint8_t length; /* 0 if the page has no such character */
} Glyph;

struct CodePage {
    char name[CODE_PAGE_NAME_SIZE];
    CharsetKind kind; /* CHARSET_SINGLE_BYTE for utf-8 too */
    bool is_ebcdic, is_utf8;
    bool extends_ascii; /* the bytes below 0x80 are ASCII */
    uint8_t space, zero;
    uint32_t characters[256];
    Glyph glyphs[256];
    uint8_t ascii[256]; /* the glyph, or NOT_ASCII */
    bool is_plain[256]; /* a letter, digit or space of ASCII */
    PairTable *pairs;   /* owned; NULL unless the page has double-byte characters */
};
