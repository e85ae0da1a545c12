#include "odbc-shim/setup/windows/form.h"

#include <string.h>

#include "odbc-shim/dsn/keywords.h"
#include "src/core/base/ascii.h"
#include "src/core/base/path.h"
#include "src/core/base/utf16.h"
#include "src/core/options/option_rules.h"

static bool names_path(const char *key) {
    Error unknown; /* form_check() tells it */
    const OptionRule *rule = option_rule_required(key, &unknown);
    return rule ? rule->flags & OPTION_PATH : same_word(key, "Database");
}

/* Explorer copies a path with quotes around it. */
static const char *settled(const char *path, Arena *arena, Error *error) {
    size_t length = strlen(path);
    if (length > 2 && path[0] == '"' && path[length - 1] == '"')
        path = arena_text(arena, path + 1, length - 2, error);
    return path ? path_absolute(arena, path, error) : NULL;
}

bool form_settle_paths(Form *form, Error *error) {
    for (size_t i = 0; i < form->keys.count; i++) {
        Option *pair = form->keys.items[i];
        const char *key = keyword_without_number(pair->key, form->arena, error);
        if (!key || (*pair->value && names_path(key) &&
                     !(pair->value = settled(pair->value, form->arena, error))))
            return false;
    }
    return true;
}

bool form_check(const Form *form, bool must_name_data, Error *error) {
    const char *text = keywords_text(&form->keys, form->arena, error);
    Request request = {0};
    bool ok = text && request_read(&request, text, error) &&
              (!must_name_data || request_check(&request, error) ||
               FAIL(error, STATUS_BAD_OPTION, "choose a folder or a database"));
    options_free(&request.options);
    return ok;
}

bool form_connect(const Form *form, Connection *connection, Output completed) {
    Error error;
    Buffer utf16 = {0};
    const char *text = keywords_text(&form->keys, form->arena, &error);
    Input input = {text ? utf16_from_string(text, &utf16) : NULL, SQL_NTS, .utf16 = true};
    bool ok = got_memory(input.text != NULL, &connection->handle.diagnostics) &&
              connection_open_string(connection, input, completed);
    buffer_free(&utf16);
    return ok;
}
