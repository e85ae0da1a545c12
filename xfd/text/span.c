#include "xfd/text/span.h"

#include <string.h>

#include "src/core/base/ascii.h"

TextSpan span_of_string(const char *string) {
    return (TextSpan){string, string + strlen(string)};
}

TextSpan span_from(TextSpan span, size_t count) {
    return (TextSpan){span.at + min_size(count, span_length(span)), span.end};
}

TextSpan span_to(TextSpan span, size_t count) {
    return (TextSpan){span.at, span.at + min_size(count, span_length(span))};
}

TextSpan span_trimmed(TextSpan span) {
    size_t length = span_length(span);
    trim_span(&span.at, &length);
    return (TextSpan){span.at, span.at + length};
}

TextSpan next_line(TextSpan *rest) {
    const char *end = memchr(rest->at, '\n', span_length(*rest));
    TextSpan line = {rest->at, end ? end : rest->end};
    rest->at = end ? end + 1 : rest->end;
    return line;
}

TextSpan span_first_word(TextSpan span) {
    span = span_trimmed(span);
    const char *end = span.at;
    while (end < span.end && *end != ' ')
        end++;
    return (TextSpan){span.at, end};
}

TextSpan span_last_word(TextSpan span) {
    span = span_trimmed(span);
    const char *at = span.end;
    while (at > span.at && at[-1] != ' ')
        at--;
    return (TextSpan){at, span.end};
}

TextSpan span_after_word(TextSpan span) {
    return span_trimmed((TextSpan){span_first_word(span).end, span.end});
}

/* Every word of a source passes through here many times, so the candidates are found by strchr. */
bool span_is_one_of(TextSpan word, const char *words) {
    size_t length = span_length(word);
    if (!length || !*word.at)
        return false;
    char first = ascii_upper(*word.at);
    for (const char *at = strchr(words, first); at; at = strchr(at + 1, first)) {
        if (at > words && at[-1] != ' ')
            continue;
        size_t same = 1;
        while (same < length && at[same] > ' ' && at[same] == ascii_upper(word.at[same]))
            same++;
        if (same == length && (at[same] == ' ' || !at[same]))
            return true;
    }
    return false;
}

bool span_starts_with(TextSpan span, const char *words) {
    while (span.at < span.end && *span.at == ' ')
        span.at++;
    const char *end = span.at;
    while (end < span.end && *end != ' ' && *end != '.')
        end++;
    return span_is_one_of((TextSpan){span.at, end}, words);
}

bool span_has_prefix(TextSpan span, const char *prefix) {
    for (size_t i = 0; prefix[i]; i++)
        if (ascii_upper(span_char(span, i)) != prefix[i])
            return false;
    return true;
}

bool span_contains(TextSpan span, const char *part) {
    for (; span.at < span.end; span.at++)
        if (ascii_upper(*span.at) == *part && span_has_prefix(span, part))
            return true;
    return false;
}

bool span_ends_with(TextSpan span, char c) {
    span = span_trimmed(span);
    return span.at < span.end && span.end[-1] == c;
}

size_t span_count(TextSpan span, const char *characters) {
    size_t count = 0;
    for (; span.at < span.end; span.at++)
        count += strchr(characters, *span.at) != NULL;
    return count;
}

size_t span_digits(TextSpan span) {
    size_t count = 0;
    for (; span.at < span.end; span.at++)
        count += ascii_is_digit(*span.at);
    return count;
}

bool span_is_number(TextSpan span) {
    return span.at < span.end && span_digits(span) == span_length(span);
}

bool span_starts_comment(TextSpan span) {
    return span_char(span, 0) == '|' || (span_char(span, 0) == '*' && span_char(span, 1) == '>');
}

TextSpan span_code(TextSpan span, char *quote) {
    *quote = '\0';
    for (const char *at = span.at; at < span.end; at++) {
        if (*at == *quote)
            *quote = '\0';
        else if (!*quote && ascii_is_quote(*at))
            *quote = *at;
        else if (!*quote && (*at == '*' || *at == '|') &&
                 span_starts_comment((TextSpan){at, span.end}))
            return (TextSpan){span.at, at};
    }
    return span;
}
