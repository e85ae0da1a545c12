/* Numbers to and from the forms in which they travel.
 *
 * A key is a byte for the sign and, unless the number is zero, the biased exponent of 0.DIGITS and
 * then those digits, two to a byte, without the zeros at their end. In a negative key these bytes
 * are inverted and followed by KEY_END, so that -1.2 sorts after -1.23. */
#include <math.h>

#include "sqlite-ext/sql/sql_value.h"
#include "src/query/runtime/topics.h"

enum { KEY_NEGATIVE = 1, KEY_ZERO, KEY_POSITIVE, KEY_END = 0xFF };
enum { EXPONENT_BIAS = 128, KEY_SIZE = 3 + (DECIMAL_DIGITS + 1) / 2 };

static size_t write_key(const Decimal *number, uint8_t key[KEY_SIZE]) {
    int significant = decimal_significant_digits(number);
    if (significant == 0) {
        key[0] = KEY_ZERO;
        return 1;
    }
    Decimal units = *number;
    units.scale = 0;
    units.negative = false;
    char digits[DECIMAL_TEXT_SIZE];
    int exponent = (int)decimal_text(&units, digits) - number->scale;
    digits[significant] = '0';

    int flip = number->negative ? 0xFF : 0;
    size_t size = 0;
    key[size++] = number->negative ? KEY_NEGATIVE : KEY_POSITIVE;
    key[size++] = (uint8_t)((exponent + EXPONENT_BIAS) ^ flip);
    for (int i = 0; i < significant; i += 2)
        key[size++] = (uint8_t)((1 + (digits[i] - '0') * 10 + (digits[i + 1] - '0')) ^ flip);
    if (number->negative)
        key[size++] = KEY_END;
    return size;
}

static bool read_key(const uint8_t *key, size_t size, Decimal *number) {
    *number = (Decimal){0};
    if (size < 3 || size > KEY_SIZE)
        return size == 1 && key[0] == KEY_ZERO;
    bool negative = key[0] == KEY_NEGATIVE;
    if (negative ? key[--size] != KEY_END : key[0] != KEY_POSITIVE)
        return false;

    int flip = negative ? 0xFF : 0;
    int scale = EXPONENT_BIAS - (key[1] ^ flip);
    for (size_t i = 2; i < size; i++) {
        uint32_t pair = (uint32_t)(key[i] ^ flip) - 1;
        bool padded = i == size - 1 && pair % 10 == 0;
        if (pair > 99 || !decimal_append(number, padded ? 10 : 100, padded ? pair / 10 : pair))
            return false;
        scale += padded ? 1 : 2;
    }
    for (; scale < 0; scale++)
        if (!decimal_append(number, 10, 0))
            return false;
    number->scale = (uint8_t)scale;
    decimal_set_negative(number, negative);
    return scale <= DECIMAL_DIGITS;
}

/* Finds the short decimal whose nearest double this is, without the cost of printing it. */
static bool read_narrow(double real, Decimal *number) {
    double power = 1;
    for (int scale = 0; scale <= DOUBLE_EXACT_DIGITS && fabs(real * power) < 1e15; scale++) {
        int64_t units = (int64_t)(real * power + copysign(0.5, real));
        if (scaled_to_double(units, scale) == real) {
            *number = decimal_from_scaled(units, scale);
            return true;
        }
        power *= 10;
    }
    return false;
}

bool runtime_decimal(sqlite3_value *value, Decimal *decimal) {
    int type = sqlite3_value_type(value);
    if (type == SQLITE_BLOB) {
        const uint8_t *key = sqlite3_value_blob(value);
        return key && read_key(key, (size_t)sqlite3_value_bytes(value), decimal);
    }
    return (type == SQLITE_FLOAT && read_narrow(sqlite3_value_double(value), decimal)) ||
           sql_decimal(value, decimal);
}

bool argument_decimal(const Call *call, int index, Decimal *number, Error *error) {
    sqlite3_value *value = call->arguments[index];
    if (runtime_decimal(value, number))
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

void result_key(sqlite3_context *context, const Decimal *number) {
    uint8_t key[KEY_SIZE];
    sqlite3_result_blob(context, key, (int)write_key(number, key), SQLITE_TRANSIENT);
}

static bool result_narrow(sqlite3_context *context, Decimal number, Error *error) {
    if (decimal_significant_digits(&number) > DOUBLE_EXACT_DIGITS)
        return OUT_OF_RANGE(error);
    Decimal digits = number;
    digits.scale = 0;
    int64_t units;
    if (!decimal_to_integer(&digits, &units))
        sqlite3_result_double(context, decimal_to_double(&number));
    else if (number.scale > 0)
        sqlite3_result_double(context, scaled_to_double(units, number.scale));
    else
        sqlite3_result_int64(context, units);
    return true;
}

bool result_decimal(sqlite3_context *context, Decimal number, int precision, int scale,
                    Error *error) {
    if (!decimal_rescale(&number, scale) || !fits_digits(&number, MAX_FIELD_DIGITS))
        return OUT_OF_RANGE(error);
    int64_t whole;
    if (precision > DOUBLE_EXACT_DIGITS)
        result_key(context, &number);
    else if (precision > 0)
        return result_narrow(context, number, error);
    else if (decimal_to_integer(&number, &whole))
        sqlite3_result_int64(context, whole);
    else
        return OUT_OF_RANGE(error);
    return true;
}
