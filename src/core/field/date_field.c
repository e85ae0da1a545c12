/* Dates and times, on top of any storage. What the digits mean is for src/core/date to say. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "src/core/base/ascii.h"
#include "src/core/field/storage.h"
#include "src/core/field/word.h"

enum { LOW_VALUE = 0x00, HIGH_VALUE = 0xFF };

static void set_outcome(DateOutcome outcome, const char *reason, Value *value) {
    if (outcome == DATE_INVALID)
        value_set_invalid(value, reason);
    else
        value->kind = outcome == DATE_READ ? VALUE_MOMENT : VALUE_NULL;
}

static void set_from_characters(const Field *field, const char *characters, size_t length,
                                Value *value) {
    const char *reason = NULL;
    DateOutcome outcome =
        date_from_characters(field->date, characters, length, &value->moment, &reason);
    set_outcome(outcome, reason, value);
}

static char date_character(const CodePage *page, uint8_t byte) {
    return (char)(byte == LOW_VALUE || byte == HIGH_VALUE ? byte : page->ascii[byte]);
}

static void read_characters(const Field *field, const uint8_t *bytes, char *scratch, Value *value) {
    for (size_t i = 0; i < field->size; i++)
        scratch[i] = date_character(field->code_page, bytes[i]);
    set_from_characters(field, scratch, field->size, value);
}

enum { SPELLING_SIZE = DECIMAL_TEXT_SIZE + MAX_FORMAT_LENGTH };

/* Writes a number's digits as the format's characters, at the end of `spelling`, and gives their
 * start: zero-filled on the left, and with the separators that a number does not store. Digits
 * beyond the format stay in front. */
static char *spell(const DateFormat *format, const char *digits, size_t count,
                   char spelling[SPELLING_SIZE]) {
    char *start = spelling + SPELLING_SIZE;
    for (size_t i = format->width; i-- > 0;) {
        if (ascii_is_letter(format->pattern[i]))
            *--start = (char)(count > 0 ? digits[--count] : '0');
        else
            *--start = format->pattern[i];
    }
    return memcpy(start - count, digits, count);
}

static void set_from_wide(const Field *field, Value *value) {
    char digits[DECIMAL_TEXT_SIZE];
    char spelling[SPELLING_SIZE];
    const char *start = spell(field->date, digits, decimal_text(&value->wide, digits), spelling);
    set_from_characters(field, start, (size_t)(spelling + SPELLING_SIZE - start), value);
}

/* Replaces the number in `value`, if there is one, by its date. */
static void set_from_number(const Field *field, Value *value) {
    if (value->kind == VALUE_SCALED) {
        const char *reason = NULL;
        DateOutcome outcome =
            date_from_integer(field->date, value->scaled.units, &value->moment, &reason);
        set_outcome(outcome, reason, value);
    } else if (value->kind == VALUE_WIDE && value->wide.negative) {
        value_set_invalid(value, "it is negative");
    } else if (value->kind == VALUE_WIDE) {
        set_from_wide(field, value);
    } else if (value->kind == VALUE_TEXT) { /* national characters */
        set_from_characters(field, value->text.bytes, value->text.length, value);
    } else if (value->kind == VALUE_DOUBLE || value->kind == VALUE_BYTES) {
        value_set_invalid(value, "a date must be stored as digits or characters");
    }
}

static void read_number(const Field *field, const uint8_t *bytes, char *scratch, Value *value) {
    field->read_stored(field, bytes, scratch, value);
    set_from_number(field, value);
    if (value->kind != VALUE_INVALID)
        return;
    /* Only bytes that are no date may be a filler: in binary, spaces and 0xFF are numbers too. */
    if (field_is_blank(field, bytes, field->size)) {
        value->kind = VALUE_NULL;
    } else if (is_filled_with(bytes, field->size, HIGH_VALUE)) {
        char high_values[MAX_FORMAT_LENGTH];
        memset(high_values, HIGH_VALUE, sizeof high_values);
        set_from_characters(field, high_values, field->date->width, value);
    }
}

/* The digits of a stored number; none if it is negative or no number. */
static size_t unsigned_digits(const Value *value, char digits[DECIMAL_TEXT_SIZE]) {
    if (value->kind == VALUE_WIDE && !value->wide.negative)
        return decimal_text(&value->wide, digits);
    if (value->kind == VALUE_SCALED && value->scaled.units >= 0)
        return (size_t)snprintf(digits, DECIMAL_TEXT_SIZE, "%" PRId64, value->scaled.units);
    return 0;
}

/* Finds the decade's byte in a zoned field, and its place in the format. False if the field is too
 * short to reach it, or keeps a sign in that byte, for then the decade can only be a digit. */
static bool find_decade(const Field *field, size_t *byte, size_t *offset) {
    size_t digits_after;
    if (!date_format_decade(field->date, offset, &digits_after) ||
        digits_after >= (size_t)field->digits)
        return false;
    *byte = (size_t)field->digits - digits_after - 1;
    if (!field->is_signed || !field->sign_leading)
        return true;
    *byte += field->sign_separate;
    return *byte > 0;
}

/* A decade may be any character, even in PIC 9. The field is read with a zero in its place, so that
 * signs and spaces follow the usual rules, and the decade is put back afterwards. */
static void read_zoned_decade(const Field *field, const uint8_t *bytes, char *scratch,
                              Value *value) {
    const CodePage *page = field->code_page;
    size_t byte;
    size_t offset;
    char digits[DECIMAL_TEXT_SIZE];
    size_t count = 0;
    if (find_decade(field, &byte, &offset)) {
        memcpy(scratch, bytes, field->size);
        scratch[byte] = (char)code_page_byte(page, '0');
        field->read_stored(field, (const uint8_t *)scratch, NULL, value);
        count = unsigned_digits(value, digits);
    }
    if (count == 0) {
        read_number(field, bytes, scratch, value);
        return;
    }
    char spelling[SPELLING_SIZE];
    const char *start = spell(field->date, digits, count, spelling);
    spelling[SPELLING_SIZE - field->date->width + offset] = date_character(page, bytes[byte]);
    set_from_characters(field, start, (size_t)(spelling + SPELLING_SIZE - start), value);
}

/* NOLINTNEXTLINE(readability-non-const-parameter): it is a FieldReader */
static void read_raw(const Field *field, const uint8_t *bytes, char *scratch, Value *value) {
    (void)scratch;
    const char *reason = NULL;
    DateOutcome outcome = date_from_bytes(field->date, bytes, field->size, &value->moment, &reason);
    set_outcome(outcome, reason, value);
}

FieldReader *date_reader(const Field *field) {
    size_t byte;
    size_t offset;
    if (date_format_is_raw(field->date))
        return read_raw;
    if (field->storage == STORAGE_ZONED && find_decade(field, &byte, &offset))
        return read_zoned_decade;
    return field->storage == STORAGE_TEXT ? read_characters : read_number;
}
