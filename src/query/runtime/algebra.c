/* Exact functions of several numbers. */
#include "src/query/runtime/scientific.h"
#include "src/query/runtime/topics.h"

static bool is_zero(const Decimal *number) {
    return decimal_significant_digits(number) == 0;
}

/* Drops the fraction of the quotient. */
static bool divide_whole(Decimal *quotient, const Decimal *divisor) {
    Decimal rest = *quotient;
    return decimal_remainder(&rest, divisor) && subtract_decimal(quotient, rest) &&
           decimal_divide(quotient, divisor, 0);
}

static bool whole_quotient(const Call *call, Error *error) {
    Decimal number;
    Decimal divisor;
    if (!argument_decimal(call, 0, &number, error) || !argument_decimal(call, 1, &divisor, error))
        return false;
    if (is_zero(&divisor))
        return DIVISION_BY_ZERO(error);
    return (divide_whole(&number, &divisor) || OUT_OF_RANGE(error)) &&
           result_decimal(call->context, number, MAX_FIELD_DIGITS, 0, error);
}

/* From 0, for a value between the bounds. */
static bool bucket_within(Decimal value, Decimal from, Decimal to, int64_t count, int64_t *bucket) {
    Decimal buckets = decimal_from_scaled(count, 0);
    return subtract_decimal(&value, from) && subtract_decimal(&to, from) &&
           decimal_multiply(&value, &buckets) && divide_whole(&value, &to) &&
           decimal_to_integer(&value, bucket);
}

static bool width_bucket(const Call *call, Error *error) {
    Decimal value;
    Decimal from;
    Decimal to;
    int64_t count;
    if (!argument_decimal(call, 0, &value, error) || !argument_decimal(call, 1, &from, error) ||
        !argument_decimal(call, 2, &to, error) || !argument_whole(call, 3, &count, error))
        return false;
    int direction = decimal_compare(&to, &from);
    if (count < 1 || count >= INT32_MAX || direction == 0)
        return FAIL_STATE(error, "2201G",
                          "WIDTH_BUCKET needs two different bounds, and from 1 to %d buckets",
                          INT32_MAX - 1);
    int64_t bucket = count;
    if (decimal_compare(&from, &value) == direction)
        bucket = -1;
    else if (decimal_compare(&to, &value) == direction &&
             !bucket_within(value, from, to, count, &bucket))
        return OUT_OF_RANGE(error);
    sqlite3_result_int64(call->context, bucket + 1);
    return true;
}

static Scientific raised(Scientific base, int64_t exponent) {
    const Scientific one = scientific_of(decimal_from_unsigned(1), 0);
    Scientific power = one;
    for (int64_t rest = exponent; rest != 0; rest /= 2) {
        if (rest % 2 != 0)
            power = scientific_product(power, base);
        base = scientific_product(base, base);
    }
    return exponent < 0 ? scientific_quotient(one, power) : power;
}

/* As with doubles, a negative power of zero is NULL. */
static bool exact_power(const Call *call, Error *error) {
    enum { SURE_DIGITS = 34 }; /* of a power that was rounded on the way */
    Decimal number;
    int64_t exponent;
    if (!argument_decimal(call, 0, &number, error) || !argument_whole(call, 1, &exponent, error))
        return false;
    if (exponent < -MOST_EXACT_EXPONENT || exponent > MOST_EXACT_EXPONENT)
        return OUT_OF_RANGE(error);
    if (exponent < 0 && is_zero(&number))
        return true;
    Scientific power = raised(scientific_of(number, 0), exponent);
    bool is_exact = decimal_significant_digits(&power.mantissa) <= MAX_FIELD_DIGITS;
    return (scientific_to_decimal(power, is_exact ? MAX_FIELD_DIGITS : SURE_DIGITS, number.scale,
                                  &number) ||
            OUT_OF_RANGE(error)) &&
           result_decimal(call->context, number, DECIMAL_DIGITS, 0, error);
}

const Function RUNTIME_ALGEBRA[] = {
    {"div", "nn", RETURNS_UNTYPED, FUNCTION_PURE, whole_quotient, 0},
    {"width_bucket", "nnni", RETURNS_BIGINT, FUNCTION_PURE, width_bucket, 0},
    {"exact_power", "ni", RETURNS_UNTYPED, FUNCTION_PURE, exact_power, 0},
    {0},
};
