#include "sqlite-ext/functions/compiled_call.h"

#include <stdlib.h>

#include "sqlite-ext/state/lease.h"

static bool has_options(const Call *call) {
    return call->count > OPTIONS_ARGUMENT;
}

static bool own_settings(const Call *call, Arena *arena, Settings *settings, Error *error) {
    Options options = {0};
    const char *text = call_text(call, OPTIONS_ARGUMENT, error);
    bool done = text && options_parse(&options, text, error) &&
                options_refuse_paths(&options, error) &&
                settings_resolve(settings, arena, &options, NULL, error);
    options_free(&options);
    if (done && settings->dates.year_window < 0)
        return FAIL(error, STATUS_BAD_OPTION,
                    "year_window=%d slides with today's year, which would corrupt an index; give "
                    "a fixed year, or set it with cobol_config() and leave out the options",
                    settings->dates.year_window);
    return done;
}

static bool compile_call(const Call *call, Compiler *compile, Compiled *compiled, Error *error) {
    Settings own;
    if (has_options(call) && !own_settings(call, &compiled->arena, &own, error))
        return false;
    const Settings *settings =
        has_options(call) ? &own : statement_settings(call->context, call->session, error);
    if (!settings)
        return false;
    compiled->invalid_is_error = settings->invalid_is_error;
    return compile(call, settings, compiled, error);
}

static void free_compiled(void *pointer) {
    Compiled *compiled = pointer;
    if (compiled->release)
        compiled->release(compiled->form);
    arena_free(&compiled->arena);
    free(compiled);
}

/* SQLite keeps what is attached to an argument only while that argument is constant. The result
 * hangs on the format, and a mere mark on the options: it holds while both are still there. */
bool call_compiled(const Call *call, Compiler *compile, CompiledBody *body, Error *error) {
    Compiled *compiled = sqlite3_get_auxdata(call->context, FORMAT_ARGUMENT);
    if (compiled && (!has_options(call) || sqlite3_get_auxdata(call->context, OPTIONS_ARGUMENT)))
        return body(call, compiled, error);
    compiled = calloc(1, sizeof *compiled);
    if (!have_memory(compiled != NULL, error))
        return false;
    if (!compile_call(call, compile, compiled, error) || !body(call, compiled, error)) {
        free_compiled(compiled);
        return false;
    }
    /* Last of all, since SQLite may free it at once. */
    sqlite3_set_auxdata(call->context, FORMAT_ARGUMENT, compiled, free_compiled);
    if (has_options(call))
        sqlite3_set_auxdata(call->context, OPTIONS_ARGUMENT, call->session, NULL);
    return true;
}
