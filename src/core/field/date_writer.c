/* Dates and times into any storage: date_field.c backwards. The format gives the characters, and
 * each kind of storage takes them in its own way. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "src/core/base/ascii.h"
#include "src/core/field/draft.h"
#include "src/core/field/group_date.h"

/* A date as the format spells it. */
typedef struct {
    char characters[MAX_FORMAT_LENGTH + 1];
    char letters[MAX_FORMAT_LENGTH + 1]; /* the pattern's, one for each; NULs for a count */
    size_t length;
} Spelled;

static Spelled part_of(const Spelled *whole, size_t start, size_t length) {
    Spelled part = {.length = length};
    memcpy(part.characters, whole->characters + start, length);
    memcpy(part.letters, whole->letters + start, length);
    return part;
}

static Spelled without_separators(const Spelled *date) {
    Spelled digits = {.length = 0};
    for (size_t i = 0; i < date->length; i++) {
        if (!date->letters[i] || ascii_is_letter(date->letters[i])) {
            digits.characters[digits.length] = date->characters[i];
            digits.letters[digits.length++] = date->letters[i];
        }
    }
    return digits;
}

static bool fail_too_long(const Spelled *date, Error *error) {
    return FAIL(error, STATUS_REFUSED, "%s is longer than the field", date->characters);
}

/* Characters */

/* At the right of the field, with zeros or the old bytes in front. Old bytes stay under any Xs. */
static bool put_right(const Field *field, const Spelled *date, Draft draft, Error *error) {
    size_t sign = !date->letters[0] && date->characters[0] == '-';
    if (date->length > field->size && strspn(date->characters, "0") < date->length - field->size)
        return fail_too_long(date, error);
    for (size_t i = field->size, at = date->length; i-- > 0;) {
        bool is_inside = at > sign;
        at -= is_inside;
        if (is_inside && !(draft.old && date->letters[at] == 'X'))
            draft.bytes[i] = page_byte(field->code_page, date->characters[at]);
        else if (!is_inside)
            draft.bytes[i] = page_byte(field->code_page, sign && i == 0 ? '-' : '0');
    }
    return true;
}

/* Text that is wider than its format has spaces after the date, unless the old one had none. */
static bool put_text(const Field *field, const Spelled *date, Draft draft, Error *error) {
    Field left = *field;
    bool was_right = draft.old && text_trimmed_length(field, draft.old) == field->size &&
                     draft.old[field->size - 1] != HIGH_VALUE;
    if (date->letters[0] && date->length < field->size && !was_right && !field->justified) {
        left.size = date->length;
        memset(draft.bytes + left.size, field->code_page->space, field->size - left.size);
    }
    return put_right(&left, date, draft, error);
}

/* Numbers */

/* Takes from the old number what lies under the Xs, and the nines in front of a complement. */
static void keep_old_digits(const Field *field, Draft draft, Spelled *digits) {
    Field plain = *field;
    plain.read = field->read_stored;
    Value old = encoder_read(draft.encoder, &plain, draft.old);
    if (!value_is_exact(&old))
        return;
    Numeral numeral = numeral_of(&old);
    for (size_t i = 0; i < digits->length; i++)
        if (digits->letters[i] == 'X')
            digits->characters[i] =
                (char)('0' + numeral_digit(&numeral, (int)(digits->length - 1 - i)));
    while (field->date->settings.complement && field->date->width > 0 &&
           digits->length < MAX_FORMAT_LENGTH &&
           numeral_digit(&numeral, (int)digits->length) == 9) {
        memmove(digits->characters + 1, digits->characters, digits->length++);
        digits->characters[0] = '9';
    }
}

static bool put_number(const Field *field, const Spelled *date, Draft draft, Error *error) {
    Spelled digits = without_separators(date);
    Value number = {.kind = VALUE_WIDE};
    if (draft.old && (field->date->settings.complement || strchr(digits.letters, 'X')))
        keep_old_digits(field, draft, &digits);
    if (strspn(digits.characters, digits.letters[0] ? "0123456789" : "-0123456789") <
            digits.length ||
        !decimal_parse(digits.characters, digits.length, &number.wide))
        return FAIL(error, STATUS_REFUSED, "'%s' is not digits, and the field holds only those",
                    digits.characters);
    return write_stored(field, &number, draft, error);
}

/* The number is written with a zero in the place of a decade or a century that is no digit. */
static bool put_zoned(const Field *field, const Spelled *date, Draft draft, Error *error) {
    size_t byte;
    size_t offset;
    if (!date_field_mark(field, &byte, &offset))
        return put_number(field, date, draft, error);
    Spelled digits = *date;
    digits.characters[offset] = '0';
    if (!put_number(field, &digits, draft, error))
        return false;
    if (date->characters[offset] != '0')
        draft.bytes[byte] = page_byte(field->code_page, date->characters[offset]);
    return true;
}

/* Groups and raw bytes */

static bool put_group(const Field *field, const Spelled *date, Draft draft, Error *error) {
    const DateGroup *group = field->date_group;
    size_t length = 0;
    for (size_t i = 0; i < group->count; i++)
        length += group->items[i].width;
    Spelled stored = length == date->length ? *date : without_separators(date);
    if (!draft.old && !field_initialize(draft.encoder, field, draft.bytes, error))
        return false;
    for (size_t i = 0, start = 0; i < group->count; start += group->items[i++].width) {
        const DateItem *item = &group->items[i];
        Field part = item->field;
        Spelled share = part_of(&stored, start, item->width);
        Draft inner = {draft.encoder, draft.bytes + item->offset,
                       draft.old ? draft.old + item->offset : NULL};
        field_bind_storage(&part, field->code_page);
        if (!item->is_ignored && !(field_is_plain_characters(&part) ? put_right : put_number)(
                                     &part, &share, inner, error))
            return false;
    }
    return true;
}

static bool put_raw(const Field *field, const Spelled *date, Draft draft, Error *error) {
    if (date_format_takes_hex(field->date, field->size)) {
        for (size_t i = 0; i < field->size; i++) {
            unsigned nibble = (uint8_t)date->characters[i / 2] >> (i % 2 ? 0 : 4) & 0xFU;
            draft.bytes[i] = page_byte(field->code_page, "0123456789ABCDEF"[nibble]);
        }
        return true;
    }
    memcpy(draft.bytes, date->characters, min_size(date->length, field->size));
    return date->length == field->size ||
           FAIL(error, STATUS_REFUSED, "it takes %zu bytes, and the field has %zu", date->length,
                field->size);
}

/* Any date */

static bool put_date(const Field *field, const Spelled *date, Draft draft, Error *error) {
    if (field->date_group)
        return put_group(field, date, draft, error);
    if (date_format_is_raw(field->date))
        return put_raw(field, date, draft, error);
    if (field->storage == STORAGE_TEXT ||
        (field->date->needs_characters && field_is_display(field)))
        return put_text(field, date, draft, error);
    if (stored_kind(field) == VALUE_BYTES)
        return FAIL(error, STATUS_REFUSED, "a date must be stored as digits or characters");
    if (stored_kind(field) == VALUE_TEXT) {
        Value text = text_value(date->characters, date->length);
        return write_stored(field, &text, draft, error);
    }
    return (field->storage == STORAGE_ZONED ? put_zoned : put_number)(field, date, draft, error);
}

static Spelled blank_date(const DateFormat *format) {
    Spelled date = {.length = format->width};
    if (format->scheme == SCHEME_LETTERS)
        memcpy(date.letters, format->pattern, format->width);
    return date;
}

/* The format with this digit for each of its own, and then the digits of `number` at the right. */
static Spelled filled_date(const DateFormat *format, char digit, uint64_t number) {
    Spelled date = blank_date(format);
    if (format->scheme == SCHEME_COUNT)
        date.length = min_size(max_size(format->digit_count, 1), MAX_FORMAT_LENGTH);
    for (size_t i = date.length; i-- > 0;) {
        char letter = date.letters[i];
        if (letter && !ascii_is_letter(letter)) {
            date.characters[i] = letter;
        } else {
            date.characters[i] = (char)(letter == 'X' ? '0' : digit + (int)(number % 10));
            number /= 10;
        }
    }
    return date;
}

static bool try_date(const Field *field, Spelled date, Draft draft, ValueKind wanted) {
    Error unused;
    return put_date(field, &date, draft, &unused) &&
           encoder_read(draft.encoder, field, draft.bytes).kind == wanted;
}

static bool try_integer(const Field *field, int64_t stored, Draft draft) {
    Spelled date = {.length = 0};
    if (stored >= 0 && field->date->scheme == SCHEME_LETTERS)
        return try_date(field, filled_date(field->date, '0', (uint64_t)stored), draft, VALUE_NULL);
    date.length = (size_t)snprintf(date.characters, sizeof date.characters, "%" PRId64, stored);
    return !field->date_group && try_date(field, date, draft, VALUE_NULL);
}

/* First what the layout itself names, since its programs will look for that. Then a valid number,
 * where the field is one. */
bool write_no_date(const Field *field, Draft draft) {
    const DateFormat *format = field->date;
    int64_t listed;
    if (date_format_is_raw(format)) {
        memset(draft.bytes, LOW_VALUE, field->size);
        return field->size == format->width;
    }
    if (format->no_dates && no_dates_first_integer(format->no_dates, &listed) &&
        try_integer(field, listed, draft))
        return true;
    if (stored_kind(field) == VALUE_TEXT) /* plain spaces would wipe what lies under an X */
        return draft.old && format->digits[UNIT_IGNORED] > 0 &&
               try_date(field, filled_date(format, ' ', 0), draft, VALUE_NULL);
    return (format->digits[UNIT_JULIAN] > 0 && format->settings.has_julian_null &&
            try_integer(field, format->settings.julian_null, draft)) ||
           try_date(field, filled_date(format, '0', 0), draft, VALUE_NULL) ||
           try_date(field, filled_date(format, '9', 0), draft, VALUE_NULL);
}

/* Under high_date=max, nines stand for a last day that the format may have no room for. */
static bool write_high_date(const Field *field, const Moment *moment, Draft draft) {
    const DateFormat *format = field->date;
    Moment highest;
    if (date_from_high_values(format, &highest) != DATE_READ || moment_compare(moment, &highest))
        return false;
    if (date_format_is_raw(format) ||
        !try_date(field, filled_date(format, format->mirrored ? '0' : '9', 0), draft, VALUE_MOMENT))
        memset(draft.bytes, HIGH_VALUE, field->size);
    return true;
}

bool write_date(const Field *field, const Value *value, Draft draft, Error *error) {
    Spelled date = blank_date(field->date);
    const char *reason = NULL;
    Error cause;
    date.length = date_encode(field->date, &value->moment, date.characters, &reason);
    if ((date.length > 0 && put_date(field, &date, draft, &cause)) ||
        write_high_date(field, &value->moment, draft))
        return true;
    return refuse_value(value, error, "cannot be stored: %s", reason ? reason : cause.message);
}
