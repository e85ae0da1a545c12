#include "odbc-shim/arguments.h"

#include <limits.h>
#include <string.h>

#include "src/base/utf8.h"

size_t input_length(Input input) {
    if (input.length != SQL_NTS)
        return (size_t)input.length;
    if (!input.wide)
        return strlen(input.text);
    size_t length = 0;
    while (((const SQLWCHAR *)input.text)[length])
        length++;
    return length;
}

void wide_to_utf8(const uint8_t *bytes, size_t size, Buffer *out) {
    const SQLWCHAR one = 1;
    bool little_endian = *(const uint8_t *)&one;
    for (size_t at = 0; at + sizeof one <= size;) {
        uint32_t code;
        at += max_size(utf16_decode(bytes + at, size - at, little_endian, &code), sizeof one);
        buffer_add_code_point(out, code);
    }
}

bool input_read(Input input, Arena *arena, const char **text, Diagnostics *diagnostics) {
    *text = NULL;
    if (!input.text)
        return true;
    if (input.length < 0 && input.length != SQL_NTS)
        return REFUSE(diagnostics, "HY090", "the length of a string is negative");

    Buffer utf8 = {0};
    Error error;
    if (input.wide)
        wide_to_utf8(input.text, input_length(input) * sizeof(SQLWCHAR), &utf8);
    else
        buffer_add(&utf8, input.text, input_length(input));
    if (!utf8.failed)
        *text = arena_string(arena, buffer_string(&utf8), &error);
    buffer_free(&utf8);
    return got_memory(*text != NULL, diagnostics);
}

static size_t utf16_encode(uint32_t code, SQLWCHAR units[2]) {
    if (code < 0x10000) {
        units[0] = (SQLWCHAR)code;
        return 1;
    }
    units[0] = (SQLWCHAR)(0xD800 + ((code - 0x10000) >> 10));
    units[1] = (SQLWCHAR)(0xDC00 + (code & 0x3FF));
    return 2;
}

static Copied copy_wide(const char *text, size_t length, size_t skip, char *into, size_t room) {
    Copied copied = {0};
    size_t position = 0;
    for (size_t at = 0; at < length;) {
        uint32_t code;
        size_t size = utf8_decode(text + at, length - at, &code);
        SQLWCHAR units[2];
        size_t count = utf16_encode(size ? code : UNICODE_REPLACEMENT, units);
        for (size_t i = 0; i < count; i++, position += sizeof *units)
            if (position >= skip && copied.written + sizeof *units <= room) {
                memcpy(into + copied.written, &units[i], sizeof *units);
                copied.written += sizeof *units;
            }
        at += max_size(size, 1);
    }
    copied.available = position - min_size(skip, position);
    return copied;
}

Copied text_copy(const char *text, size_t length, bool wide, size_t skip, void *into,
                 size_t capacity) {
    size_t terminator = wide ? sizeof(SQLWCHAR) : 1;
    bool usable = into && capacity >= terminator;
    size_t room = usable ? capacity - terminator : 0;
    Copied copied;
    if (wide) {
        copied = copy_wide(text, length, skip, into, room);
    } else {
        copied.available = length - min_size(skip, length);
        copied.written = min_size(copied.available, room);
        if (copied.written)
            memcpy(into, text + skip, copied.written);
    }
    if (usable)
        memset((char *)into + copied.written, 0, terminator);
    return copied;
}

void integer_store(void *into, size_t size, uint64_t bits) {
    if (size == sizeof(uint8_t))
        memcpy(into, &(uint8_t){(uint8_t)bits}, size);
    else if (size == sizeof(uint16_t))
        memcpy(into, &(uint16_t){(uint16_t)bits}, size);
    else if (size == sizeof(uint32_t))
        memcpy(into, &(uint32_t){(uint32_t)bits}, size);
    else
        memcpy(into, &bits, sizeof bits);
}

uint64_t integer_load(const void *from, size_t size) {
    union {
        uint8_t of8;
        uint16_t of16;
        uint32_t of32;
        uint64_t of64;
    } bits = {.of64 = 0};
    memcpy(&bits, from, size);
    if (size == sizeof bits.of8)
        return bits.of8;
    if (size == sizeof bits.of16)
        return bits.of16;
    return size == sizeof bits.of32 ? bits.of32 : bits.of64;
}

static void output_length(Output output, size_t length) {
    if (output.short_length)
        *output.short_length = (SQLSMALLINT)min_size(length, SHRT_MAX);
    if (output.long_length)
        *output.long_length = (SQLINTEGER)length;
}

bool output_text(Output output, const char *text, Diagnostics *diagnostics) {
    if (output.data && output.capacity < 0)
        return REFUSE(diagnostics, "HY090", "the length of a buffer is negative");
    size_t unit = output.wide && output.counts_characters ? sizeof(SQLWCHAR) : 1;
    Copied copied =
        text_copy(text, strlen(text), output.wide, 0, output.data, (size_t)output.capacity * unit);
    output_length(output, copied.available / unit);
    return !output.data || copied.written == copied.available ||
           WARN(diagnostics, "01004", "the text was cut to fit the buffer");
}

bool output_answer(Output output, Answer answer, Diagnostics *diagnostics) {
    static const size_t SIZES[] = {[ANSWER_16] = sizeof(SQLSMALLINT),
                                   [ANSWER_32] = sizeof(SQLINTEGER),
                                   [ANSWER_LEN] = sizeof(SQLLEN),
                                   [ANSWER_POINTER] = sizeof(void *)};
    if (answer.kind == ANSWER_TEXT)
        return output_text(output, answer.text ? answer.text : "", diagnostics);
    if (output.data)
        integer_store(output.data, SIZES[answer.kind], (uint64_t)answer.number);
    output_length(output, SIZES[answer.kind]);
    return true;
}

Answer answer_at(const void *base, size_t offset, AnswerKind kind) {
    Answer answer = {.kind = kind};
    memcpy(&answer.number, (const char *)base + offset, sizeof answer.number);
    return answer;
}

void answer_store(void *base, size_t offset, AnswerKind kind, SQLPOINTER value) {
    SQLLEN number = (SQLLEN)value;
    if (kind == ANSWER_16)
        number = (SQLSMALLINT)number;
    else if (kind == ANSWER_32)
        number = (SQLINTEGER)number;
    memcpy((char *)base + offset, &number, sizeof number);
}
