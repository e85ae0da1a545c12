/*     SELECT cobol_config('year_window', 1940);   -- sets it for this connection
 *     SELECT cobol_config('year_window');         -- reads it
 *     SELECT cobol_version();
 */
#include "sqlite-ext/function.h"
#include "sqlite-ext/session_state.h"
#include "src/table/option_rules.h"

static bool configure(const Call *call, Error *error) {
    const char *key = call_text(call, 0, error);
    const OptionRule *rule = key ? option_rule_required(key, error) : NULL;
    if (!rule)
        return false;
    if (rule->flags & OPTION_OF_TABLE)
        return FAIL(error, STATUS_BAD_OPTION,
                    "option %s belongs to one table; give it in CREATE VIRTUAL TABLE", key);
    Options *options = &call->session->options;
    if (call->count > 1) {
        const char *value = call_text(call, 1, error);
        if (!value || !options_set(options, key, value, error))
            return false;
    }
    sqlite3_result_text(call->context, options_get(options, key), -1, SQLITE_TRANSIENT);
    return true;
}

static bool version(const Call *call, Error *error) {
    (void)error;
    sqlite3_result_text(call->context, COBOLSQL_VERSION, -1, SQLITE_STATIC);
    return true;
}

const Function CONFIG_FUNCTIONS[] = {
    {"cobol_config", 1, 2, FUNCTION_DIRECT, configure, 0},
    {"cobol_version", 0, 0, FUNCTION_VARYING, version, 0},
    {0},
};
