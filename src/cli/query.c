/* cobolsql query: runs SQL over the source's tables and prints the rows. */
#include <string.h>

#include "sqlite-ext/session.h"
#include "sqlite-ext/sql/sql_run.h"
#include "src/cli/command.h"
#include "src/cli/console.h"
#include "src/cli/output.h"
#include "src/cli/progress.h"
#include "src/core/base/ascii.h"
#include "src/core/base/os_program.h"
#include "src/query/prepared.h"

enum { FLAG_OUTPUT, FLAG_RAW };

/* All the statements of one command line. */
typedef struct {
    const Invocation *invocation;
    const Source *source;
    Engine *engine;
    Progress progress;
    QueryWarnings warnings;
} Script;

/* One statement's rows on their way out. The arrays are in the output's arena. */
typedef struct {
    Output output;
    Cell *cells;
    Buffer *spellings;
} Result;

static bool begin_result(Result *result, const QueryShape *shape, Error *error) {
    Output *output = &result->output;
    output->column_count = shape->column_count;
    result->spellings = arena_array(&output->arena, output->column_count, sizeof(Buffer), error);
    result->cells = arena_array(&output->arena, output->column_count, sizeof(Cell), error);
    if (!result->spellings || !result->cells)
        return false;
    for (size_t i = 0; i < output->column_count; i++)
        result->cells[i] = cell_of_string(shape->columns[i].name);
    return output_begin(output, result->cells, error);
}

/* SQLite keeps a decimal that no number of its own would hold as text. */
static Cell vector_cell(const Vector *vector, size_t row, Buffer *spelling) {
    Value value;
    vector_get(vector, row, &value);
    Cell cell = value_cell(&value, DOUBLE_ROUND_TRIP, spelling);
    if (value.kind == VALUE_TEXT && vector->type.kind == TYPE_DECIMAL &&
        is_decimal_numeral(cell.text, cell.length))
        cell.kind = CELL_NUMBER;
    return cell;
}

static bool print_batch(Result *result, const Batch *batch, Error *error) {
    bool ok = true;
    for (size_t row = 0; ok && row < batch->row_count; row++) {
        for (size_t i = 0; ok && i < batch->column_count; i++) {
            result->cells[i] = vector_cell(&batch->columns[i], row, &result->spellings[i]);
            ok = buffer_ok(&result->spellings[i], error);
        }
        ok = ok && output_row(&result->output, result->cells, error);
    }
    return ok;
}

static void free_result(Result *result) {
    for (size_t i = 0; result->spellings && i < result->output.column_count; i++)
        buffer_free(&result->spellings[i]);
    output_free(&result->output);
}

static bool poll_progress(void *progress, Error *error) {
    return progress_poll(progress, -1, error);
}

static bool run_statement(Script *script, PreparedQuery *query, Error *error) {
    /* Few enough that the count of rows keeps moving when they come slowly. */
    const Demand demand = {64, BATCH_ROWS};
    const QueryShape *shape = query_shape(query);
    if (shape->parameter_count > 0)
        return FAIL(error, STATUS_SQL, "the SQL has a parameter; write its value in its place");
    query_supervise(query, (Supervisor){poll_progress, &script->progress});
    const Batch *batch;
    Step step = query_next_batch(query, demand, &batch, error);
    if (step == STEP_FAILED || shape->column_count == 0)
        return step != STEP_FAILED;
    const char *const *flags = script->invocation->flags;
    Result result = {
        .output = {.format = output_format(flags[FLAG_OUTPUT]), .raw = flags[FLAG_RAW] != NULL}};
    bool ok = begin_result(&result, shape, error);
    for (; ok && step == STEP_ROW;
         step = ok ? query_next_batch(query, demand, &batch, error) : step) {
        script->progress.rows += (int64_t)batch->row_count;
        ok = print_batch(&result, batch, error);
    }
    ok = ok && step == STEP_END && output_end(&result.output, error);
    free_result(&result);
    return ok;
}

/* The name that follows `start` in SQLite's message, without its qualifiers; or NULL. */
static const char *unknown_name(const char *message, const char *start) {
    if (strncmp(message, start, strlen(start)) != 0)
        return NULL;
    const char *period = strrchr(message, '.');
    return period ? period + 1 : message + strlen(start);
}

/* A name that is spelled rightly is missing for another reason. */
static void advise_nearest(const Nearest *nearest, Error *error) {
    if (nearest->likely && nearest->distance)
        error_append(error, "; did you mean %s?", nearest->likely);
}

/* A table takes its name from a file, so a user may well not know it. */
static void advise_on_table(const Source *source, const char *wanted, Error *error) {
    Nearest nearest = {.wanted = wanted};
    const List *tables = &source->tables;
    size_t count = tables->count + source->views.count;
    for (size_t i = 0; i < count; i++) {
        const char *name = i < tables->count
                               ? ((const SourceTable *)tables->items[i])->name
                               : ((const SourceView *)source->views.items[i - tables->count])->name;
        error_append(error, "%s%s", i ? ", " : "; the source has: ", name);
        nearest_offer(&nearest, name);
    }
    advise_nearest(&nearest, error);
}

static void advise_on_column(const Source *source, const char *wanted, Error *error) {
    Nearest nearest = {.wanted = wanted};
    for (size_t t = 0; t < source->tables.count; t++) {
        const Table *table = ((const SourceTable *)source->tables.items[t])->table;
        for (size_t c = 0; c < table->columns.count; c++)
            nearest_offer(&nearest, table_column(table, c)->name);
    }
    advise_nearest(&nearest, error);
}

static bool advise_on_names(const Source *source, Error *error) {
    const Error cause = *error;
    const char *table = unknown_name(cause.message, "no such table: ");
    const char *column = unknown_name(cause.message, "no such column: ");
    if (table)
        advise_on_table(source, table, error);
    if (column)
        advise_on_column(source, column, error);
    return false;
}

static bool run_statements(Script *script, Error *error) {
    bool ok = true;
    bool ran = false;
    for (const char *sql = script->invocation->operand; ok && *sql;) {
        PreparedQuery *query;
        if (!query_prepare(script->engine, &sql, &query, error))
            return advise_on_names(script->source, error);
        if (!query)
            break;
        ran = true;
        ok = run_statement(script, query, error);
        script->warnings.unreadable += query_warnings(query).unreadable;
        script->warnings.wide_text += query_warnings(query).wide_text;
        query_free(query);
    }
    return ok && (ran || FAIL(error, STATUS_SQL, "the SQL holds no statement"));
}

/* Rows that come to the terminal are progress enough, and the line would get in their way. */
static bool run_with_progress(Script *script, Error *error) {
    script->progress = progress_begin();
    script->progress.is_visible &= !os_is_terminal(OS_RESULTS);
    progress_stage(&script->progress, "query");
    bool ok = run_statements(script, error);
    progress_erase(&script->progress);
    return ok;
}

static void warn_of_values(const Script *script) {
    const List *warnings = engine_query_warnings(script->engine);
    for (size_t i = 0; i < warnings->count; i++)
        console_warn("%s", ((const QueryWarning *)warnings->items[i])->message);
    int64_t count = (int64_t)script->warnings.unreadable;
    if (count > 0)
        console_warn("met %lld unreadable value%s, given as NULL%s; --on-invalid error shows the "
                     "first",
                     (long long)count, plural(count),
                     count > 1 ? " (a row that is read again counts again)" : "");
    console_warn_of_wide_text((int64_t)script->warnings.wide_text);
}

static bool run_query(const Invocation *invocation, const Source *source, Error *error) {
    Script script = {invocation, source,
                     .engine = engine_open_source(source, LANGUAGE_SQLITE, error)};
    bool ok = script.engine && run_with_progress(&script, error);
    if (ok)
        warn_of_values(&script);
    engine_close(script.engine);
    return ok;
}

const Command QUERY_COMMAND = {
    .name = "query",
    .summary = "run SQL over the data files, and print the rows",
    .usage = "SOURCE [--output table|csv|json] [--raw] SQL",
    .details = "Runs SQL, in SQLite's dialect, directly over the data files. The table takes its\n"
               "name from the FILE directive, or else from the data file.\n",
    .examples = "  cobolsql query --layout orders.cpy --data orders.dat \"SELECT * FROM orders\"\n"
                "  cobolsql query --catalog . --output csv \"SELECT * FROM orders WHERE sold >= "
                "'2024-01-01'\"\n",
    .operand = "SQL",
    .flags = {[FLAG_OUTPUT] = {.name = "output",
                               .value = "table|csv|json",
                               .help = "how the rows are printed"},
              [FLAG_RAW] = {.name = "raw",
                            .help = "in CSV, put no apostrophe before text like a formula"}},
    .run = run_query,
};
