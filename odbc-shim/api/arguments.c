#include "odbc-shim/api/arguments.h"

#include <limits.h>
#include <string.h>

#include "src/core/base/utf16.h"
#include "src/core/base/utf8.h"

size_t input_length(Input input) {
    if (input.length != SQL_NTS)
        return (size_t)input.length;
    return input.utf16 ? utf16_length(input.text) : strlen(input.text);
}

bool text_decode(const void *text, size_t size, bool utf16, Buffer *out, Diagnostics *diagnostics) {
    if (utf16)
        utf16_to_utf8(text, size, out);
    bool is_exact = utf16 || os_native_to_utf8(text, size, out);
    return got_memory(!out->failed, diagnostics) &&
           (is_exact ||
            REFUSE(diagnostics, "22018", "the text is not in this computer's code page"));
}

bool input_read(Input input, Arena *arena, const char **text, Diagnostics *diagnostics) {
    *text = NULL;
    if (!input.text)
        return true;
    if (input.length < 0 && input.length != SQL_NTS)
        return REFUSE(diagnostics, "HY090", "the length of a string is negative");

    Buffer utf8 = {0};
    Error error;
    size_t size = input_length(input) * (input.utf16 ? sizeof(SQLWCHAR) : 1);
    if (text_decode(input.text, size, input.utf16, &utf8, diagnostics)) {
        *text = arena_string(arena, buffer_string(&utf8), &error);
        (void)got_memory(*text != NULL, diagnostics);
    }
    buffer_free(&utf8);
    return *text != NULL;
}

static Copied copy_utf16(const char *text, size_t length, size_t skip, char *into, size_t room) {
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

static Copied copy_bytes(const char *bytes, size_t size, size_t skip, char *into, size_t room) {
    Copied copied = {.available = size - min_size(skip, size)};
    copied.written = min_size(copied.available, room);
    if (copied.written)
        memcpy(into, bytes + skip, copied.written);
    return copied;
}

static bool copy_native(const char *text, size_t length, size_t skip, char *into, size_t room,
                        Copied *copied, Diagnostics *diagnostics) {
    Buffer native = {0};
    bool is_exact = os_utf8_to_native(text, length, &native);
    bool ok = got_memory(!native.failed, diagnostics);
    *copied = copy_bytes(buffer_string(&native), native.length, skip, into, room);
    buffer_free(&native);
    return ok && (is_exact || WARN(diagnostics, "01000",
                                   "a character that this computer's code page lacks is given as "
                                   "?; use a client that asks for wide text"));
}

bool text_copy(const char *text, size_t length, size_t skip, Room room, Copied *copied,
               Diagnostics *diagnostics) {
    size_t terminator = room.utf16 ? sizeof(SQLWCHAR) : 1;
    bool usable = room.data && room.capacity >= terminator;
    size_t size = usable ? room.capacity - terminator : 0;
    if (room.utf16)
        *copied = copy_utf16(text, length, skip, room.data, size);
    else if (text_is_native(text, length))
        *copied = copy_bytes(text, length, skip, room.data, size);
    else if (!copy_native(text, length, skip, room.data, size, copied, diagnostics))
        return false;
    if (usable)
        memset((char *)room.data + copied->written, 0, terminator);
    return true;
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
    size_t unit = output.utf16 && output.counts_characters ? sizeof(SQLWCHAR) : 1;
    Room room = {output.data, (size_t)output.capacity * unit, output.utf16};
    Copied copied;
    if (!text_copy(text, strlen(text), 0, room, &copied, diagnostics))
        return false;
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
