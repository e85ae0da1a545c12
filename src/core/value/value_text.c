#include "src/core/value/value_text.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

_Static_assert((int)MOMENT_TEXT_SIZE <= (int)VALUE_TEXT_SIZE, "there is room for a moment");

/* strtod() follows the same locale as snprintf(). */
static void print_double(double real, DoubleStyle style, char out[VALUE_TEXT_SIZE]) {
    int most = style == DOUBLE_ROUND_TRIP ? DBL_DECIMAL_DIG : DBL_DIG;
    for (int digits = DBL_DIG; digits <= most; digits++)
        if (snprintf(out, VALUE_TEXT_SIZE, "%.*g", digits, real) < 0 || strtod(out, NULL) == real)
            return;
}

static size_t double_text(double real, DoubleStyle style, char out[VALUE_TEXT_SIZE]) {
    static const char DIGITS[] = "0123456789";
    if (__builtin_isinf(real))
        return (size_t)snprintf(out, VALUE_TEXT_SIZE, "%s%s", real < 0 ? "-" : "",
                                style == DOUBLE_AS_SQLITE ? "Inf" : "9e999");
    char printed[VALUE_TEXT_SIZE] = "";
    print_double(real == 0 && style == DOUBLE_AS_SQLITE ? 0 : real, style, printed);

    /* Whatever stands after the whole part and before the places is the locale's point. */
    size_t whole = strspn(printed, "-0123456789");
    const char *rest = printed + whole;
    bool has_places = *rest && *rest != 'e';
    const char *point = has_places ? "." : (style == DOUBLE_AS_SQLITE ? ".0" : "");
    rest += has_places ? strcspn(rest, DIGITS) : 0;
    return (size_t)snprintf(out, VALUE_TEXT_SIZE, "%.*s%s%.32s", (int)min_size(whole, 32), printed,
                            point, rest);
}

size_t value_text(const Value *value, DoubleStyle style, char out[VALUE_TEXT_SIZE]) {
    if (value->kind == VALUE_MOMENT)
        return moment_text(&value->moment, out);
    if (value->kind == VALUE_DOUBLE)
        return double_text(value->real, style, out);
    out[0] = '\0';
    if (!value_is_exact(value))
        return 0;
    Decimal decimal = value_decimal(value);
    return decimal_text(&decimal, out);
}
