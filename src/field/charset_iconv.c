#include "src/field/charset.h"

#include <errno.h>
#include <iconv.h>
#include <stdio.h>
#include <string.h>

#include "src/base/utf8.h"

static bool try_open(const char *name, iconv_t *converter) {
    *converter = iconv_open("UTF-8", name);
    return (intptr_t)*converter != -1;
}

/* An iconv may know a numbered page under one prefix only: glibc has IBM277 but no CP277. */
static bool open_converter(const char *name, iconv_t *converter) {
    static const char *const prefixes[] = {"IBM", "IBM-", "WINDOWS-"};
    if (try_open(name, converter))
        return true;
    if (strncmp(name, "cp", 2) != 0)
        return false;
    for (size_t i = 0; i < COUNT_OF(prefixes) && errno == EINVAL; i++) {
        char spelling[64];
        if (snprintf(spelling, sizeof spelling, "%s%s", prefixes[i], name + 2) > 0 &&
            try_open(spelling, converter))
            return true;
    }
    return false;
}

/* False if the byte is only the start of a character, or a shift. */
static bool convert_byte(iconv_t converter, uint8_t byte, uint32_t *character) {
    char text[4 * UTF8_MAX];
    char *in = (char *)&byte;
    char *out = text;
    size_t in_left = 1;
    size_t out_left = sizeof text;
    *character = UNICODE_REPLACEMENT;
    if (iconv(converter, &in, &in_left, &out, &out_left) == (size_t)-1)
        return errno == EILSEQ;
    /* Some pages hold a letter back, in case an accent follows. */
    iconv(converter, NULL, NULL, &out, &out_left);
    size_t length = sizeof text - out_left;
    return length > 0 && utf8_decode(text, length, character) == length;
}

CharsetOutcome charset_characters(const char *name, uint32_t characters[256]) {
    iconv_t converter;
    if (!open_converter(name, &converter))
        return errno == ENOMEM ? CHARSET_NO_MEMORY : CHARSET_UNKNOWN;
    bool single_byte = true;
    for (int byte = 0; byte < 256 && single_byte; byte++)
        single_byte = convert_byte(converter, (uint8_t)byte, &characters[byte]);
    iconv_close(converter);
    return single_byte ? CHARSET_SINGLE_BYTE : CHARSET_MULTIBYTE;
}
