/* A number as its significant digits, which is what every writer of numbers starts from. */
#pragma once

#include "src/core/value/value_text.h"

/* The value is the digits, as a whole number, times 10^exponent. Zero has no digits and no sign. */
typedef struct {
    char digits[VALUE_TEXT_SIZE]; /* characters; neither the first nor the last is a zero */
    int count, exponent;
    bool negative;
} Numeral;

/* Of an exact number, or of a finite double by the fewest digits that read back as it. */
Numeral numeral_of(const Value *number);

/* Of a finite double, rounded to this many digits. */
Numeral numeral_rounded(double real, int digits);

bool numerals_are_equal(const Numeral *a, const Numeral *b);

/* The digit at 10^power. */
static inline unsigned numeral_digit(const Numeral *numeral, int power) {
    int at = numeral->count - 1 - (power - numeral->exponent);
    return at >= 0 && at < numeral->count ? (unsigned)(numeral->digits[at] - '0') : 0;
}

/* The digits before the point; negative if zeros follow the point. */
static inline int numeral_length(const Numeral *numeral) {
    return numeral->count + numeral->exponent;
}
