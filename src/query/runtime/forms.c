/* Numbers to and from the forms in which they travel through SQLite. */
#include "sqlite-ext/sql/sql_value.h"
#include "src/core/value/sort_key.h"
#include "src/query/runtime/topics.h"

bool argument_decimal(const Call *call, int index, Decimal *number, Error *error) {
    sqlite3_value *value = call->arguments[index];
    if (sql_decimal(value, number))
        return true;
    if (sqlite3_value_type(value) == SQLITE_BLOB)
        return FAIL_STATE(error, "22018", "binary data is not a number");
    if (sqlite3_value_numeric_type(value) == SQLITE_FLOAT)
        return OUT_OF_RANGE(error);
    String text;
    return call_string(call, index, &text, error) &&
           FAIL_STATE(error, "22018", "'%.100s' is not a number", text.bytes);
}

bool argument_double(const Call *call, int index, double *real, Error *error) {
    sqlite3_value *value = call->arguments[index];
    int type = sqlite3_value_type(value);
    Decimal number;
    if (type != SQLITE_INTEGER && type != SQLITE_FLOAT) {
        if (argument_decimal(call, index, &number, error)) {
            *real = decimal_to_double(&number);
            return true;
        }
        if (sqlite3_value_numeric_type(value) != SQLITE_FLOAT) /* as 1e300 is */
            return false;
    }
    *real = sqlite3_value_double(value);
    return __builtin_isfinite(*real) || OUT_OF_RANGE(error);
}

bool argument_whole(const Call *call, int index, int64_t *whole, Error *error) {
    if (sqlite3_value_type(call->arguments[index]) == SQLITE_INTEGER) {
        *whole = sqlite3_value_int64(call->arguments[index]);
        return true;
    }
    Decimal number;
    if (!argument_decimal(call, index, &number, error))
        return false;
    decimal_truncate(&number, 0);
    return decimal_to_integer(&number, whole) || OUT_OF_RANGE(error);
}

bool argument_setting(const Call *call, int index, int most, int *setting, Error *error) {
    int64_t whole;
    if (!argument_whole(call, index, &whole, error))
        return false;
    *setting = (int)whole;
    return (whole >= 0 && whole <= most) ||
           FAIL_STATE(error, "22023", "argument %d must be from 0 to %d", index + 1, most);
}

bool fits_digits(const Decimal *number, int digits) {
    Decimal fraction = *number; /* the same digits, with `digits` of them after the point */
    fraction.scale = (uint8_t)digits;
    fraction.negative = false;
    Decimal one = decimal_from_unsigned(1);
    return decimal_compare(&fraction, &one) < 0;
}

void result_sort_key(sqlite3_context *context, const Decimal *number) {
    uint8_t key[SORT_KEY_SIZE];
    sqlite3_result_blob(context, key, (int)sort_key_write(number, key), SQLITE_TRANSIENT);
}

static bool result_narrow(sqlite3_context *context, Decimal number, Error *error) {
    if (decimal_significant_digits(&number) > DOUBLE_EXACT_DIGITS)
        return OUT_OF_RANGE(error);
    int64_t units;
    if (!decimal_units(&number, &units))
        sqlite3_result_double(context, decimal_to_double(&number));
    else if (number.scale > 0)
        sqlite3_result_double(context, scaled_to_double(units, number.scale));
    else
        sqlite3_result_int64(context, units);
    return true;
}

bool result_decimal(sqlite3_context *context, Decimal number, int precision, int scale,
                    Error *error) {
    if (precision > MAX_FIELD_DIGITS)
        limit_significant_digits(&number);
    else if (!decimal_rescale(&number, scale))
        return OUT_OF_RANGE(error);
    if (!fits_digits(&number, MAX_FIELD_DIGITS))
        return OUT_OF_RANGE(error);
    int64_t whole;
    if (precision > DOUBLE_EXACT_DIGITS)
        result_sort_key(context, &number);
    else if (precision > 0)
        return result_narrow(context, number, error);
    else if (decimal_to_integer(&number, &whole))
        sqlite3_result_int64(context, whole);
    else
        return OUT_OF_RANGE(error);
    return true;
}
