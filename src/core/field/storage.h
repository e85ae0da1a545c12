/* The readers of each storage, and what they share. Private to this folder. */
#pragma once

#include "src/core/field/code_page_tables.h"
#include "src/core/field/column_loop.h"

/* The first half of field_bind(), after which `read_stored` may be called. */
void field_bind_storage(Field *field, const CodePage *code_page);

/* Each gives the quickest reader that suits a field whose code page is set. */
FieldReader *text_reader(const Field *field);
FieldReader *double_byte_reader(const Field *field);
FieldReader *zoned_reader(const Field *field);
FieldReader *packed_reader(const Field *field);
FieldReader *binary_reader(const Field *field);
FieldReader *digits_reader(const Field *field);
FieldReader *float_reader(const Field *field);
FieldReader *edited_reader(const Field *field);
FieldReader *national_reader(const Field *field);
FieldReader *utf8_reader(const Field *field);
FieldReader *external_float_reader(const Field *field);
FieldReader *bytes_reader(const Field *field);
FieldReader *date_reader(const Field *field);
FieldReader *
quick_date_reader(const Field *field); /* once `read_slowly` and `date_number` are set */
DateNumber quick_date_number(const Field *field);

/* Each gives the column loop for a field that is just what it stores; NULL if there is none. */
ColumnLoop *text_loop(const Field *field);
ColumnLoop *zoned_loop(const Field *field);
ColumnLoop *packed_loop(const Field *field);
ColumnLoop *binary_loop(const Field *field);
ColumnLoop *stored_loop(const Field *field); /* whichever of those its storage has */
ColumnLoop *date_loop(const Field *field);   /* on top of that */

/* Finds the byte of a zoned date's decade or century mark, and its place in the format. False if
 * the field is too short to reach it, or keeps a sign in that byte, for then the mark can only be a
 * digit. */
bool date_field_mark(const Field *field, size_t *byte, size_t *offset);

/* For `as_text`, on top of the storage's own reader. */
FieldReader read_as_digits;
/* For `year`: an integer with a four-digit year in it. */
FieldReader read_year_field;

/* Whether every byte is a digit's character, as long as the value is plain. */
static inline bool has_a_character_for_each_digit(const Field *field) {
    return field->storage == STORAGE_TEXT ||
           (field->storage == STORAGE_ZONED && !field->sign_separate);
}

enum { LOW_VALUE = 0x00, HIGH_VALUE = 0xFF };

/* A byte as date_from_characters() takes it. */
static inline char date_character(const CodePage *page, uint8_t byte) {
    return (char)(byte == LOW_VALUE || byte == HIGH_VALUE ? byte : page->ascii[byte]);
}

enum { NARROW_DIGITS = 19 }; /* a uint64_t holds any number of this many digits */

Scaling number_scaling(const Field *field);

/* Each turns a stored whole number into the field's value, or says why it cannot be one. */
void number_set_wide(const Field *field, Decimal stored, bool negative, Value *value);
void number_set_unusual(const Field *field, uint64_t stored, bool negative, Value *value);

static inline void number_set(const Field *field, uint64_t stored, bool negative, Value *value) {
    if (stored > field->scaling.safe_limit || (negative && !field->is_signed)) {
        number_set_unusual(field, stored, negative, value);
        return;
    }
    int64_t units = (int64_t)(stored * field->scaling.multiplier);
    value->kind = VALUE_SCALED;
    value->scaled.units = negative ? -units : units;
    value->scaled.scale = field->scaling.places;
}

/* The size of a text field without its trailing spaces and LOW-VALUES. */
size_t text_trimmed_length(const Field *field, const uint8_t *bytes);

/* All spaces or all LOW-VALUES. */
bool field_is_blank(const Field *field, const uint8_t *bytes, size_t length);

/* For bytes that are no number: NULL if they are blank (or 0, by BLANK WHEN ZERO), and otherwise
 * invalid for `reason`. */
void number_reject(const Field *field, const uint8_t *bytes, const char *reason, Value *value);

typedef enum { SIGN_INVALID, SIGN_PLUS, SIGN_MINUS } Sign;

/* The sign of a packed number, and the zone of a signed EBCDIC digit. */
static inline Sign sign_of_nibble(unsigned nibble) {
    if (nibble <= 9)
        return SIGN_INVALID;
    return nibble == 0xD || nibble == 0xB ? SIGN_MINUS : SIGN_PLUS;
}

typedef struct {
    Sign sign;
    unsigned digit;
} SignedDigit;

/* The byte of a zoned number into which its sign is folded. */
SignedDigit zoned_signed_digit(const Field *field, uint8_t byte);

#define REASON_NOT_TEXT "the bytes are not text in this encoding"
#define REASON_CUT_CHARACTER "the text ends inside a character"
#define REASON_SPARE_DIGIT "there is a digit more than the picture has"
#define REASON_BAD_DIGIT "a digit is not valid"
#define REASON_BAD_SIGN "the sign is not valid"
#define REASON_TOO_WIDE "the number has more digits than its column can hold exactly"
