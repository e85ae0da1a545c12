/* LIKE and ILIKE, in time no worse than the product of the two lengths, and with no recursion. */
#include "src/query/runtime/text.h"

typedef enum { EXACT_CASE, ANY_ASCII_CASE, ANY_CASE } CaseRule;

/* What a pattern holds besides characters. */
enum { ANY_ONE = STRAY_BYTE + 0x100, ANY_RUN, PATTERN_END, NO_ESCAPE, LONE_ESCAPE };

static uint32_t take_symbol(String *pattern, uint32_t escape) {
    if (pattern->length == 0)
        return PATTERN_END;
    uint32_t code = take_character(pattern);
    if (code == escape)
        return pattern->length ? take_character(pattern) : LONE_ESCAPE;
    if (code == '%')
        return ANY_RUN;
    return code == '_' ? ANY_ONE : code;
}

static uint32_t folded(uint32_t code, CaseRule rule) {
    if (code < 0x80)
        return code >= 'A' && code <= 'Z' ? code - 'A' + 'a' : code;
    return rule == ANY_CASE ? without_case(code) : code;
}

static bool accepts(uint32_t symbol, uint32_t code, CaseRule rule) {
    return symbol == code || symbol == ANY_ONE ||
           (rule != EXACT_CASE && folded(symbol, rule) == folded(code, rule));
}

/* After a mismatch only the last % need take more: it can take whatever an earlier one could. */
static bool matches(String text, String pattern, uint32_t escape, CaseRule rule) {
    String after_run = {0};
    String untaken = {0};
    for (;;) {
        uint32_t symbol = take_symbol(&pattern, escape);
        if (symbol == ANY_RUN) {
            if (pattern.length == 0)
                return true;
            after_run = pattern;
            untaken = text;
        } else if (text.length == 0) {
            return symbol == PATTERN_END;
        } else if (!accepts(symbol, take_character(&text), rule)) {
            if (untaken.length == 0)
                return false;
            take_character(&untaken);
            text = untaken;
            pattern = after_run;
        }
    }
}

static bool read_escape(const Call *call, String pattern, uint32_t *escape, Error *error) {
    String text;
    if (!call_string(call, 2, &text, error))
        return false;
    if (text.length == 0)
        return true;
    *escape = take_character(&text);
    if (text.length > 0)
        return FAIL_STATE(error, "22019", "the ESCAPE of a LIKE must be a single character");
    /* In SQLite's LIKE such a pattern just matches nothing. */
    while (call->variant != ANY_ASCII_CASE && pattern.length > 0)
        if (take_symbol(&pattern, *escape) == LONE_ESCAPE)
            return FAIL_STATE(error, "22025",
                              "a LIKE pattern ends with its escape character; write that twice to "
                              "match it");
    return true;
}

static bool like(const Call *call, Error *error) {
    String text;
    String pattern;
    uint32_t escape = NO_ESCAPE;
    if (!call_string(call, 0, &text, error) || !call_string(call, 1, &pattern, error) ||
        (call->count > 2 && !read_escape(call, pattern, &escape, error)))
        return false;
    sqlite3_result_int(call->context, matches(text, pattern, escape, (CaseRule)call->variant));
    return true;
}

const Function RUNTIME_PATTERNS[] = {
    {"like", "tt?t", RETURNS_UNTYPED, FUNCTION_PURE, like, EXACT_CASE},
    {"ascii_ilike", "tt?t", RETURNS_UNTYPED, FUNCTION_PURE, like, ANY_ASCII_CASE},
    {"ilike", "tt?t", RETURNS_UNTYPED, FUNCTION_PURE, like, ANY_CASE},
    {0},
};
