/* Dates and times, on top of any storage. What the digits mean is for src/core/date to say. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "src/core/base/ascii.h"
#include "src/core/field/group_date.h"
#include "src/core/field/storage.h"
#include "src/core/field/word.h"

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

static const char *characters_of(const Field *field, const uint8_t *bytes, char *scratch) {
    for (size_t i = 0; i < field->size; i++)
        scratch[i] = date_character(field->code_page, bytes[i]);
    return scratch;
}

static void read_characters(const Field *field, const uint8_t *bytes, char *scratch, Value *value) {
    set_from_characters(field, characters_of(field, bytes, scratch), field->size, value);
}

/* Numbers */

enum { SPELLING_SIZE = DECIMAL_TEXT_SIZE + MAX_FORMAT_LENGTH };

/* Writes a number's digits as the format's characters, at the end of `spelling`, and gives their
 * start: zero-filled on the left, and with the separators that a number does not store. Digits
 * beyond the format stay in front. */
static char *spell(const DateFormat *format, const char *digits, size_t count,
                   char spelling[SPELLING_SIZE]) {
    char *start = spelling + SPELLING_SIZE;
    for (size_t i = strlen(format->pattern); i-- > 0;) {
        if (ascii_is_letter(format->pattern[i]))
            *--start = (char)(count > 0 ? digits[--count] : '0');
        else
            *--start = format->pattern[i];
    }
    return memcpy(start - count, digits, count);
}

static void set_from_digits(const Field *field, const char *digits, size_t count, Value *value) {
    char spelling[SPELLING_SIZE];
    const char *start = spell(field->date, digits, count, spelling);
    set_from_characters(field, start, (size_t)(spelling + SPELLING_SIZE - start), value);
}

/* Replaces the number in `value`, if there is one, by its date. */
static void set_from_number(const Field *field, Value *value) {
    const char *reason = NULL;
    char digits[DECIMAL_TEXT_SIZE];
    if (value->kind == VALUE_SCALED) {
        DateOutcome outcome =
            date_from_integer(field->date, value->scaled.units, &value->moment, &reason);
        set_outcome(outcome, reason, value);
    } else if (value->kind == VALUE_DOUBLE) {
        DateOutcome outcome = date_from_real(field->date, value->real, &value->moment, &reason);
        set_outcome(outcome, reason, value);
    } else if (value->kind == VALUE_WIDE && value->wide.negative) {
        value_set_invalid(value, "it is negative");
    } else if (value->kind == VALUE_WIDE) {
        set_from_digits(field, digits, decimal_text(&value->wide, digits), value);
    } else if (value->kind == VALUE_TEXT) { /* national characters */
        set_from_characters(field, value->text.bytes, value->text.length, value);
    } else if (value->kind == VALUE_BYTES) {
        value_set_invalid(value, "a date must be stored as digits or characters");
    }
}

/* NO-DATE may list what is no number, such as NONE. */
static bool is_listed_text(const Field *field, const uint8_t *bytes, char *scratch) {
    const NoDates *no_dates = field->date->no_dates;
    return no_dates && field_is_display(field) &&
           no_dates_have_characters(no_dates, characters_of(field, bytes, scratch), field->size);
}

/* Only bytes that are no date may be a filler: in binary, spaces and 0xFF are numbers too. */
static void excuse_filler(const Field *field, const uint8_t *bytes, char *scratch, Value *value) {
    if (field_is_blank(field, bytes, field->size) || is_listed_text(field, bytes, scratch))
        value->kind = VALUE_NULL;
    else if (is_filled_with(bytes, field->size, HIGH_VALUE))
        set_outcome(date_from_high_values(field->date, &value->moment), NULL, value);
}

static void read_number(const Field *field, const uint8_t *bytes, char *scratch, Value *value) {
    field->read_stored(field, bytes, scratch, value);
    set_from_number(field, value);
    if (value->kind == VALUE_INVALID)
        excuse_filler(field, bytes, scratch, value);
}

/* SAS writes a missing value as a period, an underscore or a letter in ASCII, and then zeros. */
static bool is_sas_missing(const Field *field, const uint8_t *bytes) {
    return field->storage == STORAGE_HEX_FLOAT && is_filled_with(bytes + 1, field->size - 1, 0) &&
           (*bytes == '.' || *bytes == '_' || (*bytes >= 'A' && *bytes <= 'Z'));
}

/* Four spaces are also one second of 1987 or 2004, which a record is far less likely to mean. */
static void read_machine_count(const Field *field, const uint8_t *bytes, char *scratch,
                               Value *value) {
    if (is_filled_with(bytes, field->size, field->code_page->space) || is_sas_missing(field, bytes))
        value->kind = VALUE_NULL;
    else
        read_number(field, bytes, scratch, value);
}

/* Marks: a decade or a century that may be any character, even in PIC 9 */

/* The digits of a stored number; none if it is negative or no number. */
static size_t unsigned_digits(const Value *value, char digits[DECIMAL_TEXT_SIZE]) {
    if (value->kind == VALUE_WIDE && !value->wide.negative)
        return decimal_text(&value->wide, digits);
    if (value->kind == VALUE_SCALED && value->scaled.units >= 0)
        return (size_t)snprintf(digits, DECIMAL_TEXT_SIZE, "%" PRId64, value->scaled.units);
    return 0;
}

bool date_field_mark(const Field *field, size_t *byte, size_t *offset) {
    size_t digits_after;
    if (!date_format_mark(field->date, offset, &digits_after) ||
        digits_after >= (size_t)field->digits)
        return false;
    *byte = (size_t)field->digits - digits_after - 1;
    if (!field->is_signed || !field->sign_leading)
        return true;
    *byte += field->sign_separate;
    return *byte > 0;
}

/* The field is read with a zero in the mark's place, so that signs and spaces follow the usual
 * rules, and the mark is put back afterwards. */
static void read_zoned_mark(const Field *field, const uint8_t *bytes, char *scratch, Value *value) {
    const CodePage *page = field->code_page;
    size_t byte;
    size_t offset;
    char digits[DECIMAL_TEXT_SIZE];
    size_t count = 0;
    if (date_field_mark(field, &byte, &offset)) {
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

/* Groups and raw bytes */

static void read_group(const Field *field, const uint8_t *bytes, char *scratch, Value *value) {
    char characters[MAX_FORMAT_LENGTH];
    const char *reason = NULL;
    size_t length = date_group_characters(field, bytes, scratch, characters, &reason);
    if (length == 0)
        value_set_invalid(value, reason);
    else if (length == field->date->width)
        set_from_characters(field, characters, length, value);
    else
        set_from_digits(field, characters, length, value);
    if (value->kind == VALUE_INVALID)
        excuse_filler(field, bytes, scratch, value);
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
    const DateFormat *format = field->date;
    if (field->date_group)
        return read_group;
    if (date_format_is_raw(format))
        return date_format_takes_hex(format, field->size) ? read_characters : read_raw;
    if (field->storage == STORAGE_TEXT || (format->needs_characters && field_is_display(field)))
        return read_characters;
    if (field->storage == STORAGE_ZONED && date_field_mark(field, &byte, &offset))
        return read_zoned_mark;
    bool is_machine_word =
        field_is_float(field) || (field->storage == STORAGE_BINARY && field->size >= 4);
    return format->scheme == SCHEME_COUNT && is_machine_word ? read_machine_count : read_number;
}
