/* Floating decimals: see bind/types.h. */
#include "src/query/runtime/topics.h"

enum { QUOTIENT_DIGITS = 16, GROUP_DIGITS = 4 };

/* Where a number starts: as 0.DIGITS times 10^exponent, and as its first group of four digits. */
typedef struct {
    int exponent;
    int group_place, group;
} Magnitude;

static Magnitude magnitude_of(const Decimal *number) {
    if (decimal_significant_digits(number) == 0)
        return (Magnitude){0};
    Decimal units = *number;
    units.scale = 0;
    units.negative = false;
    char digits[DECIMAL_TEXT_SIZE];
    int length = (int)decimal_text(&units, digits);
    Magnitude size = {.exponent = length - number->scale};
    const int bias = GROUP_DIGITS * DECIMAL_DIGITS; /* so that the division rounds down */
    size.group_place = (size.exponent - 1 + bias) / GROUP_DIGITS - DECIMAL_DIGITS;
    for (int i = 0; i < size.exponent - size.group_place * GROUP_DIGITS; i++)
        size.group = size.group * 10 + (i < length ? digits[i] - '0' : 0);
    return size;
}

static int most(int a, int b) {
    return a > b ? a : b;
}

/* PostgreSQL reckons the size of a quotient in groups of four digits. Doing the same gives the same
 * last digit, and so the same cents when a quotient is multiplied and rounded. */
bool divide_floating(Decimal *quotient, const Decimal *divisor, int fewest_places) {
    Magnitude top = magnitude_of(quotient);
    Magnitude bottom = magnitude_of(divisor);
    int groups = top.group_place - bottom.group_place - (top.group <= bottom.group);
    int places = most(most(QUOTIENT_DIGITS - groups * GROUP_DIGITS, fewest_places),
                      most(quotient->scale, divisor->scale));
    int room = most(MAX_FIELD_DIGITS - (top.exponent - bottom.exponent + 1), 0);
    places = places < room ? places : room;
    return places < DECIMAL_DIGITS && decimal_divide(quotient, divisor, places);
}

void limit_significant_digits(Decimal *number) {
    int room = most(MAX_FIELD_DIGITS - magnitude_of(number).exponent, 0);
    if (number->scale > room)
        (void)decimal_rescale(number, room); /* fewer places always fit */
}

void pad_places(Decimal *number, int places) {
    Decimal padded = *number;
    if (places > number->scale && decimal_rescale(&padded, places) &&
        fits_digits(&padded, MAX_FIELD_DIGITS))
        *number = padded;
    else if (places > number->scale)
        pad_places(number, places - 1);
}
