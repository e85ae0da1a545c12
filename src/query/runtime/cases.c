/* Upper and lower case for Latin-1, Latin Extended-A, Greek and Cyrillic, in any locale. */
#include "src/query/runtime/text.h"

typedef enum { UPPER, LOWER } Case;

/* `count` letters, `step` apart, from `first` in each case. The first row that fits is used. */
static const struct {
    uint16_t first[2], count, step;
} LETTERS[] = {
    {{'A', 'a'}, 26, 1},     {{0xC0, 0xE0}, 23, 1},   {{0xD8, 0xF8}, 7, 1},
    {{0x178, 0xFF}, 1, 1},   {{0x100, 0x101}, 24, 2}, {{0x132, 0x133}, 3, 2},
    {{0x139, 0x13A}, 8, 2},  {{0x14A, 0x14B}, 23, 2}, {{0x179, 0x17A}, 3, 2},
    {{0x386, 0x3AC}, 1, 1},  {{0x388, 0x3AD}, 3, 1},  {{0x38C, 0x3CC}, 1, 1},
    {{0x38E, 0x3CD}, 2, 1},  {{0x391, 0x3B1}, 17, 1}, {{0x3A3, 0x3C3}, 9, 1},
    {{0x400, 0x450}, 16, 1}, {{0x410, 0x430}, 32, 1}, {{0x460, 0x461}, 17, 2},
    {{0x48A, 0x48B}, 27, 2}, {{0x4C0, 0x4CF}, 1, 1},  {{0x4C1, 0x4C2}, 7, 2},
    {{0x4D0, 0x4D1}, 48, 2}, {{0x130, 'i'}, 1, 1},    {{'I', 0x131}, 1, 1},
    {{'S', 0x17F}, 1, 1},    {{0x39C, 0xB5}, 1, 1},   {{0x3A3, 0x3C2}, 1, 1},
};

static uint32_t in_case(uint32_t code, Case wanted) {
    size_t rows = code < 0x80 ? 1 : COUNT_OF(LETTERS);
    for (size_t i = 0; i < rows; i++) {
        uint32_t offset = code - LETTERS[i].first[wanted == UPPER ? LOWER : UPPER];
        if (offset < (uint32_t)LETTERS[i].count * LETTERS[i].step && offset % LETTERS[i].step == 0)
            return LETTERS[i].first[wanted] + offset;
    }
    return code;
}

uint32_t without_case(uint32_t code) {
    return in_case(in_case(code, UPPER), LOWER);
}

/* Letters without case count too, so it is the punctuation and symbols that are listed. */
static bool is_in_word(uint32_t code) {
    if (code < 0xC0)
        return (code >= '0' && code <= '9') || in_case(code, UPPER) != in_case(code, LOWER);
    return code != 0xD7 && code != 0xF7 && (code < 0x2000 || code > 0x303F);
}

/* The variant is a Case, or this. */
enum { CAPITALS = LOWER + 1 };

static bool change_case(const Call *call, Error *error) {
    String text;
    if (!call_string(call, 0, &text, error))
        return false;
    Buffer out = {0};
    Case wanted = call->variant == LOWER ? LOWER : UPPER;
    while (text.length > 0) {
        uint32_t code = take_character(&text);
        if (code < STRAY_BYTE)
            buffer_add_code_point(&out, in_case(code, wanted));
        else
            buffer_add_char(&out, (char)(code - STRAY_BYTE));
        if (call->variant == CAPITALS)
            wanted = is_in_word(code) ? LOWER : UPPER;
    }
    return result_buffer(call, &out, error);
}

const Function RUNTIME_CASES[] = {
    {"ucase", "t", RETURNS_FIRST_STRING, FUNCTION_PURE, change_case, UPPER},
    {"lcase", "t", RETURNS_FIRST_STRING, FUNCTION_PURE, change_case, LOWER},
    {"initcap", "t", RETURNS_FIRST_STRING, FUNCTION_PURE, change_case, CAPITALS},
    {0},
};
