#include "odbc-shim/dsn/connection_string.h"

#include <string.h>

#include "odbc-shim/dsn/data_source.h"
#include "src/core/base/ascii.h"
#include "src/core/options/option_rules.h"

static bool apply(Request *request, const char *key, const char *value, Error *error) {
    if (keyword_is_foreign(key) ||
        !*value) /* a set-up dialog may store a field that was left blank */
        return true;
    if (!same_word(key, "Database"))
        return options_set(&request->options, key, value, error);
    request->database = arena_string(&request->options.arena, value, error);
    return request->database != NULL;
}

static bool apply_all(Request *request, const List *keys, const List *overriding, Error *error) {
    for (size_t i = 0; i < keys->count; i++) {
        const Option *pair = keys->items[i];
        const char *key = keyword_without_number(pair->key, &request->options.arena, error);
        if (!key || (!keywords_value(overriding, key) && !apply(request, key, pair->value, error)))
            return false;
    }
    return true;
}

/* The installer API gives only the first value of a key, so a second would be lost unseen. */
static bool check_single(const List *keys, const List *overriding, Error *error) {
    for (size_t i = 0; i < keys->count; i++) {
        const char *key = ((const Option *)keys->items[i])->key;
        if (keywords_value(&(List){keys->items, i}, key) && !keywords_value(overriding, key))
            return FAIL(error, STATUS_BAD_OPTION,
                        "%s is given twice; name the second %s.2, and so on", key, key);
    }
    return true;
}

static bool apply_data_source(Request *request, const List *overriding, Error *error) {
    Installer installer;
    List keys = {0};
    return (installer_load(&installer, error) &&
            data_source_read(&installer, request->dsn, &keys, &request->options.arena, error) &&
            check_single(&keys, overriding, error) &&
            apply_all(request, &keys, overriding, error)) ||
           FAIL_AT(error, "data source %s", request->dsn);
}

/* The one name of what a key sets; NULL if it sets nothing, or adds to the earlier values. */
static const char *single_setting(const Option *pair) {
    const OptionRule *rule = option_rule(pair->key);
    if (!*pair->value)
        return NULL;
    if (!rule)
        return same_word(pair->key, "Database") ? "Database" : NULL;
    return rule->flags & OPTION_REPEATS ? NULL : rule->info.name;
}

static bool find_conflicts(Request *request, const List *keys, Error *error) {
    Arena *arena = &request->options.arena;
    List firsts = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < keys->count; i++) {
        const Option *pair = keys->items[i];
        const char *name = single_setting(pair);
        if (!name || keywords_value(&request->conflicts, name))
            continue;
        const char *first = keywords_value(&firsts, name);
        if (!first || strcmp(first, pair->value) != 0)
            ok = keywords_add(first ? &request->conflicts : &firsts, arena, name, pair->value,
                              error);
    }
    return ok;
}

bool request_read(Request *request, const char *text, Error *error) {
    List keys = {0};
    if (!keywords_parse(&keys, &request->options.arena, text, error))
        return false;
    const char *dsn = keywords_value(&keys, "DSN");
    if (dsn)
        request->dsn = dsn;
    return (!request->dsn || !*request->dsn || apply_data_source(request, &keys, error)) &&
           apply_all(request, &keys, &(List){0}, error) && find_conflicts(request, &keys, error);
}

/* The dialog gives every new source a sql_mode, which names no data. */
bool request_check(const Request *request, Error *error) {
    size_t modes = options_get(&request->options, "sql_mode") != NULL;
    return request->database || request->options.given.count > modes ||
           FAIL(error, STATUS_BAD_OPTION,
                "nothing to connect to: give Catalog=FOLDER, Layout=FILE;Data=FILE, or "
                "Database=FILE.db");
}
