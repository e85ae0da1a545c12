/* Exact comparison and totals, for numbers in any of the three forms that a column may give.
 *
 *     SELECT cobol_sum(amount) FROM orders WHERE cobol_cmp(amount, '1234567890123456.78') > 0;
 */
#include "sqlite-ext/functions/topics.h"
#include "sqlite-ext/sql/sql_value.h"
#include "src/core/value/total.h"

static bool read_number(const Call *call, int index, Decimal *number, Error *error) {
    sqlite3_value *argument = call->arguments[index];
    if (sqlite3_value_type(argument) == SQLITE_BLOB)
        return FAIL(error, STATUS_BAD_OPTION,
                    "argument %d is a BLOB, not a number; cobol_decode() reads stored bytes",
                    index + 1);
    if (sql_decimal(argument, number))
        return true;
    const char *text = call_text(call, index, error);
    return text && FAIL(error, STATUS_BAD_OPTION,
                        "argument %d is '%.100s', which is not a number of at most %d digits",
                        index + 1, text, DECIMAL_DIGITS);
}

static bool compare(const Call *call, Error *error) {
    Decimal a;
    Decimal b;
    if (!read_number(call, 0, &a, error) || !read_number(call, 1, &b, error))
        return false;
    sqlite3_result_int(call->context, decimal_compare(&a, &b));
    return true;
}

/* Counting by scale lets a window forget the places of the rows that have left it. */
typedef struct {
    Total total;
    int64_t rows_of_scale[DECIMAL_DIGITS + 1];
    int places; /* that the column declares, if known */
} Sum;

/* `rows` is 1 for a row that enters, and -1 for one that leaves. */
static bool change_sum(const Call *call, int rows, Error *error) {
    Sum *sum = sqlite3_aggregate_context(call->context, sizeof *sum);
    Decimal number;
    if (!have_memory(sum != NULL, error) || !read_number(call, 0, &number, error))
        return false;
    Value addend = value_of_decimal(&number);
    if (!(rows < 0 ? total_subtract : total_add)(&sum->total, &addend))
        return FAIL(error, STATUS_REFUSED, "the total has more than %d digits", DECIMAL_DIGITS);
    sum->rows_of_scale[number.scale] += rows;
    int places = sql_declared_places(call->arguments[0]);
    if (places > sum->places)
        sum->places = places;
    return true;
}

static bool add_row(const Call *call, Error *error) {
    return change_sum(call, 1, error);
}

static bool remove_row(const Call *call, Error *error) {
    return change_sum(call, -1, error);
}

static void give_sum(sqlite3_context *context) {
    const Sum *sum = sqlite3_aggregate_context(context, 0);
    int scale = sum ? DECIMAL_DIGITS : -1;
    while (scale >= 0 && sum->rows_of_scale[scale] == 0)
        scale--;
    if (scale < 0)
        return;
    /* Only zeros come or go, since no row that is in the total has more places. */
    Decimal total = total_sum(&sum->total);
    (void)decimal_rescale(&total, scale > sum->places ? scale : sum->places);
    char text[DECIMAL_TEXT_SIZE];
    sqlite3_result_text(context, text, (int)decimal_text(&total, text), SQLITE_TRANSIENT);
}

const Function DECIMAL_FUNCTIONS[] = {
    {"cobol_cmp", "vv", RETURNS_INTEGER, FUNCTION_PURE, compare, 0},
    {0},
};

const Aggregate DECIMAL_AGGREGATES[] = {
    {{"cobol_sum", "n", RETURNS_UNTYPED, FUNCTION_PURE, add_row, 0}, remove_row, give_sum, NULL},
    {.function = {0}},
};
