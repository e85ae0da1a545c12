#include "src/cli/runner.h"

#include "src/cli/console.h"
#include "src/core/base/os_program.h"

/* The longest that rows wait for a slow query to give enough more for a worker's job. */
enum { PATIENCE_MILLISECONDS = 200 };

static bool poll_progress(void *context, Error *error) {
    Runner *runner = context;
    if (!progress_poll(&runner->progress, -1, error))
        return false;
    uint64_t now = os_milliseconds();
    if (!runner->printer || now - runner->caught_up < PATIENCE_MILLISECONDS)
        return true;
    runner->caught_up = now;
    runner->cannot_print = !printer_catch_up(runner->printer, error);
    return !runner->cannot_print;
}

static bool print_rows(Runner *runner, PreparedQuery *query, Error *error) {
    /* Few enough that the count of rows keeps moving when they come slowly. */
    const Demand demand = {64, BATCH_ROWS};
    const Batch *batch;
    Step step = query_next_batch(query, demand, &batch, error);
    const QueryShape *shape = query_shape(query);
    if (step == STEP_FAILED || shape->column_count == 0)
        return step != STEP_FAILED;
    Output output = {runner->format, shape->column_count, .raw = runner->raw};
    runner->printer = printer_open(output, shape->columns, engine_threads(runner->engine), error);
    runner->cannot_print = false;
    bool ok = runner->printer != NULL;
    for (; ok && step == STEP_ROW;
         step = ok ? query_next_batch(query, demand, &batch, error) : step) {
        runner->progress.rows += (int64_t)batch->row_count;
        ok = runner->cannot_print || printer_add(runner->printer, batch, error);
    }
    if (step == STEP_FAILED && !runner->cannot_print && error->status != STATUS_INTERRUPTED)
        printer_break_off(runner->printer);
    ok = ok && step == STEP_END && printer_end(runner->printer, error);
    printer_free(runner->printer);
    runner->printer = NULL;
    return ok;
}

Engine *open_engine(const Invocation *invocation, const Source *source, const char *database,
                    Language language, Error *error) {
    if (!database)
        return engine_open_source(source, language, error);
    if (options_name_source(&invocation->options)) {
        error_set(error, STATUS_BAD_OPTION, "give --database or data files, not both");
        return NULL;
    }
    Engine *engine = engine_open(&invocation->options, database, language, error);
    if (!engine)
        error_prefix(error, "%s", database);
    return engine;
}

Runner runner_of(const Invocation *invocation, Engine *engine) {
    return (Runner){.engine = engine,
                    .format = output_format(invocation->flags[FLAG_OUTPUT]),
                    .raw = invocation->flags[FLAG_RAW] != NULL};
}

/* Rows that come to the terminal are progress enough, and the line would get in their way. */
void runner_begin(Runner *runner) {
    runner->progress = progress_begin();
    runner->progress.is_visible &= !os_is_terminal(OS_RESULTS) || console_manner().is_strict;
    progress_stage(&runner->progress, "query");
    console_hold();
}

bool runner_run(Runner *runner, PreparedQuery *query, Error *error) {
    if (query_shape(query)->parameter_count > 0)
        return FAIL(error, STATUS_SQL, "the SQL has a parameter; write its value in its place");
    bool is_strict = console_manner().is_strict;
    query_supervise(query, (Supervisor){poll_progress, runner, is_strict});
    bool ok = poll_progress(runner, error) && print_rows(runner, query, error);
    query_stop(query);
    Error later; /* a first failure is the one to tell */
    ok = query_notices(query, &runner->notices, ok ? error : &later) && ok;
    if (is_strict && notices_count(&runner->notices, NOTICE_WARNING) > 0)
        return console_refuse(ok ? error : &later);
    return ok;
}

bool runner_end(Runner *runner, bool ok, Error *error) {
    progress_erase(&runner->progress);
    ok = console_release(ok, error);
    console_notices(&runner->notices);
    notices_free(&runner->notices);
    return ok;
}
