/* Floating-point numbers: IBM's hexadecimal form, and IEEE 754 in either byte order. */
#include <float.h>
#include <math.h>
#include <string.h>

#include "src/core/base/bytes.h"
#include "src/core/field/draft.h"

enum { HEX_EXPONENT_BIAS = 64 };

/* The first byte has the sign and a power of 16; the rest is a fraction. */
static double hex_float(const uint8_t *bytes, size_t size) {
    uint64_t fraction = big_endian(bytes + 1, size - 1);
    int exponent = 4 * ((bytes[0] & 0x7F) - HEX_EXPONENT_BIAS) - 8 * ((int)size - 1);
    double magnitude = ldexp((double)fraction, exponent);
    return bytes[0] & 0x80 ? -magnitude : magnitude;
}

static double ieee_float(uint64_t bits, size_t size) {
    if (size == sizeof(float)) {
        uint32_t narrow_bits = (uint32_t)bits;
        float narrow;
        memcpy(&narrow, &narrow_bits, sizeof narrow);
        return (double)narrow;
    }
    double real;
    memcpy(&real, &bits, sizeof real);
    return real;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the type is FieldReader */
static void read_float(const Field *field, const uint8_t *bytes, char *scratch, Value *value) {
    (void)scratch;
    double real =
        field->storage == STORAGE_HEX_FLOAT
            ? hex_float(bytes, field->size)
            : ieee_float(read_number(bytes, field->size, field->little_endian), field->size);
    if (__builtin_isfinite(real))
        *value = (Value){.kind = VALUE_DOUBLE, .real = real == 0 ? 0 : real}; /* never -0 */
    else
        value_set_invalid(value, "it is not a finite number");
}

FieldReader *float_reader(const Field *field) {
    (void)field;
    return read_float;
}

/* False if it is out of range. One that is too small loses digits, or becomes zero. */
static bool hex_bits(double real, size_t size, uint64_t *bits) {
    int width = 8 * ((int)size - 1);
    int power_of_2;
    double fraction = frexp(fabs(real), &power_of_2);
    int exponent = (power_of_2 + 3 + 4 * DBL_MAX_EXP) / 4 - DBL_MAX_EXP; /* rounded up */
    exponent = exponent < -HEX_EXPONENT_BIAS ? -HEX_EXPONENT_BIAS : exponent;
    uint64_t whole = (uint64_t)round(ldexp(fraction, width + power_of_2 - 4 * exponent));
    if (whole >> width) {
        whole >>= 4;
        exponent++;
    }
    exponent += HEX_EXPONENT_BIAS;
    *bits = 0;
    if (whole > 0)
        *bits = (uint64_t)((real < 0 ? 0x80 : 0) | exponent) << width | whole;
    return exponent <= INT8_MAX;
}

static bool ieee_bits(double real, size_t size, uint64_t *bits) {
    memcpy(bits, &real, sizeof real);
    if (size != sizeof(float))
        return true;
    if (fabs(real) >= 0x1.ffffffp127) /* which rounds to infinity */
        return false;
    float narrow = (float)real;
    uint32_t narrow_bits;
    memcpy(&narrow_bits, &narrow, sizeof narrow);
    *bits = narrow_bits;
    return true;
}

bool write_float(const Field *field, const Value *value, Draft draft, Error *error) {
    bool is_hex = field->storage == STORAGE_HEX_FLOAT;
    double real = value->real;
    uint64_t bits;
    if (value_is_exact(value)) {
        Decimal decimal = value_decimal(value);
        real = decimal_to_double(&decimal);
    }
    if (!(is_hex ? hex_bits : ieee_bits)(real == 0 ? 0 : real, field->size, &bits) ||
        (real != 0 && bits << (65 - 8 * field->size) == 0))
        return refuse_value(value, error, "is outside the field's range, which is about %s",
                            is_hex ? "5.4e-79 to 7.2e75" : "1.4e-45 to 3.4e38");
    write_number(bits, draft.bytes, field->size, field->little_endian && !is_hex);
    return true;
}
