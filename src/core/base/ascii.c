#include "src/core/base/ascii.h"

#include <string.h>

enum { LONGEST_COMPARED = 48 };

bool span_is_word(const char *span, size_t length, const char *word) {
    for (size_t i = 0; i < length; i++)
        if (!word[i] || ascii_fold(span[i]) != ascii_fold(word[i]))
            return false;
    return !word[length];
}

bool same_word(const char *a, const char *b) {
    return span_is_word(a, strlen(a), b);
}

bool span_is_among(const char *span, size_t length, const char *words) {
    for (size_t size; *words; words = skip_spaces(words + size)) {
        size = strcspn(words, " ");
        size_t same = 0;
        while (size == length && same < size && ascii_fold(span[same]) == ascii_fold(words[same]))
            same++;
        if (size == length && same == size)
            return true;
    }
    return false;
}

const char *skip_spaces(const char *text) {
    while (ascii_is_space(*text))
        text++;
    return text;
}

void trim_span(const char **span, size_t *length) {
    while (*length && ascii_is_space((*span)[*length - 1]))
        --*length;
    while (*length && ascii_is_space(**span)) {
        ++*span;
        --*length;
    }
}

bool parse_integer(const char *span, size_t length, int64_t *value) {
    bool negative = length && span[0] == '-';
    size_t at = negative || (length && span[0] == '+');
    if (at == length)
        return false;
    int64_t total = 0; /* kept negative, since that side of the range is the longer */
    for (; at < length; at++) {
        int digit = span[at] - '0';
        if (!ascii_is_digit(span[at]) || total < (INT64_MIN + digit) / 10)
            return false;
        total = total * 10 - digit;
    }
    if (!negative && total == INT64_MIN)
        return false;
    *value = negative ? total : -total;
    return true;
}

/* Insertions, deletions, changes and swaps of neighbours each count as one edit. */
static size_t edit_distance(const char *a, const char *b) {
    size_t rows = min_size(strlen(a), LONGEST_COMPARED);
    size_t columns = min_size(strlen(b), LONGEST_COMPARED);
    uint8_t edits[LONGEST_COMPARED + 1][LONGEST_COMPARED + 1] = {{0}};
    for (size_t i = 0; i <= LONGEST_COMPARED; i++)
        edits[i][0] = edits[0][i] = (uint8_t)i;
    for (size_t i = 1; i <= rows; i++) {
        for (size_t j = 1; j <= columns; j++) {
            size_t best =
                edits[i - 1][j - 1] + (size_t)(ascii_fold(a[i - 1]) != ascii_fold(b[j - 1]));
            best = min_size(best, min_size(edits[i - 1][j], edits[i][j - 1]) + 1);
            if (i > 1 && j > 1 && ascii_fold(a[i - 1]) == ascii_fold(b[j - 2]) &&
                ascii_fold(a[i - 2]) == ascii_fold(b[j - 1]))
                best = min_size(best, edits[i - 2][j - 2] + 1U);
            edits[i][j] = (uint8_t)best;
        }
    }
    return edits[rows][columns];
}

/* SQL cuts a COBOL name at its first hyphen, which leaves the start of the column's name. */
static bool is_start_of(const char *start, const char *word) {
    enum { SHORTEST_START = 3 };
    size_t length = 0;
    while (start[length] && ascii_fold(start[length]) == ascii_fold(word[length]))
        length++;
    return !start[length] && (length >= SHORTEST_START || word[length] == '_');
}

void nearest_offer(Nearest *nearest, const char *candidate) {
    size_t distance = edit_distance(nearest->wanted, candidate);
    if (!nearest->best || distance < nearest->distance) {
        nearest->best = candidate;
        nearest->distance = distance;
    }
    bool is_near = distance * 3 <= max_size(strlen(nearest->wanted), strlen(candidate)) ||
                   is_start_of(nearest->wanted, candidate);
    if (is_near && (!nearest->likely || distance < nearest->likely_distance)) {
        nearest->likely = candidate;
        nearest->likely_distance = distance;
    }
}
