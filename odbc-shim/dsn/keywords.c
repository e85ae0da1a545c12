#include "odbc-shim/dsn/keywords.h"

#include <string.h>

#include "src/core/base/ascii.h"

static const char *const FOREIGN_KEYS[] = {
    "DSN",   "Driver",    "Driver64",           "FileDSN",   "SaveFile",    "UID",
    "PWD",   "User",      "UserName",           "Password",  "Description", "Setup",
    "Trace", "TraceFile", "Threading",          "DMEnvAttr", "DMConnAttr",  "DMStmtAttr",
    "APP",   "WSID",      "Trusted_Connection", "ReadOnly",
};

const char *keywords_value(const List *keys, const char *key) {
    for (size_t i = 0; i < keys->count; i++) {
        const Option *pair = keys->items[i];
        if (same_word(pair->key, key))
            return pair->value;
    }
    return NULL;
}

bool keywords_add(List *keys, Arena *arena, const char *key, const char *value, Error *error) {
    Option pair = {arena_string(arena, key, error), arena_string(arena, value, error)};
    void *copy = pair.key && pair.value ? arena_copy(arena, &pair, sizeof pair, error) : NULL;
    return copy && list_add(keys, arena, copy, error);
}

bool keywords_add_numbered(List *keys, Arena *arena, const char *key, const char *value,
                           Error *error) {
    const char *plain = keyword_without_number(key, arena, error);
    const char *unused = plain;
    for (int repeat = 2; unused && keywords_value(keys, unused); repeat++)
        unused = arena_printf(arena, error, "%s.%d", plain, repeat);
    return unused && keywords_add(keys, arena, unused, value, error);
}

const char *keyword_without_number(const char *key, Arena *arena, Error *error) {
    const char *dot = strrchr(key, '.');
    int64_t number;
    bool is_numbered = dot && parse_integer(dot + 1, strlen(dot + 1), &number);
    return is_numbered ? arena_text(arena, key, (size_t)(dot - key), error) : key;
}

bool keyword_is_foreign(const char *key) {
    for (size_t i = 0; i < COUNT_OF(FOREIGN_KEYS); i++)
        if (same_word(key, FOREIGN_KEYS[i]))
            return true;
    return false;
}

static char *copy_trimmed(Arena *arena, const char *text, size_t length, Error *error) {
    trim_span(&text, &length);
    return arena_text(arena, text, length, error);
}

/* Inside braces, `}}` stands for one closing brace. */
static bool read_braced(const char **at, Arena *arena, Option *pair, Error *error) {
    const char *from = *at + 1;
    char *to = arena_string(arena, from, error);
    pair->value = to;
    if (!to)
        return false;
    for (; *from && (*from != '}' || from[1] == '}'); from += *from == '}' ? 2 : 1)
        *to++ = *from;
    *to = '\0';
    *at = *from ? skip_spaces(from + 1) : from;
    if (!*from || (**at && **at != ';'))
        return FAIL(error, STATUS_BAD_OPTION,
                    "connection string: the value of %s starts with { and must end with }",
                    pair->key);
    return true;
}

static bool read_pair(const char **at, Arena *arena, Option *pair, Error *error) {
    size_t length = strcspn(*at, "=;");
    pair->key = copy_trimmed(arena, *at, length, error);
    if (!pair->key)
        return false;
    /* A colon shows the rest of an `xfd` value, which has an equals sign of its own. */
    if ((*at)[length] != '=' || strchr(pair->key, ':'))
        return FAIL(error, STATUS_BAD_OPTION,
                    "connection string: expected key=value, found '%s'; a value that holds ; goes "
                    "in braces",
                    pair->key);
    *at = skip_spaces(*at + length + 1);
    if (**at == '{')
        return read_braced(at, arena, pair, error);
    length = strcspn(*at, ";");
    pair->value = copy_trimmed(arena, *at, length, error);
    *at += length;
    return pair->value != NULL;
}

bool keywords_parse(List *keys, Arena *arena, const char *text, Error *error) {
    while (*(text += strspn(text, "; \t\r\n"))) {
        Option *pair = arena_alloc(arena, sizeof *pair, error);
        if (!pair || !read_pair(&text, arena, pair, error) || !list_add(keys, arena, pair, error))
            return false;
    }
    return true;
}

static bool needs_braces(const char *value) {
    size_t length = strlen(value);
    return strpbrk(value, ";{}") ||
           (length > 0 && (ascii_is_space(value[0]) || ascii_is_space(value[length - 1])));
}

void key_write(const Option *key, Buffer *out) {
    if (!needs_braces(key->value)) {
        buffer_printf(out, "%s=%s;", key->key, key->value);
        return;
    }
    buffer_printf(out, "%s={", key->key);
    for (const char *c = key->value; *c; c++)
        buffer_add_repeated(out, *c, *c == '}' ? 2 : 1);
    buffer_add_string(out, "};");
}

char *keywords_text(const List *keys, Arena *arena, Error *error) {
    Buffer text = {0};
    for (size_t i = 0; i < keys->count; i++)
        key_write(keys->items[i], &text);
    return arena_take(arena, &text, error);
}
