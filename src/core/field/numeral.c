#include "src/core/field/numeral.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "src/core/base/ascii.h"

/* Any character that is no digit may be the point, which in printf()'s text is the locale's. */
static Numeral parse(const char *text) {
    Numeral numeral = {.negative = *text == '-'};
    bool past_point = false;
    for (text += numeral.negative; *text && *text != 'e'; text++) {
        if (!ascii_is_digit(*text)) {
            past_point = true;
            continue;
        }
        numeral.exponent -= past_point;
        if (numeral.count > 0 || *text != '0')
            numeral.digits[numeral.count++] = *text;
    }
    if (*text)
        numeral.exponent += (int)strtol(text + 1, NULL, 10);
    for (; numeral.count > 0 && numeral.digits[numeral.count - 1] == '0'; numeral.count--)
        numeral.exponent++;
    return numeral.count > 0 ? numeral : (Numeral){.count = 0};
}

Numeral numeral_of(const Value *number) {
    char text[VALUE_TEXT_SIZE];
    value_text(number, text);
    return parse(text);
}

Numeral numeral_rounded(double real, int digits) {
    char text[2 * VALUE_TEXT_SIZE];
    (void)snprintf(text, sizeof text, "%.*e", digits > 0 ? digits - 1 : 0, real);
    return parse(text);
}

bool numerals_are_equal(const Numeral *a, const Numeral *b) {
    return a->count == b->count && a->exponent == b->exponent && a->negative == b->negative &&
           memcmp(a->digits, b->digits, (size_t)a->count) == 0;
}
