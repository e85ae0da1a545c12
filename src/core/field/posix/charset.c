#include "src/core/field/charset.h"

#include <errno.h>
#include <iconv.h>
#include <stdio.h>
#include <string.h>

#include "src/core/base/utf8.h"

enum { SPELLING_SIZE = 64 };

static bool try_open(const char *name, iconv_t *converter) {
    *converter = iconv_open("UTF-8", name);
    return (intptr_t)*converter != -1;
}

/* Python writes koi8_r for koi8-r. */
static bool try_with_hyphens(const char *name, iconv_t *converter) {
    char spelling[SPELLING_SIZE] = "";
    for (size_t i = 0; name[i] && i + 1 < sizeof spelling; i++)
        spelling[i] = (char)(name[i] == '_' ? '-' : name[i]);
    return try_open(spelling, converter);
}

/* An iconv may know a numbered page under one prefix only: glibc has IBM277 but no CP277. */
static bool open_converter(const char *name, iconv_t *converter) {
    static const char *const prefixes[] = {"IBM", "IBM-", "WINDOWS-"};
    if (try_open(name, converter))
        return true;
    if (strncmp(name, "cp", 2) != 0)
        return errno == EINVAL && try_with_hyphens(name, converter);
    for (size_t i = 0; i < COUNT_OF(prefixes) && errno == EINVAL; i++) {
        char spelling[SPELLING_SIZE];
        if (snprintf(spelling, sizeof spelling, "%s%s", prefixes[i], name + 2) > 0 &&
            try_open(spelling, converter))
            return true;
    }
    return false;
}

typedef enum { BYTES_TEXT, BYTES_SHIFT, BYTES_UNFINISHED, BYTES_UNASSIGNED } BytesAre;

/* Converts a few bytes on their own, and leaves the converter as it was. */
static BytesAre convert(iconv_t converter, uint8_t *bytes, size_t length, PairGlyph *text) {
    char *in = (char *)bytes;
    char *out = text->bytes;
    size_t room = sizeof text->bytes;
    text->length = 0;
    /* The second call is for pages that hold a letter back, in case an accent follows. */
    if (iconv(converter, &in, &length, &out, &room) == (size_t)-1 ||
        iconv(converter, NULL, NULL, &out, &room) == (size_t)-1) {
        BytesAre failure = errno == EINVAL ? BYTES_UNFINISHED : BYTES_UNASSIGNED;
        iconv(converter, NULL, NULL, NULL, NULL);
        return failure;
    }
    text->length = (uint8_t)(sizeof text->bytes - room);
    return text->length ? BYTES_TEXT : BYTES_SHIFT;
}

/* Gives a byte's character, and the kind of set that has such a byte. */
static CharsetKind convert_byte(iconv_t converter, uint8_t byte, uint32_t *character) {
    PairGlyph text;
    *character = UNICODE_REPLACEMENT;
    switch (convert(converter, &byte, 1, &text)) {
    case BYTES_TEXT:
        return utf8_decode(text.bytes, text.length, character) == text.length ? CHARSET_SINGLE_BYTE
                                                                              : CHARSET_OTHER;
    case BYTES_SHIFT:
        return byte == SHIFT_OUT || byte == SHIFT_IN ? CHARSET_SHIFTED : CHARSET_OTHER;
    case BYTES_UNFINISHED:
        return byte > INT8_MAX ? CHARSET_LEAD_BYTES : CHARSET_OTHER;
    default:
        return CHARSET_SINGLE_BYTE;
    }
}

CharsetKind charset_characters(const char *name, uint32_t characters[256]) {
    iconv_t converter;
    if (!open_converter(name, &converter))
        return errno == ENOMEM ? CHARSET_NO_MEMORY : CHARSET_UNKNOWN;
    CharsetKind kind = CHARSET_SINGLE_BYTE;
    for (int byte = 0; byte < 256 && kind != CHARSET_OTHER; byte++) {
        CharsetKind seen = convert_byte(converter, (uint8_t)byte, &characters[byte]);
        if (seen != CHARSET_SINGLE_BYTE && seen != kind)
            kind = kind == CHARSET_SINGLE_BYTE ? seen : CHARSET_OTHER;
    }
    iconv_close(converter);
    return kind;
}

/* Fills in the pairs that start with `first`, if any do. */
static void convert_row(iconv_t converter, bool shifted, uint8_t first, PairGlyph row[256]) {
    uint8_t bytes[] = {SHIFT_OUT, first, 0};
    uint8_t *start = shifted ? bytes : bytes + 1;
    size_t length = shifted ? 3 : 2;
    PairGlyph half;
    if (convert(converter, start, length - 1, &half) != BYTES_UNFINISHED)
        return;
    for (int second = 0; second < 256; second++) {
        bytes[2] = (uint8_t)second;
        convert(converter, start, length, &row[second]);
    }
}

bool charset_pairs(const char *name, CharsetKind kind, PairTable *pairs) {
    iconv_t converter;
    if (!open_converter(name, &converter))
        return false;
    for (int first = 0; first < 256; first++)
        convert_row(converter, kind == CHARSET_SHIFTED, (uint8_t)first, pairs->glyphs[first]);
    iconv_close(converter);
    return true;
}
