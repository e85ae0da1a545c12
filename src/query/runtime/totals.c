/* Exact sums and averages. */
#include "src/core/value/total.h"
#include "src/query/runtime/topics.h"

typedef struct {
    Total total;
    int64_t rows;
    int precision; /* of a sum */
    int scale;     /* of an average */
} Sum;

/* Most amounts have no more places than those before them, and so need no Decimal. */
static bool read_addend(const Call *call, const Total *total, Value *addend, Error *error) {
    Decimal number;
    *addend = scaled_value(0, total->carried.scale);
    if (sqlite3_value_type(call->arguments[0]) == SQLITE_FLOAT &&
        scaled_from_double(sqlite3_value_double(call->arguments[0]), addend->scaled.scale,
                           &addend->scaled.units))
        return true;
    if (!argument_decimal(call, 0, &number, error))
        return false;
    *addend = value_of_decimal(&number);
    return true;
}

/* `rows` is 1 for a row that enters, and -1 for one that leaves. */
static bool change_sum(const Call *call, int rows, Error *error) {
    Sum *sum = sqlite3_aggregate_context(call->context, sizeof *sum);
    Value addend;
    if (!have_memory(sum != NULL, error) || !read_addend(call, &sum->total, &addend, error) ||
        (call->count > 1 && !argument_setting(call, 2, DECIMAL_DIGITS, &sum->scale, error)))
        return false;
    sum->precision = call->variant;
    sum->rows += rows;
    return (rows < 0 ? total_subtract : total_add)(&sum->total, &addend) || OUT_OF_RANGE(error);
}

static bool add_row(const Call *call, Error *error) {
    return change_sum(call, 1, error);
}

static bool remove_row(const Call *call, Error *error) {
    return change_sum(call, -1, error);
}

static void give_sum(sqlite3_context *context) {
    const Sum *sum = sqlite3_aggregate_context(context, 0);
    if (!sum || sum->rows == 0)
        return;
    Decimal number = total_sum(&sum->total);
    Error error;
    if (!result_decimal(context, number, sum->precision, number.scale, &error))
        result_failure(context, &error);
}

static bool result_average(sqlite3_context *context, const Sum *sum, Error *error) {
    Decimal number = total_sum(&sum->total);
    Decimal rows = decimal_from_scaled(sum->rows, 0);
    return (divide_floating(&number, &rows, sum->scale) || OUT_OF_RANGE(error)) &&
           result_decimal(context, number, DECIMAL_DIGITS, sum->scale, error);
}

static void give_average(sqlite3_context *context) {
    const Sum *sum = sqlite3_aggregate_context(context, 0);
    Error error;
    if (sum && sum->rows > 0 && !result_average(context, sum, &error))
        result_failure(context, &error);
}

const Aggregate RUNTIME_TOTALS[] = {
    {{"sum", "n", RETURNS_UNTYPED, FUNCTION_PURE, add_row, MAX_FIELD_DIGITS},
     remove_row,
     give_sum,
     NULL},
    {{"floating_sum", "n", RETURNS_UNTYPED, FUNCTION_PURE, add_row, DECIMAL_DIGITS},
     remove_row,
     give_sum,
     NULL},
    {{"avg", "nii", RETURNS_UNTYPED, FUNCTION_PURE, add_row, 0}, remove_row, give_average, NULL},
    {{0}, NULL, NULL, NULL},
};
