#include "src/query/bind/translator.h"

#include <string.h>

enum { MOST_WRITTEN = 128 << 20 };

static void note_failure(Translator *t, const Error *error) {
    if (!t->failed)
        *t->error = *error;
    t->failed = true;
}

static const char *finish(Translator *t, Buffer *text) {
    Error error;
    t->written += text->length;
    if (t->written > MOST_WRITTEN)
        refuse(t, "42000", NULL, "the statement is too large to translate; split it up");
    const char *copy = t->failed || !buffer_ok(text, &error)
                           ? NULL
                           : arena_string(t->arena, buffer_string(text), &error);
    buffer_free(text);
    if (!copy && !t->failed)
        note_failure(t, &error);
    return copy ? copy : "";
}

const char *sql_text(Translator *t, const char *format, ...) {
    Buffer text = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&text, format, arguments);
    va_end(arguments);
    return finish(t, &text);
}

const char *sql_quoted(Translator *t, const char *text, char quote) {
    Buffer quoted = {0};
    buffer_add_quoted(&quoted, text, quote);
    return finish(t, &quoted);
}

const char *sql_joined(Translator *t, const List *parts, const char *separator) {
    Buffer text = {0};
    for (size_t i = 0; i < parts->count; i++)
        buffer_printf(&text, "%s%s", i ? separator : "", (const char *)parts->items[i]);
    return finish(t, &text);
}

void keep(Translator *t, List *list, const void *item) {
    Error error;
    if (!list_add(list, t->arena, item, &error))
        note_failure(t, &error);
}

void keep_named(Translator *t, List *list, Named named) {
    t->written += sizeof named;
    Named *copy = allocate(t, 1, sizeof named);
    if (!copy)
        return;
    *copy = named;
    keep(t, list, copy);
}

void *allocate(Translator *t, size_t count, size_t size) {
    Error error;
    void *items = arena_array(t->arena, count, size, &error);
    if (!items)
        note_failure(t, &error);
    return items;
}

bool same_name(const char *a, const char *b) {
    return a && b && sqlite3_stricmp(a, b) == 0;
}

Typed refuse(Translator *t, const char *state, const char *at, const char *format, ...) {
    Error error;
    va_list arguments;
    va_start(arguments, format);
    error_vset(&error, STATUS_SQL, format, arguments);
    va_end(arguments);
    size_t position = 1;
    for (const char *c = t->statement; at && c < at; c++)
        position += (*c & 0xC0) != 0x80;
    if (at)
        error_append(&error, " (at position %zu)", position);
    if (!t->failed)
        error_set_state(t->error, state, "%s", error.message);
    t->failed = true;
    return (Typed){.sql = "NULL", .type = TEXT_TYPE, .is_null = true};
}
