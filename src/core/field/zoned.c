/* USAGE DISPLAY numbers: a character for each digit, with any sign at one end, either folded into
 * that digit or by itself. Leading spaces are zeros. */
#include <string.h>

#include "src/core/field/digit_word.h"
#include "src/core/field/draft.h"
#include "src/core/field/number_loop.h"

/* The conventions of ASCII compilers do not collide, so one table serves for all of them. */
static const struct {
    uint8_t first, last, first_digit;
    bool needs_s; /* an unsigned field may carry IBM's plus, but nothing more unusual */
    Sign sign;
} ascii_signs[] = {
    {'p', 'y', 0, false, SIGN_MINUS}, /* Micro Focus and GnuCOBOL */
    {'A', 'I', 1, false, SIGN_PLUS},  /* IBM's, as a conversion from EBCDIC leaves them */
    {'J', 'R', 1, false, SIGN_MINUS},
    {'{', '{', 0, false, SIGN_PLUS},
    {'}', '}', 0, false, SIGN_MINUS},
    {'[', '[', 0, true, SIGN_PLUS}, /* the other zeros that ACUCOBOL accepts */
    {'?', '?', 0, true, SIGN_PLUS},
    {']', ']', 0, true, SIGN_MINUS},
    {':', ':', 0, true, SIGN_MINUS},
    {'!', '!', 0, true, SIGN_MINUS},
};

static SignedDigit ascii_signed_digit(uint8_t byte, bool is_signed) {
    for (size_t i = 0; i < COUNT_OF(ascii_signs); i++)
        if (byte >= ascii_signs[i].first && byte <= ascii_signs[i].last &&
            (is_signed || !ascii_signs[i].needs_s))
            return (SignedDigit){ascii_signs[i].sign, (unsigned)(byte - ascii_signs[i].first +
                                                                 ascii_signs[i].first_digit)};
    return (SignedDigit){SIGN_INVALID, 0};
}

static SignedDigit ebcdic_signed_digit(uint8_t byte, bool is_signed) {
    unsigned zone = byte >> 4;
    unsigned digit = byte & 0xFU;
    bool is_valid = digit <= 9 && (is_signed || zone == 0xC || zone == 0xD);
    return (SignedDigit){is_valid ? sign_of_nibble(zone) : SIGN_INVALID, digit};
}

static inline SignedDigit signed_digit(const Field *field, uint8_t byte) {
    unsigned digit = byte ^ field->code_page->zero;
    if (digit <= 9)
        return (SignedDigit){SIGN_PLUS, digit};
    return field->code_page->is_ebcdic ? ebcdic_signed_digit(byte, field->is_signed)
                                       : ascii_signed_digit(byte, field->is_signed);
}

SignedDigit zoned_signed_digit(const Field *field, uint8_t byte) {
    static const uint8_t minus_zeros[] = {[SIGNS_MBP] = 0x40, [SIGNS_REALIA] = 0x20};
    unsigned digit = byte ^ field->code_page->zero;
    if (field->signs == SIGNS_USUAL || digit <= 9)
        return signed_digit(field, byte);
    if (field->signs == SIGNS_NONE)
        return (SignedDigit){SIGN_INVALID, 0};
    digit = byte ^ minus_zeros[field->signs];
    return (SignedDigit){digit <= 9 ? SIGN_MINUS : SIGN_INVALID, digit};
}

static Sign separate_sign(const CodePage *page, uint8_t byte) {
    if (page->ascii[byte] == '+')
        return SIGN_PLUS;
    return page->ascii[byte] == '-' ? SIGN_MINUS : SIGN_INVALID;
}

/* The number whose eight digits are the bytes of `word`: pairs, then fours, then all. */
static inline uint64_t join_digits(uint64_t word) {
    word = (word * 10 + (word >> 8)) & UINT64_C(0x00FF00FF00FF00FF);
    word = (word * 100 + (word >> 16)) & UINT64_C(0x0000FFFF0000FFFF);
    return (word * 10000 + (word >> 32)) & UINT32_MAX;
}

/* Adds plain digits to the end of `number`. False if any is not one. */
static inline bool append_digits(const uint8_t *bytes, size_t count, uint8_t zero,
                                 uint64_t *number) {
    uint64_t result = *number;
    size_t i = 0;
    for (; i + WORD_SIZE <= count; i += WORD_SIZE) {
        uint64_t word = word_at(bytes + i) ^ word_of(zero);
        if (!are_word_digits(word))
            return false;
        result = result * 100000000 + join_digits(word);
    }
    for (; i < count; i++) {
        unsigned digit = bytes[i] ^ zero;
        if (digit > 9)
            return false;
        result = result * 10 + digit;
    }
    *number = result;
    return true;
}

/* The bytes of a field's digits, without leading spaces or a separate sign. */
typedef struct {
    const uint8_t *first, *end;
    const uint8_t *signed_digit; /* NULL if the sign is separate */
    Sign sign;
} Digits;

static Digits find_digits(const Field *field, const uint8_t *bytes) {
    const CodePage *page = field->code_page;
    Digits digits = {bytes, bytes + field->size, NULL, SIGN_PLUS};
    if (!field->sign_separate)
        digits.signed_digit = field->sign_leading ? digits.first : digits.end - 1;
    else if (!field->sign_leading)
        digits.sign = separate_sign(page, *--digits.end);
    else if (*digits.first != page->space)
        digits.sign = separate_sign(page, *digits.first++);
    if (field->signs == SIGNS_REALIA && digits.signed_digit == bytes && *bytes == page->space)
        digits.sign = SIGN_MINUS; /* that space is a negative zero */
    while (digits.first < digits.end && *digits.first == page->space)
        digits.first++;
    return digits;
}

/* Any width, and any place for the sign. Gives NULL, or the reason why it is no number. */
static const char *gather(const Field *field, Digits *digits, Decimal *stored) {
    if (digits->sign == SIGN_INVALID)
        return REASON_BAD_SIGN;
    if (digits->first == digits->end)
        return REASON_BAD_DIGIT;
    for (const uint8_t *at = digits->first; at < digits->end; at++) {
        unsigned digit = *at ^ field->code_page->zero;
        if (at == digits->signed_digit) {
            SignedDigit folded = zoned_signed_digit(field, *at);
            if (folded.sign == SIGN_INVALID)
                return field->is_signed ? REASON_BAD_SIGN : REASON_BAD_DIGIT;
            digits->sign = folded.sign;
            digit = folded.digit;
        }
        if (digit > 9)
            return REASON_BAD_DIGIT;
        if (!decimal_append(stored, 10, digit))
            return REASON_TOO_WIDE;
    }
    return NULL;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the type is FieldReader */
static void read_any(const Field *field, const uint8_t *bytes, char *scratch, Value *value) {
    (void)scratch;
    Digits digits = find_digits(field, bytes);
    Decimal stored = {0};
    const char *reason = gather(field, &digits, &stored);
    if (reason)
        number_reject(field, bytes, reason, value);
    else
        number_set_wide(field, stored, digits.sign == SIGN_MINUS, value);
}

/* The quick readers take well-formed numbers of 64 bits, and leave the rest to read_any(). */

static void read_trailing(const Field *field, const uint8_t *bytes, char *scratch, Value *value) {
    uint8_t zero = field->code_page->zero;
    size_t last = field->size - 1;
    size_t first = 0;
    while (first < last && bytes[first] == field->code_page->space)
        first++;
    SignedDigit folded = signed_digit(field, bytes[last]);
    uint64_t stored = 0;
    if (bytes[last] == zero + folded.digit && append_digits(bytes, field->size, zero, &stored))
        number_set(field, stored, false, value);
    else if (folded.sign != SIGN_INVALID &&
             append_digits(bytes + first, last - first, zero, &stored))
        number_set(field, stored * 10 + folded.digit, folded.sign == SIGN_MINUS, value);
    else
        read_any(field, bytes, scratch, value);
}

static void read_leading(const Field *field, const uint8_t *bytes, char *scratch, Value *value) {
    SignedDigit folded = signed_digit(field, bytes[0]);
    uint64_t stored = folded.digit;
    if (folded.sign != SIGN_INVALID &&
        append_digits(bytes + 1, field->size - 1, field->code_page->zero, &stored))
        number_set(field, stored, folded.sign == SIGN_MINUS, value);
    else
        read_any(field, bytes, scratch, value);
}

static void read_separate(const Field *field, const uint8_t *bytes, char *scratch, Value *value) {
    Digits digits = find_digits(field, bytes);
    size_t count = (size_t)(digits.end - digits.first);
    uint64_t stored = 0;
    if (digits.sign != SIGN_INVALID && count > 0 &&
        append_digits(digits.first, count, field->code_page->zero, &stored))
        number_set(field, stored, digits.sign == SIGN_MINUS, value);
    else
        read_any(field, bytes, scratch, value);
}

/* Up to eight plain digits, in one word and with zeros in front. */
static void read_one_word(const Field *field, const uint8_t *bytes, char *scratch, Value *value) {
    size_t size = field->size;
    uint64_t stored = __builtin_bswap64(short_big_endian(bytes, size));
    uint64_t digits = stored ^ word_of(field->code_page->zero) << 8 * (WORD_SIZE - size);
    if (are_word_digits(digits))
        number_set(field, join_digits(digits), false, value);
    else
        read_trailing(field, bytes, scratch, value);
}

/* Nine to sixteen, in two. */
static void read_two_words(const Field *field, const uint8_t *bytes, char *scratch, Value *value) {
    size_t extra = field->size - WORD_SIZE;
    uint64_t zeros = word_of(field->code_page->zero);
    uint64_t high = (word_at(bytes) ^ zeros) << 8 * (WORD_SIZE - extra);
    uint64_t low = word_at(bytes + extra) ^ zeros;
    if (are_word_digits(high) && are_word_digits(low))
        number_set(field, join_digits(high) * 100000000 + join_digits(low), false, value);
    else
        read_trailing(field, bytes, scratch, value);
}

static FieldReader *trailing_reader(const Field *field) {
    /* In EBCDIC a signed field has a sign in every value, so the word would never be all digits. */
    if ((field->is_signed && field->code_page->is_ebcdic) || field->size > 2 * (size_t)WORD_SIZE)
        return read_trailing;
    return field->size <= WORD_SIZE ? read_one_word : read_two_words;
}

FieldReader *zoned_reader(const Field *field) {
    if (field->size > NARROW_DIGITS || field->signs != SIGNS_USUAL)
        return read_any;
    if (field->sign_separate)
        return read_separate;
    return field->sign_leading ? read_leading : trailing_reader(field);
}

/* With its first digit in the least significant byte, as join_digits() takes them. */
static inline uint64_t digits_before(const uint8_t *end, uint64_t zeros, uint64_t bits) {
    return (word_at(end - WORD_SIZE) ^ zeros) & __builtin_bswap64(bits);
}

static inline bool read_plain(const void *untyped, const uint8_t *end, PlainNumber *number) {
    const DigitsPlan *plan = untyped;
    uint64_t low = digits_before(end, plan->zeros, plan->low_bits);
    uint64_t high = digits_before(end - WORD_SIZE, plan->zeros, plan->high_bits);
    unsigned zone = end[-1] >> 4;
    *number = (PlainNumber){join_digits(low), plan->minus_signs >> zone & 1};
    if (plan->high_bits)
        number->stored += join_digits(high) * 100000000;
    return (plan->valid_signs >> zone & 1) && are_word_digits(low) && are_word_digits(high);
}

static size_t loop_of_trailing(const Field *field, Cells cells, Vector *vector) {
    const CodePage *page = field->code_page;
    size_t low_size = min_size(field->size, WORD_SIZE);
    unsigned minus = page->is_ebcdic ? 1U << 0xD : 1U << ('p' >> 4);
    DigitsPlan plan = {.low_bits = low_bytes(low_size) & ~UINT64_C(0xF0),
                       .high_bits = field->size > low_size ? low_bytes(field->size - low_size) : 0,
                       .zeros = word_of(page->zero),
                       .valid_signs =
                           1U << (page->zero >> 4) | (page->is_ebcdic ? 1U << 0xC : 0) | minus,
                       .minus_signs = minus};
    return digits_loop(field, cells, vector, read_plain, plan);
}

ColumnLoop *zoned_loop(const Field *field) {
    bool is_usual = field->signs == SIGNS_USUAL && !field->sign_separate && !field->sign_leading;
    return is_usual && field->size <= 2 * (size_t)WORD_SIZE ? loop_of_trailing : NULL;
}

/* Writing */

static void observe_ascii(uint8_t byte, Sign sign, bool is_own, SignHabit *habit) {
    bool is_plain = (byte ^ '0') <= 9;
    if (is_plain && (is_own || !habit->zoned_plus))
        habit->zoned_plus = '1';
    else if (!is_plain && sign == SIGN_PLUS)
        *habit = (SignHabit){'A', 'J', habit->zone_plus, habit->packed_plus, habit->digits_plus};
    else if (sign == SIGN_MINUS)
        habit->zoned_minus = byte >= 'p' && byte <= 'y' ? 'q' : 'J';
}

void observe_zoned(const Field *field, const uint8_t *bytes, bool is_own, SignHabit *habit) {
    uint8_t byte = bytes[field->sign_leading ? 0 : field->size - 1];
    Sign sign = zoned_signed_digit(field, byte).sign;
    if (field->sign_separate || field->signs != SIGNS_USUAL)
        return;
    if (!field->code_page->is_ebcdic)
        observe_ascii(byte, sign, is_own, habit);
    else if (sign == SIGN_PLUS && (is_own || byte >> 4 != 0xF || !habit->zone_plus))
        habit->zone_plus = byte >> 4;
}

uint8_t zoned_fold_sign(const Field *field, SignHabit habit, unsigned digit, bool negative) {
    unsigned zero = field->code_page->zero;
    if (field->signs != SIGNS_USUAL) {
        if (negative && field->signs != SIGNS_NONE)
            zero = field->signs == SIGNS_MBP ? 0x40 : 0x20;
        return (uint8_t)(zero + digit);
    }
    if (field->code_page->is_ebcdic)
        return (uint8_t)((negative ? 0xDU : habit.zone_plus ? habit.zone_plus : 0xCU) << 4 | digit);
    if (negative)
        return (uint8_t)(habit.zoned_minus == 'J' ? "}JKLMNOPQR" : "pqrstuvwxy")[digit];
    return (uint8_t)(habit.zoned_plus == 'A' ? "{ABCDEFGHI" : "0123456789")[digit];
}

bool write_zoned(const Field *field, const Value *value, Draft draft, Error *error) {
    const CodePage *page = field->code_page;
    size_t count = field->size - field->sign_separate;
    Numeral stored;
    if (!number_to_store(field, value, count, &stored, error))
        return false;
    uint8_t *last = draft.bytes + count - 1 + (field->sign_separate && field->sign_leading);
    for (size_t i = 0; i < count; i++)
        *(last - i) = (uint8_t)(page->zero + numeral_digit(&stored, (int)i));
    uint8_t *sign = draft.bytes + (field->sign_leading ? 0 : field->size - 1);
    SignHabit habit = draft.encoder->habit;
    if (draft.old)
        observe_zoned(field, draft.old, true, &habit);
    if (field->blank_when_zero && stored.count == 0)
        memset(draft.bytes, page->space, field->size);
    else if (field->sign_separate)
        *sign = code_page_byte(page, stored.negative ? '-' : '+');
    else if (field->is_signed)
        *sign = zoned_fold_sign(field, habit, *sign ^ page->zero, stored.negative);
    return true;
}
