/* Decimals to and from text. */
#include <string.h>

#include "src/core/base/ascii.h"
#include "src/core/value/decimal.h"
#include "src/core/value/limbs.h"

enum { MAX_EXPONENT = 9999 };

/* Reads digits with at most one point among them. False if there are none, or too many. */
static bool parse_digits(const char *text, size_t length, Decimal *whole, int64_t *places) {
    bool has_point = false;
    for (size_t i = 0; i < length; i++) {
        if (text[i] == '.' && !has_point)
            has_point = true;
        else if (ascii_is_digit(text[i]) && decimal_append(whole, 10, (uint32_t)(text[i] - '0')))
            *places += has_point;
        else
            return false;
    }
    return length > (has_point ? 1U : 0U);
}

static bool parse_exponent(const char *text, size_t length, int64_t *exponent) {
    return parse_integer(text, length, exponent) && *exponent >= -MAX_EXPONENT &&
           *exponent <= MAX_EXPONENT;
}

bool decimal_parse(const char *text, size_t length, Decimal *decimal) {
    trim_span(&text, &length);
    if (length == 0)
        return false;
    size_t start = text[0] == '-' || text[0] == '+';
    size_t end = start;
    while (end < length && ascii_lower(text[end]) != 'e')
        end++;

    Decimal result = {0};
    int64_t places = 0;
    int64_t exponent = 0;
    if (!parse_digits(text + start, end - start, &result, &places) ||
        (end < length && !parse_exponent(text + end + 1, length - end - 1, &exponent)))
        return false;
    for (places -= exponent; places < 0; places++)
        if (!decimal_append(&result, 10, 0))
            return false;
    if (places > DECIMAL_DIGITS)
        return false;
    result.scale = (uint8_t)places;
    decimal_set_negative(&result, text[0] == '-');
    *decimal = result;
    return true;
}

size_t decimal_text(const Decimal *decimal, char out[DECIMAL_TEXT_SIZE]) {
    char digits[DECIMAL_DIGITS + 1]; /* one more, for the 0 before the point */
    memset(digits, '0', sizeof digits);
    size_t first = sizeof digits;
    for (size_t i = 0, used = limbs_used(decimal->limbs, DECIMAL_LIMBS); i < used; i++) {
        first = sizeof digits - i * LIMB_DIGITS;
        for (uint32_t limb = decimal->limbs[i]; limb > 0; limb /= 10)
            digits[--first] = (char)('0' + limb % 10);
    }

    size_t point = sizeof digits - decimal->scale;
    size_t length = 0;
    if (decimal->negative)
        out[length++] = '-';
    for (size_t i = min_size(first, point - 1); i < sizeof digits; i++) {
        if (i == point)
            out[length++] = '.';
        out[length++] = digits[i];
    }
    out[length] = '\0';
    return length;
}
