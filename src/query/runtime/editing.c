/* Text that is padded, split, joined or rearranged, as PostgreSQL's functions do it. */
#include <string.h>

#include "src/query/runtime/text.h"

static void add_text(Buffer *out, String text) {
    buffer_add(out, text.bytes, text.length);
}

static void add_filling(Buffer *out, String filling, int64_t count) {
    int64_t each = text_characters(filling);
    for (; each > 0 && count > 0; count -= each)
        add_text(out, text_first(filling, count));
}

enum { PAD_LEFT, PAD_RIGHT };

static bool pad(const Call *call, Error *error) {
    String text;
    String filling = {" ", 1};
    int64_t width;
    if (!call_string(call, 0, &text, error) || !argument_whole(call, 1, &width, error) ||
        (call->count > 2 && !call_string(call, 2, &filling, error)))
        return false;
    if (width > MOST_MADE_BYTES / UTF8_MAX)
        return FAIL_STATE(error, "22001", "padded text may be at most %d characters",
                          MOST_MADE_BYTES / UTF8_MAX);
    width = width < 0 ? 0 : width;
    text = text_first(text, width);
    Buffer out = {0};
    if (call->variant == PAD_RIGHT)
        add_text(&out, text);
    add_filling(&out, filling, width - text_characters(text));
    if (call->variant == PAD_LEFT)
        add_text(&out, text);
    return result_buffer(call, &out, error);
}

static bool has_prefix(String text, String prefix) {
    return text.length >= prefix.length && memcmp(text.bytes, prefix.bytes, prefix.length) == 0;
}

static bool starts_with(const Call *call, Error *error) {
    String text;
    String prefix;
    if (!call_string(call, 0, &text, error) || !call_string(call, 1, &prefix, error))
        return false;
    sqlite3_result_int(call->context, has_prefix(text, prefix));
    return true;
}

/* Moves the first field out of `rest`. False if no delimiter follows it. */
static bool take_field(String *rest, String delimiter, String *field) {
    *field = *rest;
    for (String at = *rest; delimiter.length > 0 && at.length > 0; take_character(&at))
        if (has_prefix(at, delimiter)) {
            field->length -= at.length;
            *rest = (String){at.bytes + delimiter.length, at.length - delimiter.length};
            return true;
        }
    rest->length = 0;
    return false;
}

static int64_t count_fields(String text, String delimiter) {
    int64_t count = 1;
    for (String field; take_field(&text, delimiter, &field);)
        count++;
    return count;
}

static bool split_part(const Call *call, Error *error) {
    String text;
    String delimiter;
    int64_t wanted;
    if (!call_string(call, 0, &text, error) || !call_string(call, 1, &delimiter, error) ||
        !argument_whole(call, 2, &wanted, error))
        return false;
    if (wanted == 0)
        return FAIL_STATE(error, "22023", "SPLIT_PART counts fields from 1, or back from -1");
    int64_t count = count_fields(text, delimiter);
    wanted = wanted < 0 ? count + 1 + wanted : wanted;
    String field = {"", 0};
    for (int64_t i = 0; i < wanted && wanted <= count; i++)
        take_field(&text, delimiter, &field);
    return result_string(call, field);
}

static String translated(String character, String from, String to) {
    String rest = character;
    uint32_t code = take_character(&rest);
    for (int64_t place = 0; from.length > 0; place++)
        if (take_character(&from) == code)
            return text_first(text_after(to, place), 1);
    return character;
}

static bool translate(const Call *call, Error *error) {
    String text;
    String from;
    String to;
    if (!call_string(call, 0, &text, error) || !call_string(call, 1, &from, error) ||
        !call_string(call, 2, &to, error))
        return false;
    Buffer out = {0};
    for (; text.length > 0; take_character(&text))
        add_text(&out, translated(text_first(text, 1), from, to));
    return result_buffer(call, &out, error);
}

static bool reverse(const Call *call, Error *error) {
    String text;
    if (!call_string(call, 0, &text, error))
        return false;
    Buffer out = {0};
    char *reversed = buffer_extend(&out, text.length);
    while (reversed && text.length > 0) {
        String character = text_first(text, 1);
        take_character(&text);
        memcpy(reversed + text.length, character.bytes, character.length);
    }
    return result_buffer(call, &out, error);
}

static bool is_null(const Call *call, int index) {
    return sqlite3_value_type(call->arguments[index]) == SQLITE_NULL;
}

static bool join(const Call *call, Error *error) {
    String separator;
    if (is_null(call, 0))
        return true;
    if (!call_string(call, 0, &separator, error))
        return false;
    Buffer out = {0};
    String before = {"", 0};
    for (int i = 1; i < call->count; i++) {
        String text;
        if (is_null(call, i))
            continue;
        if (!call_string(call, i, &text, error)) {
            buffer_free(&out);
            return false;
        }
        add_text(&out, before);
        add_text(&out, text);
        before = separator;
    }
    return result_buffer(call, &out, error);
}

const Function RUNTIME_EDITING[] = {
    {"lpad", "ti?t", RETURNS_UNTYPED, FUNCTION_PURE, pad, PAD_LEFT},
    {"rpad", "ti?t", RETURNS_UNTYPED, FUNCTION_PURE, pad, PAD_RIGHT},
    {"starts_with", "tt", RETURNS_INTEGER, FUNCTION_PURE, starts_with, 0},
    {"split_part", "tti", RETURNS_FIRST_STRING, FUNCTION_PURE, split_part, 0},
    {"translate", "ttt", RETURNS_FIRST_STRING, FUNCTION_PURE, translate, 0},
    {"reverse", "t", RETURNS_FIRST_STRING, FUNCTION_PURE, reverse, 0},
    {"concat_ws", "tt*", RETURNS_UNTYPED, FUNCTION_PURE | FUNCTION_SEES_NULL, join, 0},
    {0},
};
