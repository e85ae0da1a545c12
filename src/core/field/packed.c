/* COMP-3 numbers: a digit in each half of a byte, and the sign in the last half. */
#include "src/core/field/draft.h"
#include "src/core/field/number_loop.h"
#include "src/core/field/word.h"

/* The number that the digits of `nibbles` spell: pairs, then fours, eights and all sixteen. */
static inline uint64_t join_nibbles(uint64_t nibbles) {
    nibbles -= (nibbles >> 4 & UINT64_C(0x0F0F0F0F0F0F0F0F)) * (0x10 - 10);
    nibbles -= (nibbles >> 8 & UINT64_C(0x00FF00FF00FF00FF)) * (0x100 - 100);
    nibbles -= (nibbles >> 16 & UINT64_C(0x0000FFFF0000FFFF)) * (0x10000 - 10000);
    return nibbles - (nibbles >> 32) * (UINT64_C(0x100000000) - 100000000);
}

/* A nibble over 9 has its 8 bit, and its 4 or its 2. */
static inline bool are_digits(uint64_t nibbles) {
    return (nibbles & (nibbles << 1 | nibbles << 2) & UINT64_C(0x8888888888888888)) == 0;
}

/* An even number of digits leaves the first nibble spare. Programs disagree on whether a digit
 * there counts, so neither reading is safe. */
static inline bool has_spare_digit(const Field *field, const uint8_t *bytes) {
    return (size_t)field->digits + 2 == 2 * field->size && bytes[0] > 0xF;
}

static inline Sign sign_of(const Field *field, const uint8_t *bytes) {
    unsigned nibble = bytes[field->size - 1] & 0xFU;
    return nibble == 0xB && field->b_is_plus ? SIGN_PLUS : sign_of_nibble(nibble);
}

/* Gives NULL, or the reason why it is no number. */
static const char *gather(const Field *field, const uint8_t *bytes, Decimal *stored) {
    for (size_t i = 0; i < field->size; i++) {
        bool is_last = i == field->size - 1;
        unsigned nibbles = is_last ? bytes[i] >> 4 : bytes[i];
        if (!are_digits(nibbles))
            return REASON_BAD_DIGIT;
        if (!decimal_append(stored, is_last ? 10 : 100, (uint32_t)join_nibbles(nibbles)))
            return REASON_TOO_WIDE;
    }
    if (sign_of(field, bytes) == SIGN_INVALID)
        return REASON_BAD_SIGN;
    return has_spare_digit(field, bytes) ? REASON_SPARE_DIGIT : NULL;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the type is FieldReader */
static void read_any(const Field *field, const uint8_t *bytes, char *scratch, Value *value) {
    (void)scratch;
    Decimal stored = {0};
    const char *reason = gather(field, bytes, &stored);
    if (reason)
        number_reject(field, bytes, reason, value);
    else
        number_set_wide(field, stored, sign_of(field, bytes) == SIGN_MINUS, value);
}

/* Takes well-formed numbers of 16 to 19 digits, and leaves the rest to read_any(). */
static void read_narrow(const Field *field, const uint8_t *bytes, char *scratch, Value *value) {
    size_t extra = field->size - WORD_SIZE;
    uint64_t high = short_big_endian(bytes, extra);
    uint64_t low = short_big_endian(bytes + extra, WORD_SIZE);
    Sign sign = sign_of(field, bytes);
    low >>= 4;
    if (sign == SIGN_INVALID || !are_digits(low) || !are_digits(high) ||
        has_spare_digit(field, bytes)) {
        read_any(field, bytes, scratch, value);
        return;
    }
    uint64_t stored = join_nibbles(low);
    if (high)
        stored += join_nibbles(high) * UINT64_C(1000000000000000); /* `low` has 15 digits */
    number_set(field, stored, sign == SIGN_MINUS, value);
}

/* The same for the usual sizes, of up to 15 digits. */
static void read_word(const Field *field, const uint8_t *bytes, char *scratch, Value *value) {
    uint64_t digits = short_big_endian(bytes, field->size) >> 4;
    Sign sign = sign_of(field, bytes);
    if (sign == SIGN_INVALID || !are_digits(digits) || has_spare_digit(field, bytes))
        read_any(field, bytes, scratch, value);
    else
        number_set(field, join_nibbles(digits), sign == SIGN_MINUS, value);
}

FieldReader *packed_reader(const Field *field) {
    if (field->size <= WORD_SIZE)
        return read_word;
    return 2 * field->size - 1 <= NARROW_DIGITS ? read_narrow : read_any;
}

static DigitsPlan plan_for(const Field *field) {
    uint64_t first = low_bytes((field->size - 1) % WORD_SIZE + 1);
    uint64_t spare = (size_t)field->digits + 2 == 2 * field->size ? first & ~(first >> 4) : 0;
    DigitsPlan plan =
        field->size <= WORD_SIZE
            ? (DigitsPlan){.low_bits = first, .low_spare = spare}
            : (DigitsPlan){.low_bits = UINT64_MAX, .high_bits = first, .high_spare = spare};
    plan.valid_signs = 0xFC00; /* A to F */
    plan.minus_signs = 1U << 0xD | (field->b_is_plus ? 0 : 1U << 0xB);
    return plan;
}

static inline bool read_plain_word(const void *untyped, const uint8_t *end, PlainNumber *number) {
    const DigitsPlan *plan = untyped;
    uint64_t nibbles = __builtin_bswap64(word_at(end - WORD_SIZE)) & plan->low_bits;
    unsigned sign = nibbles & 0xF;
    *number = (PlainNumber){join_nibbles(nibbles >> 4), plan->minus_signs >> sign & 1};
    return sign > 9 && are_digits(nibbles >> 4) && !(nibbles & plan->low_spare);
}

static inline bool read_plain_words(const void *untyped, const uint8_t *end, PlainNumber *number) {
    const DigitsPlan *plan = untyped;
    uint64_t high = __builtin_bswap64(word_at(end - (size_t)2 * WORD_SIZE)) & plan->high_bits;
    bool is_plain = read_plain_word(plan, end, number);
    number->stored += join_nibbles(high) * UINT64_C(1000000000000000);
    return is_plain && are_digits(high) && !(high & plan->high_spare);
}

static size_t loop_of_word(const Field *field, Cells cells, Vector *vector) {
    return digits_loop(field, cells, vector, read_plain_word, plan_for(field));
}

static size_t loop_of_words(const Field *field, Cells cells, Vector *vector) {
    DigitsPlan plan = plan_for(field);
    return number_loop(field, cells, vector, read_plain_words, &plan);
}

ColumnLoop *packed_loop(const Field *field) {
    if (field->size <= WORD_SIZE)
        return loop_of_word;
    return 2 * field->size - 1 <= NARROW_DIGITS ? loop_of_words : NULL;
}

void observe_packed(const Field *field, const uint8_t *bytes, bool is_own, SignHabit *habit) {
    uint8_t nibble = bytes[field->size - 1] & 0xF;
    if (sign_of(field, bytes) == SIGN_PLUS && (is_own || nibble != 0xF || !habit->packed_plus))
        habit->packed_plus = nibble;
}

static unsigned plus_nibble(const Field *field, Draft draft) {
    SignHabit habit = field->is_signed ? draft.encoder->habit : (SignHabit){.packed_plus = 0xF};
    if (draft.old && !is_filled_with(draft.old, field->size, HIGH_VALUE))
        observe_packed(field, draft.old, true, &habit);
    return habit.packed_plus ? habit.packed_plus : 0xC;
}

bool write_packed(const Field *field, const Value *value, Draft draft, Error *error) {
    Numeral stored;
    if (!number_to_store(field, value, 2 * field->size - 1, &stored, error))
        return false;
    unsigned low = stored.negative ? 0xD : plus_nibble(field, draft);
    for (size_t i = 0; i < field->size; i++) {
        draft.bytes[field->size - 1 - i] = (uint8_t)(numeral_digit(&stored, 2 * (int)i) << 4 | low);
        low = numeral_digit(&stored, 2 * (int)i + 1);
    }
    return true;
}
