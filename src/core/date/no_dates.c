#include "src/core/date/no_dates.h"

#include <string.h>

#include "src/core/base/ascii.h"
#include "src/core/date/stored.h"

/* A value without all that does not matter. */
typedef struct {
    char characters[MAX_FORMAT_LENGTH];
    size_t length;
    bool is_negative;
} Key;

typedef struct {
    Key key;
    bool is_integer;
    int64_t integer;
} NoDate;

struct NoDates {
    const char *list;
    size_t marked_width;
    size_t count;
    NoDate values[];
};

/* False if it is too long to be any. */
static bool make_key(const char *text, size_t length, bool keeps_marks, Key *key) {
    while (length > 0 && is_padding(text[length - 1]))
        length--;
    if (!keeps_marks)
        trim_span(&text, &length);
    key->length = 0;
    key->is_negative = !keeps_marks && length > 0 && *text == '-';
    for (size_t i = 0; i < length; i++) {
        char c = text[i];
        bool is_mark = !ascii_is_digit(c) && (c == '+' || strchr(DATE_SEPARATORS, c));
        if (is_mark ? !keeps_marks : c == '0' && key->length == 0)
            continue;
        if (key->length == MAX_FORMAT_LENGTH)
            return false;
        key->characters[key->length++] = ascii_upper(c);
    }
    return true;
}

static bool add_value(NoDates *no_dates, const char *text, size_t length, size_t most_characters,
                      Error *error) {
    NoDate *value = &no_dates->values[no_dates->count++];
    Key *key = &value->key;
    const char *start = text;
    trim_span(&text, &length);
    if (text > start && length + 1 == no_dates->marked_width) { /* the space is its decade */
        text--;
        length++;
    }
    if (length == 0)
        return FAIL(error, STATUS_BAD_LAYOUT,
                    "NO-DATE has an empty value; write a list such as NO-DATE=\"0,19000101\"");
    if (!make_key(text, length, no_dates->marked_width > 0, key) || key->length > most_characters)
        return FAIL(error, STATUS_BAD_LAYOUT,
                    "the NO-DATE value %.*s is too long for the field; write it as it is stored",
                    (int)min_size(length, MAX_FORMAT_LENGTH), text);
    value->is_integer =
        key->length == 0 || parse_integer(key->characters, key->length, &value->integer);
    if (key->is_negative)
        value->integer = -value->integer;
    return true;
}

const NoDates *no_dates_compile(const char *list, size_t most_characters, size_t marked_width,
                                Arena *arena, Error *error) {
    size_t count = 1;
    for (const char *at = list; *at; at++)
        count += *at == ',';
    NoDates *no_dates = arena_alloc(arena, sizeof *no_dates + count * sizeof(NoDate), error);
    if (!no_dates || !(no_dates->list = arena_string(arena, list, error)))
        return NULL;
    no_dates->marked_width = marked_width;
    while (no_dates->count < count) {
        size_t length = strcspn(list, ",");
        if (!add_value(no_dates, list, length, most_characters, error))
            return NULL;
        list += length + 1;
    }
    return no_dates;
}

bool no_dates_have_integer(const NoDates *no_dates, int64_t stored) {
    for (size_t i = 0; i < no_dates->count; i++)
        if (no_dates->values[i].is_integer && no_dates->values[i].integer == stored)
            return true;
    return false;
}

bool no_dates_first_integer(const NoDates *no_dates, int64_t *stored) {
    for (size_t i = 0; i < no_dates->count; i++) {
        if (no_dates->values[i].is_integer) {
            *stored = no_dates->values[i].integer;
            return true;
        }
    }
    return false;
}

static bool same_key(const Key *a, const Key *b) {
    return a->length == b->length && a->is_negative == b->is_negative &&
           memcmp(a->characters, b->characters, a->length) == 0;
}

bool no_dates_have_characters(const NoDates *no_dates, const char *stored, size_t length) {
    Key key;
    if (!make_key(stored, length, no_dates->marked_width > 0, &key))
        return false;
    for (size_t i = 0; i < no_dates->count; i++)
        if (same_key(&key, &no_dates->values[i].key))
            return true;
    return false;
}

void no_dates_describe(const NoDates *no_dates, Buffer *out) {
    if (no_dates)
        buffer_printf(out, ", no date if %s", no_dates->list);
}
