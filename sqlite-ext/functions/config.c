/*     SELECT cobol_config('year_window', 1940);   -- sets it for this connection
 *     SELECT cobol_config('year_window');         -- reads the value in force
 *     SELECT cobol_version();
 */
#include <string.h>

#include "sqlite-ext/functions/topics.h"
#include "sqlite-ext/state/lease.h"
#include "src/core/options/option_rules.h"

static bool same_options(const Options *a, const Options *b) {
    for (size_t i = 0; i < b->given.count; i++) {
        const Option *option = b->given.items[i];
        const char *earlier = options_get(a, option->key);
        if (!earlier || strcmp(earlier, option->value) != 0)
            return false;
    }
    return true;
}

/* Works on a copy, so that a `config` file that cannot be read leaves the settings as they were. */
static bool change(Session *session, const char *key, const char *value, Error *error) {
    Options changed = {0};
    Options in_force = {0};
    bool done = options_merge(&changed, &session->options, error) &&
                options_set(&changed, key, value, error) &&
                options_make_absolute(&changed, error) &&
                options_in_force(&in_force, NULL, &changed, error);
    if (done && !same_options(&session->options, &changed)) {
        Options earlier = session->options;
        session->options = changed;
        changed = earlier;
        leases_outdate(session);
    }
    options_free(&changed);
    options_free(&in_force);
    return done;
}

static bool give_value(const Call *call, const OptionRule *rule, Error *error) {
    Options in_force = {0};
    Buffer value = {0};
    bool done = options_in_force(&in_force, NULL, &call->session->options, error);
    if (done && option_value(&in_force, rule, &value))
        sqlite3_result_text(call->context, buffer_string(&value), -1, SQLITE_TRANSIENT);
    done = done && buffer_ok(&value, error);
    options_free(&in_force);
    buffer_free(&value);
    return done;
}

static bool configure(const Call *call, Error *error) {
    const char *key = call_text(call, 0, error);
    const OptionRule *rule = key ? option_rule_required(key, error) : NULL;
    if (!rule)
        return false;
    if (rule->flags & OPTION_OF_TABLE)
        return FAIL(error, STATUS_BAD_OPTION,
                    "option %s belongs to one table; give it in CREATE VIRTUAL TABLE", key);
    if (call->count > 1) {
        const char *value = call_text(call, 1, error);
        if (!value || !change(call->session, key, value, error))
            return false;
    }
    return give_value(call, rule, error);
}

static bool version(const Call *call, Error *error) {
    (void)error;
    sqlite3_result_text(call->context, COBOLSQL_VERSION, -1, SQLITE_STATIC);
    return true;
}

const Function CONFIG_FUNCTIONS[] = {
    {"cobol_config", "t?t", RETURNS_UNTYPED, FUNCTION_DIRECT, configure, 0},
    {"cobol_version", "", RETURNS_SHORT_TEXT, FUNCTION_VARYING, version, 0},
    {0},
};
