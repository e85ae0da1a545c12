/* Two's complement numbers. Every pattern of bytes is a number, even one beyond the picture. */
#include <string.h>

#include "src/core/field/draft.h"
#include "src/core/field/number_loop.h"
#include "src/core/field/word.h"

/* Byte 0 is the most significant. */
static inline uint8_t byte_at(const Field *field, const uint8_t *bytes, size_t index) {
    return bytes[field->little_endian ? field->size - 1 - index : index];
}

static inline bool is_negative(const Field *field, const uint8_t *bytes) {
    return field->is_signed && byte_at(field, bytes, 0) >= 0x80;
}

/* MOVE SPACES to a record leaves its binary items as large numbers. */
static void note_past_picture(const Field *field, const uint8_t *bytes, Value *value) {
    if (field->blank_is_null && is_filled_with(bytes, field->size, field->code_page->space))
        value->kind = VALUE_NULL;
    else if (value->kind != VALUE_INVALID)
        field_tell_listener(field, bytes, value);
}

/* Nine digits have room for four ASCII spaces, which are hardly ever meant as 538,976,288. */
enum { FOUR_ASCII_SPACES = 0x20202020 };

static __attribute__((noinline)) void set_unusual(const Field *field, const uint8_t *bytes,
                                                  uint64_t stored, bool negative, Value *value) {
    number_set(field, stored, negative, value);
    if (stored >= field->picture_limit)
        note_past_picture(field, bytes, value);
    else if (value->kind != VALUE_INVALID &&
             is_filled_with(bytes, field->size, field->code_page->space))
        field_tell_listener(field, bytes, value);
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
    uint64_t stored = negative ? 0 - bits : bits;
    if (stored < field->picture_limit && (uint32_t)bits != FOUR_ASCII_SPACES)
        number_set(field, stored, negative, value);
    else
        set_unusual(field, bytes, stored, negative, value);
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
    char digits[DECIMAL_TEXT_SIZE];
    if (!field_is_date(field) && is_filled_with(bytes, field->size, field->code_page->space) &&
        (!fits || decimal_text(&stored, digits) > (size_t)field->digits))
        note_past_picture(field, bytes, value);
}

FieldReader *binary_reader(const Field *field) {
    return field->size <= sizeof(uint64_t) ? read_narrow : read_wide;
}

typedef struct {
    size_t size;
    uint64_t bits, sign_bit; /* the latter is 0 without a sign */
    uint64_t picture_limit;
    bool little_endian;
} BinaryPlan;

static inline bool read_plain(const void *untyped, const uint8_t *end, PlainNumber *number) {
    const BinaryPlan *plan = untyped;
    uint64_t bits = plan->little_endian ? word_at(end - plan->size)
                                        : __builtin_bswap64(word_at(end - WORD_SIZE));
    bits &= plan->bits;
    bool negative = bits & plan->sign_bit;
    bits = (bits ^ plan->sign_bit) - plan->sign_bit;
    *number = (PlainNumber){(bits ^ (0 - (uint64_t)negative)) + negative, negative};
    return number->stored < plan->picture_limit && (uint32_t)bits != FOUR_ASCII_SPACES;
}

static size_t loop_of_narrow(const Field *field, Cells cells, Vector *vector) {
    uint64_t bits = low_bytes(field->size);
    BinaryPlan plan = {field->size, bits, field->is_signed ? bits ^ bits >> 1 : 0,
                       field->picture_limit, field->little_endian};
    return number_loop(field, cells, vector, read_plain, &plan);
}

ColumnLoop *binary_loop(const Field *field) {
    return field->size <= sizeof(uint64_t) ? loop_of_narrow : NULL;
}

/* The least significant byte first. False if the magnitude needs more bytes. */
static bool put_magnitude(const Numeral *stored, uint8_t *bytes, size_t size) {
    memset(bytes, 0, size);
    for (int power = numeral_length(stored); power-- > 0;) {
        unsigned carry = numeral_digit(stored, power);
        for (size_t i = 0; i < size; i++, carry >>= 8) {
            carry += 10U * bytes[i];
            bytes[i] = (uint8_t)carry;
        }
        if (carry > 0)
            return false;
    }
    return true;
}

/* An old value that is past the picture shows that the file's programs do not keep to it. */
static bool was_past_picture(const Field *field, Draft draft) {
    if (!draft.old || field_is_blank(field, draft.old, field->size) ||
        is_filled_with(draft.old, field->size, HIGH_VALUE))
        return false;
    Value old = encoder_read(draft.encoder, field, draft.old);
    Numeral stored;
    Error unused;
    return value_is_exact(&old) && !number_to_store(field, &old, DECIMAL_DIGITS, &stored, &unused);
}

/* A date is read from all the bytes, whatever its picture. */
bool write_binary(const Field *field, const Value *value, Draft draft, Error *error) {
    Numeral stored;
    uint8_t bytes[MAX_BINARY_SIZE];
    size_t size = min_size(field->size, sizeof bytes);
    if (!number_unscale(field, value, &stored, error))
        return false;
    bool passes_picture =
        !field->fills_bytes && !field->date && numeral_length(&stored) > field->digits;
    if (passes_picture && !was_past_picture(field, draft) &&
        !number_to_store(field, value, DECIMAL_DIGITS, &stored, error))
        return false;
    bool fits = put_magnitude(&stored, bytes, size);
    unsigned carry = stored.negative;
    for (size_t i = 0; i < size; i++, carry >>= 8) {
        carry += bytes[i] ^ (stored.negative ? 0xFFU : 0);
        draft.bytes[field->little_endian ? i : size - 1 - i] = (uint8_t)carry;
    }
    return (fits && is_negative(field, draft.bytes) == stored.negative) ||
           refuse_value(value, error, "is beyond the range of %s binary number of %zu bits",
                        field->is_signed ? "a signed" : "an unsigned", 8 * size);
}
