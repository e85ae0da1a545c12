/* What `sql` and `query` share: running queries, and printing their rows, progress and warnings.
 *
 *     runner_begin(&runner);
 *     ok = runner_end(&runner, runner_run(&runner, query, error), error);
 */
#pragma once

#include "src/cli/command.h"
#include "src/cli/printer.h"
#include "src/cli/progress.h"
#include "src/query/prepared.h"

/* Such a command's flags start with these. */
enum { FLAG_OUTPUT, FLAG_RAW, RUNNER_FLAG_COUNT };
#define RUNNER_FLAGS                                                                               \
    [FLAG_OUTPUT] = {"output", "table|csv|json", .help = "how the rows are printed"},              \
    [FLAG_RAW] = {"raw", .help = "in CSV, put no apostrophe before text like a formula"}

#define NO_STATEMENT "the SQL holds no statement"

typedef struct {
    Engine *engine; /* borrowed */
    const OutputFormat *format;
    bool raw;
    Progress progress;
    Notices notices; /* since runner_begin() */

    Printer *printer;   /* of the query that is running */
    uint64_t caught_up; /* when it last had no rows waiting */
    bool cannot_print;  /* the query is being stopped for that reason */
} Runner;

/* An engine on the `database` that the command line names, or if that is NULL on the source. */
Engine *open_engine(const Invocation *invocation, const Source *source, const char *database,
                    Language language, Error *error);

Runner runner_of(const Invocation *invocation, Engine *engine);

/* The queries between a beginning and an end share one line of progress and one set of warnings.
 * Under --strict their rows wait for the end, and the first query with a warning fails. */
void runner_begin(Runner *runner);
bool runner_run(Runner *runner, PreparedQuery *query, Error *error);

/* Passes on `ok`, unless the rows that waited cannot be printed. */
bool runner_end(Runner *runner, bool ok, Error *error);
