/* Percentiles and the mode: the values are kept, and sorted once. */
#include <stdlib.h>

#include "src/core/value/sort_key.h"
#include "src/query/runtime/cells.h"

typedef struct {
    Arena arena;
    Buffer cells; /* of Cell */
    size_t count, sorted_count;
    Decimal fraction;
} Distribution;

static bool read_fraction(const Call *call, Distribution *values, Error *error) {
    Decimal fraction;
    const Decimal one = decimal_from_unsigned(1);
    if (!argument_decimal(call, 2, &fraction, error))
        return false;
    if (fraction.negative || decimal_compare(&fraction, &one) > 0)
        return FAIL_STATE(error, "22003",
                          "a percentile must be from 0 to 1, as 0.5 for the median");
    if (values->count > 0 && decimal_compare(&fraction, &values->fraction) != 0)
        return FAIL_STATE(error, "42000", "a percentile must be the same for all rows of a group");
    values->fraction = fraction;
    return true;
}

static bool add_row(const Call *call, Error *error) {
    Distribution *values = sqlite3_aggregate_context(call->context, sizeof *values);
    Cell cell;
    if (!have_memory(values != NULL, error) ||
        (call->count > 2 && !read_fraction(call, values, error)) ||
        !argument_cell(call, 0, &values->arena, &cell, error))
        return false;
    cell.order = sqlite3_value_int(call->arguments[1]);
    buffer_add(&values->cells, &cell, sizeof cell);
    values->count = values->cells.length / sizeof cell;
    return buffer_ok(&values->cells, error);
}

static int compare_cells(const void *a, const void *b) {
    return cell_compare(a, b);
}

/* Splits `count` times the fraction into its whole part and the rest. */
static bool locate(Decimal fraction, size_t count, size_t *whole, Decimal *rest, Error *error) {
    Decimal times = decimal_from_unsigned(count);
    if (!decimal_multiply(&fraction, &times))
        return OUT_OF_RANGE(error);
    *rest = fraction;
    decimal_truncate(&fraction, 0);
    int64_t index;
    if (!decimal_to_integer(&fraction, &index) || !subtract_decimal(rest, fraction))
        return OUT_OF_RANGE(error);
    *whole = (size_t)index;
    return true;
}

static bool result_discrete(sqlite3_context *context, const Distribution *values, const Cell *cells,
                            Error *error) {
    size_t passed;
    Decimal rest;
    if (!locate(values->fraction, values->count, &passed, &rest, error))
        return false;
    bool is_reached = passed > 0 && decimal_significant_digits(&rest) == 0;
    result_cell(context, &cells[passed - is_reached]);
    return true;
}

static bool cell_decimal(const Cell *cell, Decimal *number) {
    return cell->type == SQLITE_BLOB &&
           sort_key_read((const uint8_t *)cell->string.bytes, cell->string.length, number);
}

static bool interpolate(const Cell *pair, Decimal share, Decimal *number) {
    Decimal step;
    if (!cell_decimal(&pair[0], number) || !cell_decimal(&pair[1], &step) ||
        !subtract_decimal(&step, *number))
        return false;
    limit_significant_digits(&share);
    return decimal_multiply(&step, &share) && decimal_add(number, &step);
}

/* The values are doubles, or floating decimals. */
static bool result_continuous(sqlite3_context *context, const Distribution *values,
                              const Cell *cells, Error *error) {
    size_t index;
    Decimal share;
    if (!locate(values->fraction, values->count - 1, &index, &share, error))
        return false;
    const Cell *pair = &cells[index];
    if (decimal_significant_digits(&share) == 0) {
        result_cell(context, pair);
        return true;
    }
    if (pair[0].type == SQLITE_FLOAT && pair[1].type == SQLITE_FLOAT) {
        double real = pair[0].real + decimal_to_double(&share) * (pair[1].real - pair[0].real);
        sqlite3_result_double(context, real);
        return __builtin_isfinite(real) || OUT_OF_RANGE(error);
    }
    Decimal number;
    return (interpolate(pair, share, &number) || OUT_OF_RANGE(error)) &&
           result_decimal(context, number, DECIMAL_DIGITS, 0, error);
}

/* The first of the longest runs. */
static const Cell *most_frequent(const Cell *cells, size_t count) {
    const Cell *best = cells;
    size_t longest = 0;
    for (size_t start = 0, end = 0; start < count; start = end) {
        do
            end++;
        while (end < count && cell_compare(&cells[start], &cells[end]) == 0);
        if (end - start > longest) {
            best = &cells[start];
            longest = end - start;
        }
    }
    return best;
}

enum { CONTINUOUS, DISCRETE, MODE };

static void give(sqlite3_context *context) {
    Distribution *values = sqlite3_aggregate_context(context, 0);
    if (!values || values->count == 0)
        return;
    Cell *cells = (void *)values->cells.bytes;
    if (values->sorted_count < values->count)
        qsort(cells, values->count, sizeof *cells, compare_cells);
    values->sorted_count = values->count;
    int variant = function_variant(context);
    Error error;
    if (variant == MODE)
        result_cell(context, most_frequent(cells, values->count));
    else if (!(variant == DISCRETE ? result_discrete : result_continuous)(context, values, cells,
                                                                          &error))
        result_failure(context, &error);
}

static void release(void *state) {
    Distribution *values = state;
    buffer_free(&values->cells);
    arena_free(&values->arena);
}

#define OF_SORTED(name, arguments, variant)                                                        \
    { {name, arguments, RETURNS_UNTYPED, FUNCTION_PURE, add_row, variant}, NULL, give, release }

const Aggregate RUNTIME_PERCENTILES[] = {
    OF_SORTED("percentile_cont", "nin", CONTINUOUS),
    OF_SORTED("percentile_disc", "ain", DISCRETE),
    OF_SORTED("mode", "ai", MODE),
    {.function = {0}},
};
