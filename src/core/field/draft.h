/* The writers of each storage, and what they share. Private to this folder. */
#pragma once

#include "src/core/field/encoder.h"
#include "src/core/field/numeral.h"
#include "src/core/field/storage.h"

/* The bytes of a field while they are being written. */
typedef struct {
    Encoder *encoder;
    uint8_t *bytes;     /* field->size of them; at first the old ones, or else spaces */
    const uint8_t *old; /* NULL for a new field */
} Draft;

/* `value` is of a kind that suits the storage, finite, valid UTF-8, and never NULL. A writer need
 * refuse only what it can explain, since field_write() reads the bytes back. */
typedef bool FieldWriter(const Field *field, const Value *value, Draft draft, Error *error);

FieldWriter write_text, write_double_byte, write_national_text, write_utf8, write_bytes;
FieldWriter write_zoned, write_packed, write_binary, write_signless_packed, write_digit_bytes;
FieldWriter write_edited, write_national_number, write_float, write_external_float;

/* The storage's own writer, which is to a date's what `read_stored` is. */
FieldWriter write_stored;
/* For `date` and for `year`. */
FieldWriter write_date, write_year_field;

/* What the storage holds, leaving any date aside: VALUE_TEXT, VALUE_BYTES or VALUE_SCALED. */
ValueKind stored_kind(const Field *field);

/* Reads a field unheard by its listener. Text lasts until the encoder next reads. */
Value encoder_read(Encoder *encoder, const Field *field, const uint8_t *bytes);

/* Writes the usual spelling of "no date", where the field has one. */
bool write_no_date(const Field *field, Draft draft);
bool write_no_year(const Field *field, Draft draft);

/* Numbers */

/* Gives the stored whole number, if that has at most `room` digits and the picture allows it. */
bool number_to_store(const Field *field, const Value *value, size_t room, Numeral *stored,
                     Error *error);

/* The same without a limit to the digits. */
bool number_unscale(const Field *field, const Value *value, Numeral *stored, Error *error);

/* A STATUS_REFUSED that starts with the value. Always false. */
bool refuse_value(const Value *value, Error *error, const char *format, ...) PRINTF_LIKE(3, 4);

/* Each adds what the sign of an existing field shows to `habit`. A plus that even a blank record
 * may have counts only if `is_own`, as the value that is being changed is, or if none is known. */
void observe_zoned(const Field *field, const uint8_t *bytes, bool is_own, SignHabit *habit);
void observe_packed(const Field *field, const uint8_t *bytes, bool is_own, SignHabit *habit);
void observe_digit_bytes(const Field *field, const uint8_t *bytes, bool is_own, SignHabit *habit);

/* The byte of a zoned digit with a sign folded into it. */
uint8_t zoned_fold_sign(const Field *field, SignHabit habit, unsigned digit, bool negative);

/* Text */

#define IDEOGRAPHIC_SPACE "\xE3\x80\x80"

/* The encoder's `text` becomes this text in the field's code page. */
bool encode_in_page(const Field *field, const char *text, size_t length, bool pairs_only,
                    Encoder *encoder, Error *error);

/* Puts the encoder's `text` in the field, and fills the rest with `space`, of one or two bytes. */
bool place_text(const Field *field, const Value *value, const uint8_t *space, size_t space_size,
                Draft draft, Error *error);

/* The byte for an ASCII character; quicker than code_page_byte() for the usual ones. */
static inline uint8_t page_byte(const CodePage *page, char ascii) {
    return ascii >= '0' && ascii <= '9' ? (uint8_t)(page->zero + (ascii - '0'))
                                        : code_page_byte(page, ascii);
}

/* What the symbol + or - of a picture shows. */
static inline char sign_character(char symbol, bool negative) {
    return (char)(negative ? '-' : symbol == '+' ? '+' : ' ');
}
