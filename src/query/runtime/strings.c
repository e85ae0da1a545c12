/* Text, counted in characters. A byte that is not valid UTF-8 counts as one. */
#include <string.h>

#include "src/query/runtime/text.h"

bool result_string(const Call *call, String text) {
    sqlite3_result_text64(call->context, text.bytes, text.length, SQLITE_TRANSIENT, SQLITE_UTF8);
    return true;
}

bool result_buffer(const Call *call, Buffer *text, Error *error) {
    bool ok =
        buffer_ok(text, error) && result_string(call, (String){buffer_string(text), text->length});
    buffer_free(text);
    return ok;
}

static bool argument_length(const Call *call, int index, int64_t *length, Error *error) {
    return argument_whole(call, index, length, error) &&
           (*length >= 0 || FAIL_STATE(error, "22011", "the length of a substring is negative"));
}

String text_after(String text, int64_t count) {
    for (; count > 0 && text.length > 0; count--)
        take_character(&text);
    return text;
}

String text_first(String text, int64_t count) {
    return (String){text.bytes, text.length - text_after(text, count).length};
}

int64_t text_characters(String text) {
    int64_t count = 0;
    for (; text.length > 0; count++)
        text = text_after(text, 1);
    return count;
}

enum { LEFT, RIGHT };

/* A negative count says how many characters to leave out at the other end. */
static bool one_end(const Call *call, Error *error) {
    String text;
    int64_t count;
    if (!call_string(call, 0, &text, error) || !argument_whole(call, 1, &count, error))
        return false;
    if (count < 0)
        count = count < -(int64_t)text.length ? 0 : text_characters(text) + count;
    return result_string(call, call->variant == LEFT
                                   ? text_first(text, count)
                                   : text_after(text, text_characters(text) - count));
}

/* As in standard SQL, positions before the first use up some of the length. */
static bool substring(const Call *call, Error *error) {
    String text;
    int64_t start;
    int64_t count;
    if (!call_string(call, 0, &text, error) || !argument_whole(call, 1, &start, error))
        return false;
    if (start > 0)
        text = text_after(text, start - 1);
    if (call->count < 3)
        return result_string(call, text);
    if (!argument_length(call, 2, &count, error))
        return false;
    return result_string(call,
                         text_first(text, start > 0 || count == 0 ? count : count - 1 + start));
}

static bool insert(const Call *call, Error *error) {
    String text;
    String added;
    int64_t start;
    int64_t count;
    if (!call_string(call, 0, &text, error) || !argument_whole(call, 1, &start, error) ||
        !argument_length(call, 2, &count, error) || !call_string(call, 3, &added, error))
        return false;
    if (start < 1)
        return FAIL_STATE(error, "22011", "INSERT counts positions from 1");
    String rest = text_after(text_after(text, start - 1), count);
    Buffer out = {0};
    buffer_add(&out, text.bytes, text_first(text, start - 1).length);
    buffer_add(&out, added.bytes, added.length);
    buffer_add(&out, rest.bytes, rest.length);
    return result_buffer(call, &out, error);
}

static int64_t position_of(String wanted, String text, int64_t start) {
    if (start - 1 > text_characters(text))
        return 0;
    for (text = text_after(text, start - 1); text.length >= wanted.length;
         text = text_after(text, 1)) {
        if (memcmp(text.bytes, wanted.bytes, wanted.length) == 0)
            return start;
        start++;
    }
    return 0;
}

static bool locate(const Call *call, Error *error) {
    String wanted;
    String text;
    int64_t start = 1;
    if (!call_string(call, 0, &wanted, error) || !call_string(call, 1, &text, error) ||
        (call->count > 2 && !argument_whole(call, 2, &start, error)))
        return false;
    sqlite3_result_int64(call->context, position_of(wanted, text, start < 1 ? 1 : start));
    return true;
}

static bool trimmed_length(const Call *call, Error *error) {
    String text;
    if (!call_string(call, 0, &text, error))
        return false;
    while (text.length > 0 && text.bytes[text.length - 1] == ' ')
        text.length--;
    sqlite3_result_int64(call->context, text_characters(text));
    return true;
}

static bool octet_length(const Call *call, Error *error) {
    (void)error;
    sqlite3_result_int(call->context, sqlite3_value_bytes(call->arguments[0]));
    return true;
}

/* With only a count, it repeats a space. */
static bool repeat(const Call *call, Error *error) {
    String text = {" ", 1};
    int64_t count;
    if ((call->count > 1 && !call_string(call, 0, &text, error)) ||
        !argument_whole(call, call->count - 1, &count, error))
        return false;
    if (text.length > 0 && count > (int64_t)(MOST_MADE_BYTES / text.length))
        return FAIL_STATE(error, "22001", "repeated text may be at most %d bytes", MOST_MADE_BYTES);
    Buffer out = {0};
    for (; text.length > 0 && count > 0; count--)
        buffer_add(&out, text.bytes, text.length);
    return result_buffer(call, &out, error);
}

static bool code_of_first(const Call *call, Error *error) {
    String text;
    uint32_t code;
    if (!call_string(call, 0, &text, error))
        return false;
    if (utf8_decode(text.bytes, text.length, &code))
        sqlite3_result_int64(call->context, code);
    return true;
}

static bool character_of(const Call *call, Error *error) {
    int64_t code;
    if (!argument_whole(call, 0, &code, error))
        return false;
    char bytes[UTF8_MAX];
    bool is_character = code >= 0 && code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
    return !is_character ||
           result_string(call, (String){bytes, utf8_encode((uint32_t)code, bytes)});
}

const Function RUNTIME_STRINGS[] = {
    {"ascii", "t", RETURNS_INTEGER, FUNCTION_PURE, code_of_first, 0},
    {"char", "i", RETURNS_TEXT, FUNCTION_PURE, character_of, 0},
    {"insert", "tiit", RETURNS_TEXT, FUNCTION_PURE, insert, 0},
    {"left", "ti", RETURNS_FIRST_STRING, FUNCTION_PURE, one_end, LEFT},
    {"right", "ti", RETURNS_FIRST_STRING, FUNCTION_PURE, one_end, RIGHT},
    {"length", "t", RETURNS_INTEGER, FUNCTION_PURE, trimmed_length, 0},
    {"octet_length", "v", RETURNS_INTEGER, FUNCTION_PURE, octet_length, 0},
    {"locate", "tt?i", RETURNS_INTEGER, FUNCTION_PURE, locate, 0},
    {"repeat", "ti", RETURNS_UNTYPED, FUNCTION_PURE, repeat, 0},
    {"space", "i", RETURNS_UNTYPED, FUNCTION_PURE, repeat, 0},
    {"substring", "ti?i", RETURNS_FIRST_STRING, FUNCTION_PURE, substring, 0},
    {0},
};
