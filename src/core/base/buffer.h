/* Text or bytes, built up piece by piece. A zeroed Buffer is empty.
 *
 * A lack of memory is remembered and later additions do nothing, so a writer adds freely and asks
 * buffer_ok() once at the end. */
#pragma once

#include "src/core/base/error.h"

typedef struct {
    char *bytes; /* followed by a NUL; NULL until something is added */
    size_t length, capacity;
    bool failed;
} Buffer;

void buffer_add(Buffer *buffer, const void *bytes, size_t length);
void buffer_add_string(Buffer *buffer, const char *string);
void buffer_add_char(Buffer *buffer, char c);
void buffer_add_repeated(Buffer *buffer, char c, size_t count);
void buffer_add_code_point(Buffer *buffer, uint32_t code);
void buffer_printf(Buffer *buffer, const char *format, ...) PRINTF_LIKE(2, 3);

void buffer_vprintf(Buffer *buffer, const char *format, va_list arguments) PRINTF_LIKE(2, 0);

/* Adds `string` between two `quote`s, doubling any inside it: a SQL name or literal, a CSV cell. */
void buffer_add_quoted(Buffer *buffer, const char *string, char quote);

/* Adds the bytes as upper-case hexadecimal digits, with no spaces. */
void buffer_add_hex(Buffer *buffer, const uint8_t *bytes, size_t length);

/* Lengthens the buffer and gives the new part for the caller to fill; NULL if memory ran out. */
char *buffer_extend(Buffer *buffer, size_t length);

/* Shortens the buffer to `length` bytes, keeping its memory. */
void buffer_truncate(Buffer *buffer, size_t length);

/* The contents as a string. Never NULL. */
const char *buffer_string(const Buffer *buffer);

bool buffer_ok(const Buffer *buffer, Error *error);
void buffer_free(Buffer *buffer);
