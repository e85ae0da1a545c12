/* The rarer decimal forms: COMP-6 has a digit in each half of a byte and no sign, and ACUCOBOL's
 * COMP-2 has one in each byte. */
#include "src/core/field/storage.h"

/* Each gives NULL, or the reason why it is no number. */

static const char *gather_nibbles(const Field *field, const uint8_t *bytes, Decimal *stored) {
    for (size_t i = 0; i < field->size; i++) {
        unsigned high = bytes[i] >> 4;
        unsigned low = bytes[i] & 0xFU;
        if (high > 9 || low > 9)
            return REASON_BAD_DIGIT;
        if (!decimal_append(stored, 100, 10 * high + low))
            return REASON_TOO_WIDE;
    }
    return (size_t)field->digits + 1 == 2 * field->size && bytes[0] > 0xF ? REASON_SPARE_DIGIT
                                                                          : NULL;
}

static const char *gather_bytes(const Field *field, const uint8_t *bytes, Decimal *stored) {
    for (size_t i = 0; i + field->is_signed < field->size; i++) {
        if (bytes[i] > 9)
            return REASON_BAD_DIGIT;
        if (!decimal_append(stored, 10, bytes[i]))
            return REASON_TOO_WIDE;
    }
    uint8_t sign = bytes[field->size - 1];
    return field->is_signed && (sign <= 9 || sign > 0xF) ? REASON_BAD_SIGN : NULL;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the type is FieldReader */
static void read_digits(const Field *field, const uint8_t *bytes, char *scratch, Value *value) {
    (void)scratch;
    bool in_bytes = field->storage == STORAGE_DIGIT_BYTES;
    Decimal stored = {0};
    const char *reason = (in_bytes ? gather_bytes : gather_nibbles)(field, bytes, &stored);
    if (reason)
        number_reject(field, bytes, reason, value);
    else
        number_set_wide(field, stored, in_bytes && bytes[field->size - 1] == 0xD, value);
}

FieldReader *digits_reader(const Field *field) {
    (void)field;
    return read_digits;
}
