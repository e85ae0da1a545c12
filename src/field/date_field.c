/* Dates and times, on top of any storage. What the digits mean is for src/date to say. */
#include <string.h>

#include "src/field/storage.h"
#include "src/field/word.h"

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

/* A number past 63 bits goes by its digits, zero-filled to the format. */
static void set_from_wide(const Field *field, Value *value) {
    char digits[MAX_FORMAT_LENGTH + DECIMAL_TEXT_SIZE];
    memset(digits, '0', MAX_FORMAT_LENGTH);
    size_t count = decimal_text(&value->wide, digits + MAX_FORMAT_LENGTH);
    size_t length = max_size(count, field->date->width);
    set_from_characters(field, digits + MAX_FORMAT_LENGTH + count - length, length, value);
}

/* Replaces the number in `value`, if there is one, by its date. */
static void set_from_number(const Field *field, Value *value) {
    if (value->kind != VALUE_SCALED && value->kind != VALUE_WIDE)
        return;
    if (value->kind == VALUE_WIDE ? value->wide.negative : value->scaled.units < 0) {
        value_set_invalid(value, "a date or a time cannot be negative");
    } else if (value->kind == VALUE_WIDE) {
        set_from_wide(field, value);
    } else {
        const char *reason = NULL;
        DateOutcome outcome =
            date_from_number(field->date, (uint64_t)value->scaled.units, &value->moment, &reason);
        set_outcome(outcome, reason, value);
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

/* The decade of FY and RY is a character, even in PIC 9: there a space is no zero. */
static void read_decade(const Field *field, const uint8_t *bytes, char *scratch, Value *value) {
    if (field->code_page->ascii[bytes[0]] != ' ') {
        read_number(field, bytes, scratch, value);
        if (value->kind != VALUE_INVALID || field->is_signed)
            return;
    }
    read_characters(field, bytes, scratch, value);
}

FieldReader *date_reader(const Field *field) {
    if (field->storage == STORAGE_TEXT)
        return read_characters;
    bool has_decade = strstr(field->date->text, "FY") || strstr(field->date->text, "RY");
    return field->storage == STORAGE_ZONED && has_decade ? read_decade : read_number;
}
