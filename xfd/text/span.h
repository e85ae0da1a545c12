/* Stretches of a line, and what their words look like, before there are tokens. */
#pragma once

#include "src/core/base/common.h"

typedef struct {
    const char *at, *end;
} TextSpan;

static inline size_t span_length(TextSpan span) {
    return (size_t)(span.end - span.at);
}

/* The character at `index`; a space beyond the end, as on a card. */
static inline char span_char(TextSpan span, size_t index) {
    return (char)(index < span_length(span) ? span.at[index] : ' ');
}

TextSpan span_of_string(const char *string);

/* What is left after, and what comes before, `count` bytes. */
TextSpan span_from(TextSpan span, size_t count);
TextSpan span_to(TextSpan span, size_t count);
TextSpan span_trimmed(TextSpan span);

/* Takes the next line off `rest`. */
TextSpan next_line(TextSpan *rest);

/* Words are parted by spaces alone. Each of these is empty if there is no such word. */
TextSpan span_first_word(TextSpan span);
TextSpan span_last_word(TextSpan span);
TextSpan span_after_word(TextSpan span); /* trimmed */

/* Whether the span, in any case, is one of `words`, which are in upper case. */
bool span_is_one_of(TextSpan word, const char *words);

/* Whether the first word, up to any period, is one of the space-separated `words`. */
bool span_starts_with(TextSpan span, const char *words);
bool span_has_prefix(TextSpan span, const char *prefix); /* in any case */
bool span_contains(TextSpan span, const char *part);     /* in any case */
bool span_ends_with(TextSpan span, char c);

/* How many of its bytes are among `characters`. */
size_t span_count(TextSpan span, const char *characters);
size_t span_digits(TextSpan span);
bool span_is_number(TextSpan span);

/* `*>` and ACUCOBOL's `|` start a comment anywhere on a line. */
bool span_starts_comment(TextSpan span);

/* Leaves out such a comment. `*quote` is that of a literal left open at the end, or NUL. */
TextSpan span_code(TextSpan span, char *quote);
