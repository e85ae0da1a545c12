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

static bool open_columns(CheckedTable *table, Arena *arena, Error *error) {
    const List *columns = &table->source->table->columns;
    table->columns = arena_array(arena, columns->count, sizeof *table->columns, error);
    if (!table->columns)
        return false;
    for (size_t i = 0; i < columns->count; i++) {
        const Column *column = columns->items[i];
        if (column->hidden || column->role != COLUMN_FIELD)
            continue;
        CheckedColumn *checked = &table->columns[table->column_count++];
        checked->column = column;
        if (!statistics_open(&checked->statistics, column, error))
            return false;
    }
    return true;
}

static void count_row(Checker *checker, CheckedTable *table, Scan *scan) {
    bool decimals_as_text = table->source->dataset->settings.decimals_as_text;
    table->row_count++;
    for (size_t i = 0; i < table->column_count; i++) {
        const Column *column = table->columns[i].column;
        Statistics *statistics = &table->columns[i].statistics;
        Value value;
        scan_value(scan, column, &value);
        statistics_add(statistics, &value);
        if (value.kind == VALUE_INVALID)
            statistics_add_example(statistics, scan, column, &value);
        else if (column->type.kind == TYPE_DECIMAL)
            checker->wide_text += is_stored_as_wide_text(&value, &column->type, decimals_as_text);
    }
}

/* Only under on_invalid=error does a scan tell of a bad DEPENDING ON count, whose rows would else
 * be left out unseen. It can go on afterwards. So that setting is used, whatever the user's. */
static bool count_rows(Checker *checker, CheckedTable *table, Error *error) {
    Dataset strict = *table->source->dataset;
    strict.settings.invalid_is_error = true;
    Scan *scan = scan_open(&strict, table->source->table, error);
    bool ok = scan != NULL;
    progress_stage(&checker->progress, table->source->name);
    for (Step step; ok && (step = scan_next(scan, error)) != STEP_END;) {
        if (step == STEP_ROW)
            count_row(checker, table, scan);
        else if (error->status != STATUS_BAD_VALUE)
            ok = false;
        else if (table->bad_counts++ == 0)
            table->first_bad_count =
                scan_problem(scan, table_column(table->source->table, 0)).record;
        ok = ok && progress_row(&checker->progress, scan, error);
    }
    progress_erase(&checker->progress);
    scan_close(scan);
    for (size_t i = 0; ok && i < table->column_count; i++)
        ok = statistics_ok(&table->columns[i].statistics, error);
    return ok;
}

static void warn_of_window(const CheckedTable *table, const CheckedColumn *checked) {
    int64_t crowd = statistics_window_crowd(&checked->statistics);
    if (crowd == 0)
        return;
    int first = field_year_window(&checked->column->field);
    console_warn(
        "%s.%s has %" PRId64 " date%s within %d years of an end of its window, %d to %d, "
        "so some may be in the wrong century; if so, set year_window to another first year",
        table->source->name, checked->column->name, crowd, plural(crowd), WINDOW_EDGE_YEARS, first,
        first + 99);
}

static void note_findings(Checker *checker, const CheckedTable *table) {
    for (size_t i = 0; i < table->column_count; i++) {
        checker->unreadable += table->columns[i].statistics.unreadable;
        warn_of_window(table, &table->columns[i]);
    }
    checker->bad_counts += table->bad_counts;
    if (table->bad_counts > 0)
        console_warn("%s has no rows for %" PRId64 " DEPENDING ON count%s, unreadable or too "
                     "large; the first is in record %" PRId64,
                     table->source->name, table->bad_counts, plural(table->bad_counts),
                     table->first_bad_count);
}

static bool warn_of_record_types(const CheckedTable *table, Arena *arena, Error *error) {
    List warnings = {0};
    for (size_t i = 0; i < table->column_count; i++)
        if (table->columns[i].statistics.unreadable > 0 &&
            !advise_on_record_types(table->source->name, table->columns[i].column, &warnings, arena,
                                    error))
            return false;
    for (size_t i = 0; i < warnings.count; i++)
        console_warn("%s", (const char *)warnings.items[i]);
    return true;
}

static bool check_table(Checker *checker, const SourceTable *source, bool is_first, Error *error) {
    Arena arena = {0};
    CheckedTable table = {.source = source};
    bool ok = open_columns(&table, &arena, error) && count_rows(checker, &table, error) &&
              (checker->json.format ? check_print_json(&checker->json, &table, error)
                                    : check_print_text(&table, is_first, error)) &&
              warn_of_record_types(&table, &arena, error);
    if (ok)
        note_findings(checker, &table);
    for (size_t i = 0; i < table.column_count; i++)
        statistics_close(&table.columns[i].statistics);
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
