/* Floating-point numbers in characters, such as +1.25E-03. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "src/core/base/ascii.h"
#include "src/core/field/draft.h"

typedef struct {
    char mantissa[EDIT_MASK_SIZE + 16]; /* its sign and digits, with room for an exponent */
    size_t length;
    int places, exponent;
    bool past_point, past_e, negative_exponent;
} Reading;

static bool take_character(Reading *reading, char symbol, int c) {
    if (symbol == '+' || symbol == '-') {
        if (c == '-' && reading->past_e)
            reading->negative_exponent = true;
        else if (c == '-')
            reading->mantissa[reading->length++] = '-';
        return c == '+' || c == '-' || c == ' ';
    }
    if (symbol != '9') {
        reading->past_e |= symbol == 'E';
        reading->past_point = true;
        return ascii_upper((char)c) == symbol;
    }
    if (!ascii_is_digit(c))
        return false;
    if (reading->past_e) {
        reading->exponent = reading->exponent * 10 + (c - '0');
    } else {
        reading->mantissa[reading->length++] = (char)c;
        reading->places += reading->past_point;
    }
    return true;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the type is FieldReader */
static void read_external_float(const Field *field, const uint8_t *bytes, char *scratch,
                                Value *value) {
    (void)scratch;
    Reading reading = {.length = 0};
    const uint8_t *at = bytes;
    for (const char *symbol = field->mask; *symbol; symbol++) {
        reading.past_point |= *symbol == 'V';
        if (*symbol != 'V' && !take_character(&reading, *symbol, field->code_page->ascii[*at++])) {
            number_reject(field, bytes, "it does not match the floating-point picture", value);
            return;
        }
    }
    /* Without a point, strtod does not depend on the locale. */
    int exponent = reading.negative_exponent ? -reading.exponent : reading.exponent;
    (void)snprintf(reading.mantissa + reading.length, sizeof reading.mantissa - reading.length,
                   "e%d", exponent - reading.places);
    double real = strtod(reading.mantissa, NULL);
    bool underflows = real == 0 && strspn(reading.mantissa, "-0") < reading.length;
    if (__builtin_isfinite(real) && !underflows)
        *value = (Value){.kind = VALUE_DOUBLE, .real = real == 0 ? 0 : real}; /* never -0 */
    else
        value_set_invalid(value, "the number is out of the range of a double");
}

FieldReader *external_float_reader(const Field *field) {
    (void)field;
    return read_external_float;
}

/* How a mask lays out the number. */
typedef struct {
    int digits, before_point, exponent_digits;
} Shape;

static Shape shape_of(const char *mask) {
    const char *e = strchr(mask, 'E');
    Shape shape = {.exponent_digits = (int)strlen(e + 2)};
    for (const char *at = mask; at < e; at++)
        shape.digits += *at == '9';
    shape.before_point = (int)strspn(mask + (*mask != '9' && strchr("+-", *mask)), "9");
    return shape;
}

/* The mantissa starts with its first significant digit, as IBM's compilers have it. */
bool write_external_float(const Field *field, const Value *value, Draft draft, Error *error) {
    Shape shape = shape_of(field->mask);
    Numeral number = numeral_of(value);
    int power = numeral_length(&number);
    int exponent = number.count > 0 ? power - shape.before_point : 0;
    int limit = (int)power_of_ten(shape.exponent_digits);
    if (number.count > shape.digits)
        return refuse_value(value, error, "has %d significant digits, and the field has %d",
                            number.count, shape.digits);
    if (abs(exponent) >= limit)
        return refuse_value(value, error, "needs the exponent %d, and the field's ends at %d",
                            exponent, limit - 1);
    bool past_e = false;
    for (const char *symbol = field->mask; *symbol; symbol++) {
        char c = *symbol;
        past_e |= c == 'E';
        if (c == '9' && past_e)
            c = (char)('0' + (uint64_t)abs(exponent) / power_of_ten(--shape.exponent_digits) % 10);
        else if (c == '9')
            c = (char)('0' + numeral_digit(&number, --power));
        else if (c == '+' || c == '-')
            c = sign_character(c, past_e ? exponent < 0 : number.negative);
        if (c != 'V')
            *draft.bytes++ = page_byte(field->code_page, c);
    }
    return true;
}
