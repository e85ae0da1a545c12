/* UTF-8, the form of all text inside the project, and UTF-16 at its edges. */
#pragma once

#include "src/core/base/common.h"

enum { UTF8_MAX = 4, UNICODE_REPLACEMENT = 0xFFFD };

/* Reads one character and gives its size: 0 if `text` is empty or does not start with valid UTF-8.
 */
size_t utf8_decode(const char *text, size_t length, uint32_t *code);

/* Writes one character, of at most UTF8_MAX bytes, and gives its size. */
size_t utf8_encode(uint32_t code, char *out);

bool utf8_is_valid(const char *text, size_t length);

/* Reads one character and gives its size in bytes: 0 for a lone surrogate or too few bytes. */
size_t utf16_decode(const uint8_t *bytes, size_t length, bool little_endian, uint32_t *code);

/* The C0 and C1 controls and DEL: what a terminal would obey instead of showing. */
bool unicode_is_control(uint32_t code);

typedef enum { TEXT_BYTES, TEXT_UTF16_LE, TEXT_UTF16_BE } TextForm;

/* Tells UTF-16 by its byte-order mark, or else by the NUL beside each of its ASCII characters. */
TextForm text_form(const uint8_t *bytes, size_t length);
