/* Two's complement numbers. Every pattern of bytes is a number, even one beyond the picture. */
#include "src/core/field/storage.h"
#include "src/core/field/word.h"

/* Byte 0 is the most significant. */
static inline uint8_t byte_at(const Field *field, const uint8_t *bytes, size_t index) {
    return bytes[field->little_endian ? field->size - 1 - index : index];
}

static inline bool is_negative(const Field *field, const uint8_t *bytes) {
    return field->is_signed && byte_at(field, bytes, 0) >= 0x80;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the type is FieldReader */
static void read_narrow(const Field *field, const uint8_t *bytes, char *scratch, Value *value) {
    (void)scratch;
    bool negative = is_negative(field, bytes);
    uint64_t bits = short_big_endian(bytes, field->size);
    if (field->little_endian)
        bits = __builtin_bswap64(bits) >> 8 * (WORD_SIZE - field->size);
    if (negative)
        bits |= UINT64_MAX << (8 * field->size - 1);
    number_set(field, negative ? 0 - bits : bits, negative, value);
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the type is FieldReader */
static void read_wide(const Field *field, const uint8_t *bytes, char *scratch, Value *value) {
    (void)scratch;
    /* The magnitude of a negative number is its inverted bits, plus one. */
    bool negative = is_negative(field, bytes);
    uint8_t invert = negative ? 0xFF : 0;
    Decimal stored = {0};
    bool fits = true;
    for (size_t i = 0; i < field->size && fits; i++)
        fits = decimal_append(&stored, 256, byte_at(field, bytes, i) ^ invert);
    if (fits && decimal_append(&stored, 1, negative))
        number_set_wide(field, stored, negative, value);
    else
        value_set_invalid(value, REASON_TOO_WIDE);
}

FieldReader *binary_reader(const Field *field) {
    return field->size <= sizeof(uint64_t) ? read_narrow : read_wide;
}
