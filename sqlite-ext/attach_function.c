/*     SELECT cobol_attach('catalog/');                     -- gives the number of its tables
 *     SELECT cobol_attach('catalog/', 'decimals=text');    -- above the catalog's shared options
 */
#include "sqlite-ext/attach_function.h"

#include "sqlite-ext/views.h"
#include "src/core/options/option_rules.h"

/* A connection may hold other files, which the catalog's settings should not reach. But functions
 * in views have only the connection's settings to follow, so for views those of dates are kept. */
static bool narrow_shared(Source *source, Error *error) {
    Options kept = {0};
    bool ok = true;
    for (size_t i = 0; ok && source->views.count > 0 && i < source->shared.given.count; i++) {
        const Option *option = source->shared.given.items[i];
        if (option_rule(option->key)->flags & OPTION_OF_DATES ||
            option_rule(option->key) == option_rule("config"))
            ok = options_set(&kept, option->key, option->value, error);
    }
    options_free(&source->shared);
    source->shared = kept;
    return ok;
}

static bool attach(const Call *call, Error *error) {
    const char *folder = call_text(call, 0, error);
    const char *text = folder && call->count > 1 ? call_text(call, 1, error) : "";
    Options options = {0};
    bool ok = folder && text && options_parse(&options, text, error) &&
              options_refuse_paths(&options, error) &&
              options_set(&options, "catalog", folder, error);
    Source *source =
        ok ? source_open_catalog(&options, session_options(call->session), error) : NULL;
    ok = source && views_read(source, error) && narrow_shared(source, error) &&
         session_attach(call->session, source, error);
    if (ok)
        sqlite3_result_int64(call->context, (sqlite3_int64)source->tables.count);
    source_close(source);
    options_free(&options);
    return ok;
}

const Function ATTACH_FUNCTIONS[] = {
    {"cobol_attach", "t?t", RETURNS_UNTYPED, FUNCTION_DIRECT, attach, 0},
    {0},
};
