/* Characters and words, whatever the locale. Use these instead of <ctype.h> and strtol(). */
#pragma once

#include "src/core/base/common.h"

static inline bool ascii_is_digit(int c) {
    return c >= '0' && c <= '9';
}

static inline bool ascii_is_letter(int c) {
    return (c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z');
}

static inline bool ascii_is_space(int c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
}

static inline bool ascii_is_quote(int c) {
    return c == '"' || c == '\'';
}

static inline char ascii_lower(char c) {
    return (char)(c >= 'A' && c <= 'Z' ? c + ('a' - 'A') : c);
}

static inline char ascii_upper(char c) {
    return (char)(c >= 'a' && c <= 'z' ? c - ('a' - 'A') : c);
}

/* The one spelling of all that same_word() takes for this character: lower case, and `_` for `-`.
 */
static inline char ascii_fold(char c) {
    return (char)(c == '-' ? '_' : ascii_lower(c));
}

/* Words are the same whatever their case, and `-` equals `_`: COBOL's rule, and that of options. */
bool same_word(const char *a, const char *b);
bool span_is_word(const char *span, size_t length, const char *word);
/* Whether it is one of `words`, which spaces separate: "PIC PICTURE". */
bool span_is_among(const char *span, size_t length, const char *words);

const char *skip_spaces(const char *text);

/* Narrows a span to leave out white space at both ends. */
void trim_span(const char **span, size_t *length);

/* An optional sign and then digits, and nothing else. False if not that, or out of range. */
bool parse_integer(const char *span, size_t length, int64_t *value);

/* Finds the word that a misspelt one was meant to be: set `wanted`, zero the rest, and offer each
 * candidate. `best` then stays NULL only if there was none. */
typedef struct {
    const char *wanted, *best;
    size_t distance;    /* the edits from `wanted` to `best` */
    const char *likely; /* the best of those that `wanted` could be a slip for, or the start of */
    size_t likely_distance;
} Nearest;

void nearest_offer(Nearest *nearest, const char *candidate);
