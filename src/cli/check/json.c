/* The findings of `check` for scripts. A part that is JSON already goes in as a CELL_NUMBER, which
 * is written as it is. */
#include <inttypes.h>

#include "src/cli/check/check.h"

static const char *const COLUMN_KEYS[] = {"table",  "column",      "field",   "rows", "values",
                                          "blanks", "unreadable",  "min",     "max",  "total",
                                          "years",  "window_edge", "examples"};
static const char *const EXAMPLE_KEYS[] = {"file", "record", "offset", "size", "raw", "reason"};

bool check_begin_json(Output *output, Error *error) {
    return output_begin_report(output, &JSON_FORMAT, COLUMN_KEYS, COUNT_OF(COLUMN_KEYS), error);
}

static bool add_example(Output *array, const Example *example, Error *error) {
    CountText counts[3];
    Buffer hex = {0};
    example_add_hex(&hex, example);
    Cell cells[COUNT_OF(EXAMPLE_KEYS)] = {
        cell_of_string(example->file),
        count_cell(example->record, counts[0]),
        count_cell((int64_t)example->offset, counts[1]),
        count_cell((int64_t)example->length, counts[2]),
        cell_of_string(buffer_string(&hex)),
        cell_of_string(example->reason),
    };
    bool ok = buffer_ok(&hex, error) && JSON_FORMAT.row(array, cells, error);
    array->row_count++;
    buffer_free(&hex);
    return ok;
}

/* Leaves them in array->text, unprinted. */
static bool spell_examples(Output *array, const Statistics *statistics, Error *error) {
    bool ok = output_begin_report(array, &JSON_FORMAT, EXAMPLE_KEYS, COUNT_OF(EXAMPLE_KEYS), error);
    for (size_t i = 0; ok && i < statistics->example_count; i++)
        ok = add_example(array, &statistics->examples[i], error);
    buffer_add_char(&array->text, ']');
    return ok && buffer_ok(&array->text, error);
}

static bool spell_years(Buffer *out, const int64_t *years, Error *error) {
    buffer_add_string(out, years ? "{" : "null");
    for (int year = FIRST_YEAR; years && year <= LAST_YEAR; year++)
        if (years[year] > 0)
            buffer_printf(out, "%s\"%d\": %" PRId64, out->length > 1 ? ", " : "", year,
                          years[year]);
    buffer_add_string(out, years ? "}" : "");
    return buffer_ok(out, error);
}

static bool print_column(Output *output, const CheckedTable *table, const Statistics *statistics,
                         Error *error) {
    Figures figures;
    Buffer years = {0};
    Output examples = {0};
    bool ok = figures_of(statistics, &figures, error) &&
              spell_years(&years, statistics->years, error) &&
              spell_examples(&examples, statistics, error);
    CountText counts[5];
    Cell cells[COUNT_OF(COLUMN_KEYS)] = {
        cell_of_string(table->source->name),
        cell_of_string(statistics->column->name),
        cell_of_string(statistics->column->cobol_name),
        count_cell(table->row_count, counts[0]),
        count_cell(statistics->values, counts[1]),
        count_cell(statistics_blanks(statistics), counts[2]),
        count_cell(statistics->unreadable, counts[3]),
        figures.least,
        figures.greatest,
        figures.total,
        {CELL_NUMBER, years.bytes, years.length},
        count_cell(statistics_window_crowd(statistics), counts[4]),
        {CELL_NUMBER, examples.text.bytes, examples.text.length},
    };
    ok = ok && output_row(output, cells, error);
    output_free(&examples);
    buffer_free(&years);
    figures_free(&figures);
    return ok;
}

bool check_print_json(Output *output, const CheckedTable *table, Error *error) {
    for (size_t i = 0; i < table->column_count; i++)
        if (!print_column(output, table, &table->columns[i], error))
            return false;
    return true;
}
