/* Wide text: UTF-16 in this machine's byte order, as ODBC and Windows pass it. What is no character
 * becomes UNICODE_REPLACEMENT. */
#pragma once

#include "src/core/base/buffer.h"

typedef uint16_t WideUnit;

/* Writes one character, and gives the number of its units. */
size_t wide_encode(uint32_t code, WideUnit units[2]);

/* The number of units before the NUL. */
size_t wide_length(const WideUnit *text);

/* Adds `size` bytes of wide text, at any alignment, to `out`. */
void wide_to_utf8(const void *text, size_t size, Buffer *out);

/* Fills an empty buffer, whose length then counts the bytes before a wide NUL, and gives its
 * contents; NULL if memory ran out. */
WideUnit *wide_from_utf8(const char *text, size_t length, Buffer *out);
WideUnit *wide_from_string(const char *string, Buffer *out);
