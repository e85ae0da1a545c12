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
#include "src/query/engine_state.h"

enum { FLAG_OUTPUT, FLAG_RAW };

/* One statement's rows on their way out. The arrays are in the output's arena. */
typedef struct {
    sqlite3_stmt *statement;
    Output output;
    CellReader *readers;
    Cell *cells;
} Result;

static bool begin_result(Result *result, Error *error) {
    Output *output = &result->output;
    result->readers = arena_array(&output->arena, output->column_count, sizeof(CellReader), error);
    result->cells = arena_array(&output->arena, output->column_count, sizeof(Cell), error);
    if (!result->readers || !result->cells)
        return false;
    for (size_t i = 0; i < output->column_count; i++) {
        const char *name = sqlite3_column_name(result->statement, (int)i);
        if (!have_memory(name != NULL, error))
            return false;
        result->cells[i] = cell_of_string(name);
        result->readers[i] = cell_reader(result->statement, (int)i);
    }
    return output_begin(output, result->cells, error);
}

static bool print_row(Result *result, Error *error) {
    for (size_t i = 0; i < result->output.column_count; i++)
        if (!cell_read(&result->readers[i], &result->cells[i], error))
            return false;
    return output_row(&result->output, result->cells, error);
}

static void free_result(Result *result) {
    for (size_t i = 0; result->readers && i < result->output.column_count; i++)
        cell_reader_free(&result->readers[i]);
    output_free(&result->output);
}

static bool run_statement(const Invocation *invocation, sqlite3_stmt *statement, Progress *progress,
                          Error *error) {
    sqlite3 *db = sqlite3_db_handle(statement);
    if (sqlite3_bind_parameter_count(statement) > 0)
        return FAIL(error, STATUS_SQL, "the SQL has a parameter; write its value in its place");
    /* The first step may prepare the statement again, so its columns are known only afterwards. */
    int step = sqlite3_step(statement);
    Result result = {.statement = statement,
                     .output = {.format = output_format(invocation->flags[FLAG_OUTPUT]),
                                .column_count = (size_t)sqlite3_column_count(statement),
                                .raw = invocation->flags[FLAG_RAW] != NULL}};
    if (step != SQLITE_ROW && step != SQLITE_DONE)
        return sql_fail(db, error);
    if (result.output.column_count == 0)
        return true;
    bool ok = begin_result(&result, error);
    for (; ok && step == SQLITE_ROW; step = ok ? sqlite3_step(statement) : step) {
        progress->rows++;
        ok = print_row(&result, error);
    }
    ok = ok && (step == SQLITE_DONE || sql_fail(db, error)) && output_end(&result.output, error);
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

static bool fail_to_prepare(sqlite3 *db, const Source *source, Error *error) {
    (void)sql_fail(db, error);
    const char *table = unknown_name(sqlite3_errmsg(db), "no such table: ");
    const char *column = unknown_name(sqlite3_errmsg(db), "no such column: ");
    if (table)
        advise_on_table(source, table, error);
    if (column)
        advise_on_column(source, column, error);
    return false;
}

static bool run_statements(const Invocation *invocation, const Source *source, sqlite3 *db,
                           Progress *progress, Error *error) {
    bool ok = true;
    bool ran = false;
    for (const char *sql = invocation->operand; ok && *sql;) {
        sqlite3_stmt *statement = NULL;
        if (sqlite3_prepare_v2(db, sql, -1, &statement, &sql) != SQLITE_OK)
            return fail_to_prepare(db, source, error);
        ran |= statement != NULL;
        ok = !statement || run_statement(invocation, statement, progress, error);
        sqlite3_finalize(statement);
    }
    return ok && (ran || FAIL(error, STATUS_SQL, "the SQL holds no statement"));
}

/* Rows that come to the terminal are progress enough, and the line would get in their way. */
static bool run_with_progress(const Invocation *invocation, const Source *source, sqlite3 *db,
                              Error *error) {
    Progress progress = progress_begin();
    progress.is_visible &= !os_is_terminal(OS_RESULTS);
    progress_stage(&progress, "query");
    progress_watch(&progress, db);
    bool ok = run_statements(invocation, source, db, &progress, error);
    progress_watch(NULL, db);
    progress_erase(&progress);
    return ok;
}

static void warn_of_values(const Session *session) {
    const List *warnings = session_query_warnings(session);
    for (size_t i = 0; i < warnings->count; i++)
        console_warn("%s", ((const QueryWarning *)warnings->items[i])->message);
    int64_t count = (int64_t)session_unreadable_count(session);
    if (count > 0)
        console_warn("met %lld unreadable value%s, given as NULL%s; --on-invalid error shows the "
                     "first",
                     (long long)count, plural(count),
                     count > 1 ? " (a row that is read again counts again)" : "");
    console_warn_of_wide_text((int64_t)session_wide_text_count(session));
}

static bool run_query(const Invocation *invocation, const Source *source, Error *error) {
    Engine *engine = engine_open_source(source, LANGUAGE_SQLITE, error);
    bool ok = engine && run_with_progress(invocation, source, engine->session->db, error);
    if (ok)
        warn_of_values(engine->session);
    engine_close(engine);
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
