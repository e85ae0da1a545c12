/* Exact sums and averages. */
#include "src/query/runtime/topics.h"

typedef struct {
    Decimal sum;
    int64_t rows;
    int scale; /* of an average */
} Total;

/* `rows` is 1 for a row that enters, and -1 for one that leaves. */
static bool change_total(const Call *call, int rows, Error *error) {
    Total *total = sqlite3_aggregate_context(call->context, sizeof *total);
    Decimal number;
    if (!have_memory(total != NULL, error) || !argument_decimal(call, 0, &number, error) ||
        (call->count > 1 && !argument_setting(call, 1, DECIMAL_DIGITS, &total->scale, error)))
        return false;
    if (rows < 0)
        decimal_set_negative(&number, !number.negative);
    total->rows += rows;
    return decimal_add(&total->sum, &number) || OUT_OF_RANGE(error);
}

static bool add_row(const Call *call, Error *error) {
    return change_total(call, 1, error);
}

static bool remove_row(const Call *call, Error *error) {
    return change_total(call, -1, error);
}

static void give_sum(sqlite3_context *context) {
    const Total *total = sqlite3_aggregate_context(context, 0);
    Error error;
    if (total && total->rows > 0 &&
        !result_decimal(context, total->sum, MAX_FIELD_DIGITS, total->sum.scale, &error))
        result_failure(context, &error);
}

static bool result_average(sqlite3_context *context, Total total, Error *error) {
    Decimal rows = decimal_from_scaled(total.rows, 0);
    return (decimal_divide(&total.sum, &rows, total.scale) || OUT_OF_RANGE(error)) &&
           result_decimal(context, total.sum, MAX_FIELD_DIGITS, total.scale, error);
}

static void give_average(sqlite3_context *context) {
    const Total *total = sqlite3_aggregate_context(context, 0);
    Error error;
    if (total && total->rows > 0 && !result_average(context, *total, &error))
        result_failure(context, &error);
}

const Aggregate RUNTIME_TOTALS[] = {
    {{"odbc_sum", 1, 1, FUNCTION_PURE, add_row, 0}, remove_row, give_sum},
    {{"odbc_avg", 2, 2, FUNCTION_PURE, add_row, 0}, remove_row, give_average},
    {{0}, NULL, NULL},
};
