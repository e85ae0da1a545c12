/* UTF-16 in this machine's byte order, as ODBC and Windows pass it. What is no character
 * becomes UNICODE_REPLACEMENT. */
#pragma once

#include "src/core/base/buffer.h"

typedef uint16_t Utf16Unit;

/* Writes one character, and gives the number of its units. */
size_t utf16_encode(uint32_t code, Utf16Unit units[2]);

/* The number of units before the NUL. */
size_t utf16_length(const Utf16Unit *text);

/* Adds `size` bytes of UTF-16, at any alignment, to `out`. */
void utf16_to_utf8(const void *text, size_t size, Buffer *out);

/* Fills an empty buffer, whose length then counts the bytes before a two-byte NUL, and gives its
 * contents; NULL if memory ran out. */
Utf16Unit *utf16_from_utf8(const char *text, size_t length, Buffer *out);
Utf16Unit *utf16_from_string(const char *string, Buffer *out);
