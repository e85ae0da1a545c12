#include "odbc-shim/connection_string.h"

#include <string.h>

#include "odbc-shim/odbc.h"
#include "src/base/ascii.h"

#include <odbcinst.h>

enum { PROFILE_SIZE = 8192 };

/* Keys of the standard, of driver managers and of clients, which mean nothing to us. */
static const char *const FOREIGN_KEYS[] = {
    "DSN",   "Driver",    "Driver64",           "FileDSN",   "SaveFile",    "UID",
    "PWD",   "User",      "UserName",           "Password",  "Description", "Setup",
    "Trace", "TraceFile", "Threading",          "DMEnvAttr", "DMConnAttr",  "DMStmtAttr",
    "APP",   "WSID",      "Trusted_Connection", "ReadOnly",
};

static bool apply(Request *request, const char *key, const char *value, Error *error) {
    for (size_t i = 0; i < COUNT_OF(FOREIGN_KEYS); i++)
        if (same_word(key, FOREIGN_KEYS[i]))
            return true;
    if (!*value) /* a field that a set-up dialog left blank */
        return true;
    if (!same_word(key, "Database"))
        return options_set(&request->options, key, value, error);
    request->database = arena_string(&request->options.arena, value, error);
    return request->database != NULL;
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
    if ((*at)[length] != '=')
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

static bool read_pairs(const char *at, Arena *arena, List *pairs, Error *error) {
    while (*(at += strspn(at, "; \t\r\n"))) {
        Option *pair = arena_alloc(arena, sizeof *pair, error);
        if (!pair || !read_pair(&at, arena, pair, error) || !list_add(pairs, arena, pair, error))
            return false;
    }
    return true;
}

static const char *find_value(const List *pairs, const char *key) {
    for (size_t i = 0; i < pairs->count; i++) {
        const Option *pair = pairs->items[i];
        if (same_word(pair->key, key))
            return pair->value;
    }
    return NULL;
}

/* The installer API gives only the first value of a key, so a second would be lost unseen. */
static bool check_single(const char *keys, const char *key, Error *error) {
    for (const char *earlier = keys; earlier < key; earlier += strlen(earlier) + 1)
        if (same_word(earlier, key))
            return FAIL(error, STATUS_BAD_OPTION,
                        "%s is given twice; name the second %s.2, and so on", key, key);
    return true;
}

/* `layout.2` is a further `layout`. */
static const char *without_number(const char *key, Arena *arena, Error *error) {
    const char *dot = strrchr(key, '.');
    int64_t number;
    bool is_numbered = dot && parse_integer(dot + 1, strlen(dot + 1), &number);
    return is_numbered ? arena_text(arena, key, (size_t)(dot - key), error) : key;
}

static bool apply_data_source(Request *request, const List *overriding, Error *error) {
    char keys[PROFILE_SIZE] = {0}; /* each ends with a NUL, and an empty one ends them all */
    SQLGetPrivateProfileString(request->dsn, NULL, "", keys, sizeof keys - 2, "odbc.ini");
    for (const char *key = keys; *key; key += strlen(key) + 1) {
        const char *option = without_number(key, &request->options.arena, error);
        if (!option)
            return false;
        if (find_value(overriding, option))
            continue;
        char value[PROFILE_SIZE] = {0};
        SQLGetPrivateProfileString(request->dsn, key, "", value, sizeof value - 1, "odbc.ini");
        if (!check_single(keys, key, error) || !apply(request, option, value, error))
            return FAIL_AT(error, "data source %s", request->dsn);
    }
    return true;
}

bool request_read(Request *request, const char *text, Error *error) {
    List pairs = {0};
    if (!read_pairs(text, &request->options.arena, &pairs, error))
        return false;
    const char *dsn = find_value(&pairs, "DSN");
    if (dsn)
        request->dsn = dsn;
    bool ok = !request->dsn || !*request->dsn || apply_data_source(request, &pairs, error);
    for (size_t i = 0; ok && i < pairs.count; i++) {
        const Option *pair = pairs.items[i];
        const char *option = without_number(pair->key, &request->options.arena, error);
        ok = option && apply(request, option, pair->value, error);
    }
    return ok;
}
