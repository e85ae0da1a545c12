/* cobolsql check: reads every value, and reports what each column holds. */
#include "src/cli/check/check.h"

#include <inttypes.h>
#include <string.h>

#include "sqlite-ext/sql/stored.h"
#include "src/cli/check/page.h"
#include "src/cli/command.h"
#include "src/cli/console.h"
#include "src/cli/progress.h"
#include "src/core/base/ascii.h"
#include "src/core/base/os.h"
#include "src/core/evidence/survey.h"
#include "src/core/scan/pass.h"

enum { FLAG_OUTPUT, FLAG_HTML };

typedef struct {
    Progress progress;
    Output json;   /* has no format when the report is text */
    NewFile *html; /* NULL unless there is to be a page */
    Page page;
    Controls controls;
    int64_t unreadable, bad_counts;
} Checker;

/* The tables of one dataset, which are read together. */
typedef struct {
    Arena arena;
    CheckedTable *tables;
    PassTable *wanted;
    size_t count;
} Survey;

static bool open_columns(CheckedTable *table, List *columns, Arena *arena, Error *error) {
    const List *all = &table->source->table->columns;
    table->columns = arena_array(arena, all->count, sizeof *table->columns, error);
    bool ok = table->columns != NULL;
    for (size_t i = 0; ok && i < all->count; i++) {
        const Column *column = all->items[i];
        if (!column_is_excused(column) && column->role == COLUMN_FIELD)
            ok = statistics_open(&table->columns[table->column_count++], column, error) &&
                 list_add(columns, arena, column, error);
    }
    return ok;
}

/* It must be closed even if this fails. */
static bool survey_open(Survey *survey, const Source *source, size_t first, bool with_details,
                        Error *error) {
    size_t count = source_siblings(source, first);
    *survey = (Survey){0};
    survey->tables = arena_array(&survey->arena, count, sizeof *survey->tables, error);
    survey->wanted = arena_array(&survey->arena, count, sizeof *survey->wanted, error);
    bool ok = survey->tables && survey->wanted;
    for (; ok && survey->count < count; survey->count++) {
        CheckedTable *table = &survey->tables[survey->count];
        PassTable *wanted = &survey->wanted[survey->count];
        table->source = source->tables.items[first + survey->count];
        wanted->table = table->source->table;
        ok = open_columns(table, &wanted->columns, &survey->arena, error) &&
             (!with_details || (table->details = arena_array(&survey->arena, table->column_count,
                                                             sizeof(Details), error)));
    }
    return ok;
}

static void survey_close(Survey *survey) {
    for (const CheckedTable *table = survey->tables; survey->count > 0; survey->count--, table++)
        for (size_t i = 0; i < table->column_count; i++)
            statistics_close(&table->columns[i]);
    arena_free(&survey->arena);
}

static bool count_cause(List *causes, const Problem *problem, Arena *arena, Error *error) {
    for (size_t i = 0; i < causes->count; i++) {
        Cause *cause = causes->items[i];
        if (strcmp(cause->reason, problem->reason) == 0) {
            cause->count++;
            return true;
        }
    }
    void *cause =
        arena_copy(arena, &(Cause){problem->reason, 1, problem->record}, sizeof(Cause), error);
    return cause && list_add(causes, arena, cause, error);
}

static bool count_details(Survey *survey, const Slice *slice, const Batch *batch, Error *error) {
    const CheckedTable *table = &survey->tables[slice->table];
    for (size_t i = 0; i < batch->column_count; i++)
        if (table->columns[slice->places[i]].years)
            months_add(&table->details[slice->places[i]].months, &batch->columns[i]);
    bool ok = true;
    for (size_t i = 0; ok && i < batch_unreadable_count(batch); i++) {
        UnreadableCell cell = batch_unreadable(batch, i);
        ok = count_cause(&table->details[cell.column].causes, &cell.problem, &survey->arena, error);
    }
    return ok;
}

static bool count_slice(Checker *checker, CheckedTable *table, const Slice *slice,
                        const Batch *batch, Error *error) {
    if (slice->is_main) {
        table->row_count += (int64_t)batch->row_count;
        checker->progress.rows += (int64_t)batch->row_count;
    }
    if (!table->source->dataset->settings.decimals_as_text)
        table->wide_text += count_wide_text(batch);
    return statistics_add_batch(table->columns, slice->places, batch, error);
}

static bool count_delivery(Checker *checker, Survey *survey, const List *slices,
                           const Delivery *delivery, Error *error) {
    for (size_t i = 0; i < slices->count; i++) {
        const Slice *slice = slices->items[i];
        const Batch *batch = &delivery->batches[i];
        if (batch->row_count > 0 &&
            !(count_slice(checker, &survey->tables[slice->table], slice, batch, error) &&
              (!checker->html || count_details(survey, slice, batch, error))))
            return false;
    }
    return true;
}

static void finish_counts(CheckedTable *table, BadCounts bad_counts) {
    table->bad_counts = bad_counts;
    for (size_t i = 0; i < table->column_count; i++)
        table->columns[i].rows = table->row_count;
}

static bool count_rows(Checker *checker, Survey *survey, Error *error) {
    const SourceTable *first = survey->tables[0].source;
    Pass *pass = pass_open(&(PassRequest){first->dataset, survey->wanted, survey->count,
                                          .tolerance = TOLERATE_ANYTHING},
                           error);
    if (!pass)
        return false;
    Delivery delivery;
    bool ok = delivery_open(&delivery, pass_slices(pass), error);
    progress_stage(&checker->progress, first->name);
    for (Step step = STEP_ROW; ok && step == STEP_ROW;) {
        step = pass_fill(pass, &delivery, error);
        ok = step != STEP_FAILED &&
             count_delivery(checker, survey, pass_slices(pass), &delivery, error) &&
             progress_poll(&checker->progress, pass_fraction(pass), error);
    }
    progress_erase(&checker->progress);
    for (size_t i = 0; i < survey->count; i++)
        finish_counts(&survey->tables[i], pass_bad_counts(pass, i));
    delivery_free(&delivery);
    pass_close(pass);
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

static bool note_findings(Checker *checker, const CheckedTable *table, Error *error) {
    for (size_t i = 0; i < table->column_count; i++) {
        checker->unreadable += table->columns[i].unreadable;
        warn_of_window(table, &table->columns[i]);
    }
    checker->bad_counts += table->bad_counts.count;
    Tally tally = {.wide_text = table->wide_text, .bad_counts = table->bad_counts};
    return console_tally(table->source->name, &tally, error);
}

static bool warn_of_record_types(const CheckedTable *table, Error *error) {
    for (size_t i = 0; i < table->column_count; i++)
        if (table->columns[i].unreadable > 0 &&
            !warn_of_overlays(table->source->dataset, table->columns[i].column, error))
            return false;
    return true;
}

static bool report_table(Checker *checker, const CheckedTable *table, bool is_first, Error *error) {
    return (checker->json.format ? check_print_json(&checker->json, table, error)
                                 : check_print_text(table, is_first, error)) &&
           (!checker->html || page_add_table(&checker->page, table, error)) &&
           warn_of_record_types(table, error) && note_findings(checker, table, error);
}

static bool check_dataset(Checker *checker, const Source *source, size_t first, Error *error) {
    Survey survey;
    bool ok = survey_open(&survey, source, first, checker->html != NULL, error) &&
              count_rows(checker, &survey, error);
    for (size_t i = 0; ok && i < survey.count; i++)
        ok = report_table(checker, &survey.tables[i], first + i == 0, error);
    survey_close(&survey);
    return ok;
}

static bool require_readable(const Checker *checker, Error *error) {
    if (checker->unreadable > 0)
        return FAIL(error, STATUS_BAD_VALUE, "found %" PRId64 " unreadable value%s",
                    checker->unreadable, plural(checker->unreadable));
    return checker->bad_counts == 0 ||
           FAIL(error, STATUS_BAD_VALUE, "found DEPENDING ON counts that cannot be used");
}

static bool conclude(const Checker *checker, Error *error) {
    bool is_readable = require_readable(checker, error);
    if (checker->controls.unmet == 0)
        return is_readable;
    if (!is_readable)
        console_report(error);
    return controls_require(&checker->controls, error);
}

/* An earlier page is replaced. A file of any other name could be somebody's data. */
static bool open_page(Checker *checker, const Invocation *invocation, const Source *source,
                      Error *error) {
    const char *path = invocation->flags[FLAG_HTML];
    const char *ending = strrchr(path, '.');
    bool is_page = ending && span_is_among(ending, strlen(ending), ".html .htm");
    Inputs inputs = {0};
    if (inputs_add_source(&inputs, &invocation->options, source, error) &&
        inputs_spare(&inputs, path, error) &&
        (is_page || os_kind(path) == OS_MISSING ||
         FAIL(error, STATUS_REFUSED, "%s exists already; give --html a name that ends in .html",
              path)))
        checker->html = new_file_open(path, is_page, &inputs, error);
    inputs_free(&inputs);
    return checker->html != NULL;
}

static bool publish_page(Checker *checker, const Source *source, Error *error) {
    return console_verdict(source, error) &&
           page_write(&checker->page, &checker->controls, console_warnings(), checker->html,
                      error) &&
           new_file_publish(checker->html, error);
}

static bool check_source(Checker *checker, const Source *source, bool is_json, Error *error) {
    bool ok = !is_json || check_begin_json(&checker->json, error);
    for (size_t i = 0; ok && i < source->tables.count; i += source_siblings(source, i))
        ok = check_dataset(checker, source, i, error);
    ok = ok && progress_poll(&checker->progress, 1, error);
    progress_erase(&checker->progress);
    return ok && (is_json ? output_end(&checker->json, error)
                          : check_print_controls(&checker->controls, error));
}

static bool run_check(const Invocation *invocation, const Source *source, Error *error) {
    Checker checker = {.progress = progress_begin()};
    bool is_json = output_format(invocation->flags[FLAG_OUTPUT]) == &JSON_FORMAT;
    bool ok =
        source_require_tables(source, error) &&
        (!invocation->flags[FLAG_HTML] || open_page(&checker, invocation, source, error)) &&
        controls_prove(&checker.controls, &invocation->options, source, &checker.progress, error) &&
        check_source(&checker, source, is_json, error) &&
        controls_require_same_files(&checker.controls, source, error) &&
        (!checker.html || publish_page(&checker, source, error)) && conclude(&checker, error);
    output_free(&checker.json);
    new_file_free(checker.html);
    page_free(&checker.page);
    controls_free(&checker.controls);
    return ok;
}

const Command CHECK_COMMAND = {
    .name = "check",
    .summary = "read everything, and count and show unreadable values by column",
    .usage = "SOURCE [--output table|json] [--html FILE]",
    .details =
        "Shows each column's counts, range and exact total, the years of its dates, and its\n"
        "first unreadable values. The exit status is 3 if any value is unreadable, or a\n"
        "control total of the option expect is not met.\n",
    .examples = "  cobolsql check --layout orders.cpy --data orders.dat\n"
                "  cobolsql check --catalog shop --output json\n"
                "  cobolsql check --catalog shop --html report.html\n",
    .flags = {[FLAG_OUTPUT] = {.name = "output",
                               .value = "table|json",
                               .help = "how to print the report"},
              [FLAG_HTML] = {.name = "html",
                             .value = "FILE",
                             .help = "also write it as a page with charts, to send to others"}},
    .reports_bad_values = true,
    .run = run_check,
};
