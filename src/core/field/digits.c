/* The rarer decimal forms: COMP-6 has a digit in each half of a byte and no sign, and ACUCOBOL's
 * COMP-2 has one in each byte. */
#include "src/core/field/draft.h"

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

bool write_signless_packed(const Field *field, const Value *value, Draft draft, Error *error) {
    Numeral stored;
    if (!number_to_store(field, value, 2 * field->size, &stored, error))
        return false;
    for (size_t i = 0; i < field->size; i++)
        draft.bytes[field->size - 1 - i] = (uint8_t)(numeral_digit(&stored, 2 * (int)i + 1) << 4 |
                                                     numeral_digit(&stored, 2 * (int)i));
    return !stored.negative || refuse_value(value, error, "is negative, and COMP-6 has no sign");
}

void observe_digit_bytes(const Field *field, const uint8_t *bytes, bool is_own, SignHabit *habit) {
    uint8_t sign = bytes[field->size - 1];
    (void)is_own;
    if (sign > 9 && sign <= 0xF && sign != 0xD)
        habit->digits_plus = sign;
}

bool write_digit_bytes(const Field *field, const Value *value, Draft draft, Error *error) {
    Numeral stored;
    SignHabit habit = draft.encoder->habit;
    size_t count = field->size - field->is_signed;
    if (!number_to_store(field, value, count, &stored, error))
        return false;
    if (draft.old)
        observe_digit_bytes(field, draft.old, true, &habit);
    for (size_t i = 0; i < count; i++)
        draft.bytes[count - 1 - i] = (uint8_t)numeral_digit(&stored, (int)i);
    if (field->is_signed)
        draft.bytes[count] = stored.negative ? 0xD : habit.digits_plus ? habit.digits_plus : 0xC;
    return true;
}
