#include "src/core/value/value_text.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "src/core/base/ascii.h"

_Static_assert((int)MOMENT_TEXT_SIZE <= (int)VALUE_TEXT_SIZE, "there is room for a moment");

/* strtod() follows the same locale as snprintf(). Where fewer than 15 digits would do, the rest are
 * zeros that %g drops, unless the number is subnormal. */
static void print_shortest(double real, char out[VALUE_TEXT_SIZE]) {
    for (int digits = fabs(real) < DBL_MIN ? 1 : DBL_DIG; digits <= DBL_DECIMAL_DIG; digits++)
        if (snprintf(out, VALUE_TEXT_SIZE, "%.*g", digits, real) < 0 || strtod(out, NULL) == real)
            return;
}

static size_t double_text(double real, char out[VALUE_TEXT_SIZE]) {
    static const char DIGITS[] = "0123456789";
    if (__builtin_isinf(real))
        return (size_t)snprintf(out, VALUE_TEXT_SIZE, "%s9e999", real < 0 ? "-" : "");
    char printed[VALUE_TEXT_SIZE] = "";
    print_shortest(real, printed);

    /* Whatever stands after the whole part and before the places is the locale's point. */
    size_t whole = strspn(printed, "-0123456789");
    const char *rest = printed + whole;
    bool has_places = *rest && *rest != 'e';
    rest += has_places ? strcspn(rest, DIGITS) : 0;
    return (size_t)snprintf(out, VALUE_TEXT_SIZE, "%.*s%s%.32s", (int)min_size(whole, 32), printed,
                            has_places ? "." : "", rest);
}

size_t value_text(const Value *value, char out[VALUE_TEXT_SIZE]) {
    if (value->kind == VALUE_MOMENT)
        return moment_text(&value->moment, out);
    if (value->kind == VALUE_DOUBLE)
        return double_text(value->real, out);
    out[0] = '\0';
    if (!value_is_exact(value))
        return 0;
    Decimal decimal = value_decimal(value);
    return decimal_text(&decimal, out);
}

/* The leading digits of a numeral, more than a double has, and the power of ten of the last. */
typedef struct {
    char digits[DECIMAL_DIGITS + 1];
    size_t count;
    int64_t exponent;
} Significand;

/* Gives how many characters it took; none unless there is a digit. */
static size_t read_significand(const char *text, size_t length, Significand *s) {
    bool has_point = false;
    size_t at = 0;
    for (; at < length && (ascii_is_digit(text[at]) || (text[at] == '.' && !has_point)); at++) {
        if (text[at] == '.') {
            has_point = true;
            continue;
        }
        s->exponent -= has_point;
        if (s->count == DECIMAL_DIGITS)
            s->exponent++;
        else if (s->count || text[at] != '0')
            s->digits[s->count++] = text[at];
    }
    return at > (size_t)has_point ? at : 0;
}

/* strtod() is given no point, which would have to be the locale's. */
static bool double_parse(const char *text, size_t length, double *real) {
    trim_span(&text, &length);
    size_t start = length && (text[0] == '-' || text[0] == '+');
    Significand significand = {0};
    size_t end = start + read_significand(text + start, length - start, &significand);
    int64_t exponent = 0;
    if (end == start ||
        (end < length && (ascii_lower(text[end]) != 'e' ||
                          !parse_integer(text + end + 1, length - end - 1, &exponent))))
        return false;
    char plain[2 * DECIMAL_TEXT_SIZE];
    snprintf(plain, sizeof plain, "%s0%se%.0f", text[0] == '-' ? "-" : "", significand.digits,
             (double)exponent + (double)significand.exponent);
    *real = strtod(plain, NULL);
    return true;
}

bool number_parse(const char *text, size_t length, Value *number) {
    bool is_exact = decimal_parse(text, length, &number->wide);
    number->kind = is_exact ? VALUE_WIDE : VALUE_DOUBLE;
    return is_exact || double_parse(text, length, &number->real);
}
