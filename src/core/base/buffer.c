#include "src/core/base/buffer.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "src/core/base/utf8.h"

enum { FIRST_CAPACITY = 128 };

static bool make_room(Buffer *buffer, size_t length) {
    if (length < buffer->capacity - buffer->length)
        return true;
    if (length > SIZE_MAX / 4 || buffer->length > SIZE_MAX / 4)
        return false;
    size_t capacity = max_size(buffer->length + length + 1, buffer->capacity * 2);
    capacity = max_size(capacity, FIRST_CAPACITY);
    char *bytes = realloc(buffer->bytes, capacity);
    if (!bytes)
        return false;
    buffer->bytes = bytes;
    buffer->capacity = capacity;
    return true;
}

char *buffer_extend(Buffer *buffer, size_t length) {
    if (buffer->failed || !make_room(buffer, length)) {
        buffer->failed = true;
        return NULL;
    }
    char *added = buffer->bytes + buffer->length;
    buffer->length += length;
    buffer->bytes[buffer->length] = '\0';
    return added;
}

void buffer_add(Buffer *buffer, const void *bytes, size_t length) {
    char *added = buffer_extend(buffer, length);
    if (added && length)
        memcpy(added, bytes, length);
}

void buffer_add_string(Buffer *buffer, const char *string) {
    buffer_add(buffer, string, strlen(string));
}

void buffer_add_char(Buffer *buffer, char c) {
    buffer_add(buffer, &c, 1);
}

void buffer_add_repeated(Buffer *buffer, char c, size_t count) {
    char *added = buffer_extend(buffer, count);
    if (added)
        memset(added, c, count);
}

void buffer_add_code_point(Buffer *buffer, uint32_t code) {
    char bytes[UTF8_MAX];
    buffer_add(buffer, bytes, utf8_encode(code, bytes));
}

void buffer_vprintf(Buffer *buffer, const char *format, va_list arguments) {
    va_list measured;
    va_copy(measured, arguments);
    int length = vsnprintf(NULL, 0, format, measured);
    va_end(measured);
    char *added = buffer_extend(buffer, length < 0 ? SIZE_MAX : (size_t)length);
    if (added)
        vsnprintf(added, (size_t)length + 1, format, arguments);
}

void buffer_printf(Buffer *buffer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(buffer, format, arguments);
    va_end(arguments);
}

void buffer_add_quoted(Buffer *buffer, const char *string, char quote) {
    buffer_add_char(buffer, quote);
    for (; *string; string++)
        buffer_add_repeated(buffer, *string, *string == quote ? 2 : 1);
    buffer_add_char(buffer, quote);
}

void buffer_add_hex(Buffer *buffer, const uint8_t *bytes, size_t length) {
    static const char DIGITS[] = "0123456789ABCDEF";
    for (size_t i = 0; i < length; i++) {
        buffer_add_char(buffer, DIGITS[bytes[i] >> 4]);
        buffer_add_char(buffer, DIGITS[bytes[i] & 0x0F]);
    }
}

void buffer_truncate(Buffer *buffer, size_t length) {
    if (length >= buffer->length)
        return;
    buffer->length = length;
    buffer->bytes[length] = '\0';
}

const char *buffer_string(const Buffer *buffer) {
    return buffer->bytes ? buffer->bytes : "";
}

bool buffer_ok(const Buffer *buffer, Error *error) {
    return have_memory(!buffer->failed, error);
}

void buffer_free(Buffer *buffer) {
    free(buffer->bytes);
    *buffer = (Buffer){0};
}
