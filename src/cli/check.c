/* cobolsql check: reads every value, and reports what each column holds. */
#include "src/cli/check.h"

#include <inttypes.h>

#include "sqlite-ext/sql/stored.h"
#include "src/cli/command.h"
#include "src/cli/console.h"
#include "src/cli/progress.h"
#include "src/cli/record_types.h"

enum { FLAG_OUTPUT };

typedef struct {
    Progress progress;
    Output json; /* has no format when the report is text */
    int64_t unreadable, bad_counts, wide_text;
} Checker;

static bool open_columns(CheckedTable *table, List *columns, Arena *arena, Error *error) {
    const List *all = &table->source->table->columns;
    table->columns = arena_array(arena, all->count, sizeof *table->columns, error);
    bool ok = table->columns != NULL;
    for (size_t i = 0; ok && i < all->count; i++) {
        const Column *column = all->items[i];
        if (!column->hidden && column->role == COLUMN_FIELD)
            ok = statistics_open(&table->columns[table->column_count++], column, error) &&
                 list_add(columns, arena, column, error);
    }
    return ok;
}

static bool count_batch(Checker *checker, CheckedTable *table, const Batch *batch, Error *error) {
    table->row_count += (int64_t)batch->row_count;
    checker->progress.rows += (int64_t)batch->row_count;
    if (!table->source->dataset->settings.decimals_as_text)
        checker->wide_text += count_wide_text(batch);
    return statistics_add_batch(table->columns, batch, error);
}

static bool count_rows(Checker *checker, CheckedTable *table, List columns, Error *error) {
    ScanRequest request = {table->source->dataset, table->source->table, columns,
                           .tolerance = TOLERATE_ANYTHING};
    BatchScan *scan = batch_scan_open(&request, error);
    if (!scan)
        return false;
    Batch batch;
    size_t rows = min_size(batch_scan_rows_in(scan, BATCH_BYTES), BATCH_ROWS);
    bool ok = batch_scan_new_batch(scan, &batch, error);
    progress_stage(&checker->progress, table->source->name);
    for (Step step = STEP_ROW; ok && step == STEP_ROW; batch_truncate(&batch, 0)) {
        step = batch_scan_fill(scan, &batch, rows, error);
        ok = step != STEP_FAILED && count_batch(checker, table, &batch, error) &&
             progress_poll(&checker->progress, batch_scan_fraction(scan), error);
    }
    progress_erase(&checker->progress);
    table->bad_counts = batch_scan_bad_counts(scan);
    batch_free(&batch);
    batch_scan_close(scan);
    return ok;
}

static void warn_of_window(const CheckedTable *table, const Statistics *statistics) {
    int64_t crowd = statistics_window_crowd(statistics);
    if (crowd == 0)
        return;
    int first = field_year_window(&statistics->column->field);
    console_warn(
        "%s.%s has %" PRId64 " date%s within %d years of an end of its window, %d to %d, "
        "so some may be in the wrong century; if so, set year_window to another first year",
        table->source->name, statistics->column->name, crowd, plural(crowd), WINDOW_EDGE_YEARS,
        first, first + 99);
}

static void note_findings(Checker *checker, const CheckedTable *table) {
    for (size_t i = 0; i < table->column_count; i++) {
        checker->unreadable += table->columns[i].unreadable;
        warn_of_window(table, &table->columns[i]);
    }
    checker->bad_counts += table->bad_counts.count;
    if (table->bad_counts.count > 0)
        console_warn("%s has no rows for %" PRId64 " DEPENDING ON count%s, unreadable or too "
                     "large; the first is in record %" PRId64,
                     table->source->name, table->bad_counts.count, plural(table->bad_counts.count),
                     table->bad_counts.first_record);
}

static bool warn_of_record_types(const CheckedTable *table, Arena *arena, Error *error) {
    List warnings = {0};
    for (size_t i = 0; i < table->column_count; i++)
        if (table->columns[i].unreadable > 0 &&
            !advise_on_record_types(table->source->name, table->columns[i].column, &warnings, arena,
                                    error))
            return false;
    for (size_t i = 0; i < warnings.count; i++)
        console_warn("%s", (const char *)warnings.items[i]);
    return true;
}

static bool check_table(Checker *checker, const SourceTable *source, bool is_first, Error *error) {
    Arena arena = {0};
    List columns = {0};
    CheckedTable table = {.source = source};
    bool ok = open_columns(&table, &columns, &arena, error) &&
              count_rows(checker, &table, columns, error) &&
              (checker->json.format ? check_print_json(&checker->json, &table, error)
                                    : check_print_text(&table, is_first, error)) &&
              warn_of_record_types(&table, &arena, error);
    if (ok)
        note_findings(checker, &table);
    for (size_t i = 0; i < table.column_count; i++)
        statistics_close(&table.columns[i]);
    arena_free(&arena);
    return ok;
}

static bool conclude(const Checker *checker, Error *error) {
    console_warn_of_wide_text(checker->wide_text);
    if (checker->unreadable > 0)
        return FAIL(error, STATUS_BAD_VALUE, "found %" PRId64 " unreadable value%s",
                    checker->unreadable, plural(checker->unreadable));
    return checker->bad_counts == 0 ||
           FAIL(error, STATUS_BAD_VALUE, "found DEPENDING ON counts that cannot be used");
}

static bool run_check(const Invocation *invocation, const Source *source, Error *error) {
    Checker checker = {.progress = progress_begin()};
    bool is_json = output_format(invocation->flags[FLAG_OUTPUT]) == &JSON_FORMAT;
    bool ok = source_require_tables(source, error) &&
              (!is_json || check_begin_json(&checker.json, error));
    for (size_t i = 0; ok && i < source->tables.count; i++)
        ok = check_table(&checker, source->tables.items[i], i == 0, error);
    ok = ok && progress_poll(&checker.progress, 1, error);
    progress_erase(&checker.progress);
    ok = ok && (!is_json || output_end(&checker.json, error));
    output_free(&checker.json);
    return ok && conclude(&checker, error);
}

const Command CHECK_COMMAND = {
    .name = "check",
    .summary = "read everything, and count and show unreadable values by column",
    .usage = "SOURCE [--output table|json]",
    .details =
        "Shows each column's counts, range and exact total, the years of its dates, and its\n"
        "first unreadable values. The exit status is 3 if any value is unreadable.\n",
    .examples = "  cobolsql check --layout orders.cpy --data orders.dat\n"
                "  cobolsql check --catalog shop --output json\n",
    .flags = {[FLAG_OUTPUT] = {.name = "output",
                               .value = "table|json",
                               .help = "how to print the report"}},
    .reports_bad_values = true,
    .run = run_check,
};
