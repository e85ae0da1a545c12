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

/* Eight digits are worked on at once, as the bytes of a word whose lowest is the first. */
enum { WORD_DIGITS = 8, WORD_LIMIT = 100000000 };

/* Splits into fours, pairs and digits. Each product and shift is a division by 100 or 10. */
static inline uint64_t word_of_digits(uint32_t number) {
    uint64_t fours = number / 10000 | (uint64_t)(number % 10000) << 32;
    uint64_t high = fours * 10486 >> 20 & UINT64_C(0x0000007F0000007F);
    uint64_t pairs = high | (fours - 100 * high) << 16;
    high = pairs * 103 >> 10 & UINT64_C(0x000F000F000F000F);
    return high | (pairs - 10 * high) << 8;
}

/* Writes the digits from `first` up to `end`, and may spoil eight bytes in all. */
static inline char *write_digits(char *out, uint64_t word, int first, int end) {
    word = word >> 8 * first | UINT64_C(0x3030303030303030);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    memcpy(out, &word, sizeof word);
    return out + (end - first);
}

/* Leaves out leading zeros, but for the last before `end`. */
static inline char *write_leading_digits(char *out, uint64_t word, int end) {
    return write_digits(out, word, __builtin_ctzll(word | UINT64_C(1) << 8 * (end - 1)) / 8, end);
}

/* For what stands before the last eight digits of a 64-bit number. */
static char *write_high_digits(char *out, uint64_t number) {
    uint64_t word = word_of_digits((uint32_t)(number % WORD_LIMIT));
    if (number < WORD_LIMIT)
        return write_leading_digits(out, word, WORD_DIGITS);
    out = write_leading_digits(out, word_of_digits((uint32_t)(number / WORD_LIMIT)), WORD_DIGITS);
    return write_digits(out, word, 0, WORD_DIGITS);
}

size_t scaled_text(int64_t units, int scale, char out[VALUE_TEXT_SIZE]) {
    if (scale >= WORD_DIGITS) {
        Decimal decimal = decimal_from_scaled(units, scale);
        return decimal_text(&decimal, out);
    }
    uint64_t magnitude = units < 0 ? 0 - (uint64_t)units : (uint64_t)units;
    uint64_t word = word_of_digits((uint32_t)(magnitude % WORD_LIMIT));
    int point = WORD_DIGITS - scale;
    *out = '-';
    char *end = out + (units < 0);
    end = magnitude < WORD_LIMIT
              ? write_leading_digits(end, word, point)
              : write_digits(write_high_digits(end, magnitude / WORD_LIMIT), word, 0, point);
    if (scale > 0) {
        *end = '.';
        end = write_digits(end + 1, word, point, WORD_DIGITS);
    }
    *end = '\0';
    return (size_t)(end - out);
}

size_t value_text(const Value *value, char out[VALUE_TEXT_SIZE]) {
    if (value->kind == VALUE_SCALED)
        return scaled_text(value->scaled.units, value->scaled.scale, out);
    if (value->kind == VALUE_MOMENT)
        return moment_text(&value->moment, out);
    if (value->kind == VALUE_DOUBLE)
        return double_text(value->real, out);
    out[0] = '\0';
    return value->kind == VALUE_WIDE ? decimal_text(&value->wide, out) : 0;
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
