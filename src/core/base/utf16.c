#include "src/core/base/utf16.h"

#include <string.h>

#include "src/core/base/utf8.h"

size_t utf16_encode(uint32_t code, Utf16Unit units[2]) {
    if (code < 0x10000) {
        units[0] = (Utf16Unit)code;
        return 1;
    }
    units[0] = (Utf16Unit)(0xD800 + ((code - 0x10000) >> 10));
    units[1] = (Utf16Unit)(0xDC00 + (code & 0x3FF));
    return 2;
}

size_t utf16_length(const Utf16Unit *text) {
    size_t length = 0;
    while (text[length])
        length++;
    return length;
}

void utf16_to_utf8(const void *text, size_t size, Buffer *out) {
    const uint8_t *bytes = text;
    const Utf16Unit one = 1;
    bool little_endian = *(const uint8_t *)&one;
    for (size_t at = 0; at + sizeof one <= size;) {
        uint32_t code;
        at += max_size(utf16_decode(bytes + at, size - at, little_endian, &code), sizeof one);
        buffer_add_code_point(out, code);
    }
}

Utf16Unit *utf16_from_utf8(const char *text, size_t length, Buffer *out) {
    for (size_t at = 0; at < length;) {
        uint32_t code;
        size_t size = utf8_decode(text + at, length - at, &code);
        Utf16Unit units[2];
        size_t count = utf16_encode(size ? code : UNICODE_REPLACEMENT, units);
        buffer_add(out, units, count * sizeof *units);
        at += max_size(size, 1);
    }
    /* A buffer keeps one NUL byte after its end, and UTF-16 needs two. */
    buffer_add_char(out, '\0');
    if (out->failed)
        return NULL;
    buffer_truncate(out, out->length - 1);
    return (Utf16Unit *)(void *)out->bytes;
}

Utf16Unit *utf16_from_string(const char *string, Buffer *out) {
    return utf16_from_utf8(string, strlen(string), out);
}
