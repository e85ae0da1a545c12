/* Floating-point numbers: IBM's hexadecimal form, and IEEE 754 in either byte order. */
#include <math.h>
#include <string.h>

#include "src/core/base/bytes.h"
#include "src/core/field/storage.h"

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
