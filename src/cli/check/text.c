/* The findings of `check` for people: a grid of the columns, then their years and examples. */
#include <inttypes.h>
#include <string.h>

#include "src/cli/check/check.h"
#include "src/cli/console.h"

enum { MOST_BARS = 12, LONGEST_BAR = 30 };

static const char *const HEADINGS[] = {"column", "values", "blanks", "unreadable",
                                       "min",    "max",    "total"};

/* The years that one bar may stand for. */
static const int SPANS[] = {1, 5, 10, 50, 100, 1000};

static void add_name(Buffer *text, const char *name) {
    add_printable(text, name, strlen(name));
}

static Cell or_empty(Cell cell) {
    return cell.kind == CELL_NULL ? cell_of_string("") : cell;
}

static bool print_column(Output *output, const Statistics *statistics, Error *error) {
    Figures figures;
    bool ok = figures_of(statistics, &figures, error);
    CountText counts[3];
    Cell cells[COUNT_OF(HEADINGS)] = {
        cell_of_string(statistics->column->name),
        count_cell(statistics->values, counts[0]),
        count_cell(statistics_blanks(statistics), counts[1]),
        count_cell(statistics->unreadable, counts[2]),
        or_empty(figures.least),
        or_empty(figures.greatest),
        or_empty(figures.total),
    };
    ok = ok && output_row(output, cells, error);
    figures_free(&figures);
    return ok;
}

static bool print_grid(const CheckedTable *table, bool is_first, Error *error) {
    Output output = {0};
    buffer_add_string(&output.text, is_first ? "" : "\n");
    add_name(&output.text, table->source->name);
    buffer_printf(&output.text, ": %" PRId64 " row%s\n\n", table->row_count,
                  plural(table->row_count));
    bool ok = output_begin_report(&output, &TABLE_FORMAT, HEADINGS, COUNT_OF(HEADINGS), error);
    for (size_t i = 0; ok && i < table->column_count; i++)
        ok = print_column(&output, &table->columns[i], error);
    ok = ok && output_end(&output, error);
    output_free(&output);
    return ok;
}

/* Empty bars are not shown, so that one stray date does not flatten the rest into one. */
static int choose_span(const Statistics *statistics) {
    for (size_t i = 0; i + 1 < COUNT_OF(SPANS); i++) {
        int bars = 0;
        for (int year = 0; year <= LAST_YEAR; year += SPANS[i])
            bars += statistics_years(statistics, year, year + SPANS[i] - 1) > 0;
        if (bars <= MOST_BARS)
            return SPANS[i];
    }
    return SPANS[COUNT_OF(SPANS) - 1];
}

static void add_histogram(Buffer *text, const Statistics *statistics) {
    if (statistics_years(statistics, FIRST_YEAR, LAST_YEAR) == 0)
        return;
    buffer_add_string(text, "\nYears of ");
    add_name(text, statistics->column->name);
    buffer_add_string(text, ":\n");
    int span = choose_span(statistics);
    for (int year = 0; year <= LAST_YEAR; year += span) {
        int64_t count = statistics_years(statistics, year, year + span - 1);
        if (count == 0)
            continue;
        buffer_printf(text, "  %04d", year);
        if (span > 1)
            buffer_printf(text, "-%04d", year + span - 1);
        buffer_printf(text, " %10" PRId64 "  ", count);
        buffer_add_repeated(text, '#',
                            (size_t)((count * LONGEST_BAR - 1) / statistics->values + 1));
        buffer_add_char(text, '\n');
    }
}

static void add_examples(Buffer *text, const Statistics *statistics, bool names_files) {
    if (statistics->example_count == 0)
        return;
    buffer_add_string(text, "\nUnreadable in ");
    add_name(text, statistics->column->name);
    buffer_add_string(text, ":\n");
    for (size_t i = 0; i < statistics->example_count; i++) {
        const Example *example = &statistics->examples[i];
        buffer_add_string(text, "  ");
        if (names_files) {
            add_name(text, example->file);
            buffer_add_string(text, ", ");
        }
        buffer_printf(text, "record %" PRId64 ", offset %zu: x'", example->record, example->offset);
        example_add_hex(text, example);
        buffer_printf(text, "%s': %s\n", example->length > EXAMPLE_BYTES ? "..." : "",
                      example->reason);
    }
    int64_t others = statistics->unreadable - (int64_t)statistics->example_count;
    if (others > 0)
        buffer_printf(text, "  and %" PRId64 " more\n", others);
}

bool check_print_text(const CheckedTable *table, bool is_first, Error *error) {
    if (!print_grid(table, is_first, error))
        return false;
    Buffer text = {0};
    for (size_t i = 0; i < table->column_count; i++)
        add_histogram(&text, &table->columns[i]);
    for (size_t i = 0; i < table->column_count; i++)
        add_examples(&text, &table->columns[i], table->source->dataset->files.count > 1);
    return console_finish(&text, error);
}

bool check_print_controls(const Controls *controls, Error *error) {
    static const char *const NAMES[] = {"table", "result", "expected", "found"};
    if (controls->terms.count == 0)
        return true;
    Output output = {0};
    buffer_add_string(&output.text, "\nControl totals:\n\n");
    bool ok = output_begin_report(&output, &TABLE_FORMAT, NAMES, COUNT_OF(NAMES), error);
    for (size_t i = 0; ok && i < controls->terms.count; i++) {
        const Control *control = controls->terms.items[i];
        Cell cells[COUNT_OF(NAMES)] = {
            cell_of_string(control->table), cell_of_string(control->is_met ? "met" : "NOT MET"),
            cell_of_string(control->expected), cell_of_string(control->found)};
        ok = output_row(&output, cells, error);
    }
    ok = ok && output_end(&output, error);
    output_free(&output);
    return ok;
}
