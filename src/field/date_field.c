/* Dates and times, on top of any storage. What the digits mean is for src/date to say. */
#include <string.h>

#include "src/base/ascii.h"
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

/* A number past 63 bits is written out as the format's characters: zero-filled on the left, and
 * with the separators that a number does not store. Digits beyond the format stay in front. */
static void set_from_wide(const Field *field, Value *value) {
    const DateFormat *format = field->date;
    char digits[DECIMAL_TEXT_SIZE];
    size_t left = decimal_text(&value->wide, digits);
    char characters[DECIMAL_TEXT_SIZE + MAX_FORMAT_LENGTH];
    char *end = characters + sizeof characters;
    char *start = end;
    for (size_t i = format->width; i-- > 0;) {
        if (ascii_is_letter(format->text[i]))
            *--start = (char)(left > 0 ? digits[--left] : '0');
        else
            *--start = format->text[i];
    }
    start -= left;
    memcpy(start, digits, left);
    set_from_characters(field, start, (size_t)(end - start), value);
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

FieldReader *date_reader(const Field *field) {
    return field->storage == STORAGE_TEXT ? read_characters : read_number;
}
