#include "src/core/field/encoder.h"

#include <string.h>

#include "src/core/field/draft.h"
#include "src/core/field/group_date.h"
#include "src/core/field/repertoire.h"

enum { SHOWN_CHARACTERS = 40 };

/* Messages */

static void show_value(const Value *value, Error *error) {
    char text[VALUE_TEXT_SIZE];
    if (value->kind == VALUE_TEXT) {
        size_t shown = min_size(value->text.length, SHOWN_CHARACTERS);
        while (shown > 0 && !utf8_is_valid(value->text.bytes, shown))
            shown--;
        error_append(error, "'");
        for (size_t i = 0, size; i < shown; i += size) {
            uint32_t code = 0;
            size = utf8_decode(value->text.bytes + i, shown - i, &code);
            if (unicode_is_control(code))
                error_append(error, "\\x%02X", (unsigned)code);
            else
                error_append(error, "%.*s", (int)size, value->text.bytes + i);
        }
        error_append(error, "%s'", shown < value->text.length ? "..." : "");
    } else if (value->kind == VALUE_BYTES) {
        error_append(error, "a value of %zu bytes", value->text.length);
    } else if (value->kind == VALUE_INVALID) {
        error_append(error, "an unreadable value");
    } else {
        error_append(error, "%s", value_text(value, text) ? text : "NULL");
    }
}

bool refuse_value(const Value *value, Error *error, const char *format, ...) {
    Error rest;
    va_list arguments;
    va_start(arguments, format);
    error_vset(&rest, STATUS_REFUSED, format, arguments);
    va_end(arguments);
    error_set(error, STATUS_REFUSED, "%s", "");
    show_value(value, error);
    error_append(error, " %s", rest.message);
    return false;
}

/* A date's limit is its format. */
static bool add_format(const Field *field, Error *error) {
    Buffer format = {0};
    if (field->date)
        date_format_describe(field->date, &format);
    else if (field->year)
        year_expander_describe(field->year, &format);
    if (format.length > 0 && error->status == STATUS_REFUSED)
        error_append(error, "; the field's format is %s", buffer_string(&format));
    buffer_free(&format);
    return false;
}

/* Reading back */

Value encoder_read(Encoder *encoder, const Field *field, const uint8_t *bytes) {
    Value value;
    Field unheard;
    if (field->listener) {
        unheard = *field;
        unheard.listener = NULL;
        field = &unheard;
    }
    field_read(field, bytes, &encoder->scratch, &value);
    return value;
}

static bool is_number(const Value *value) {
    return value_is_exact(value) || value->kind == VALUE_DOUBLE;
}

static bool is_same(const Value *a, const Value *b) {
    if (is_number(a) && is_number(b) && (a->kind == VALUE_DOUBLE) != (b->kind == VALUE_DOUBLE)) {
        Numeral left = numeral_of(a);
        Numeral right = numeral_of(b);
        return numerals_are_equal(&left, &right);
    }
    if (a->kind != b->kind && !(is_number(a) && is_number(b)))
        return false;
    return a->kind == VALUE_NULL || value_compare(a, b) == 0;
}

static Value without_leading_spaces(Value text) {
    for (; text.text.length > 0 && *text.text.bytes == ' '; text.text.length--)
        text.text.bytes++;
    return text;
}

/* Hardly any decimal is a binary fraction, so a float need only keep the digits that were given. */
static bool reads_back(const Field *field, const Value *value, Value read) {
    if (read.kind == VALUE_DOUBLE && is_number(value)) {
        Numeral given = numeral_of(value);
        Numeral kept = numeral_rounded(read.real, given.count);
        return is_same(value, &read) || numerals_are_equal(&given, &kept);
    }
    if (field->justified && read.kind == VALUE_TEXT && value->kind == VALUE_TEXT) {
        Value given = without_leading_spaces(*value);
        read = without_leading_spaces(read);
        return is_same(&given, &read);
    }
    return is_same(value, &read);
}

static bool check_read_back(const Field *field, const Value *value, Draft draft, Error *error) {
    Value read = encoder_read(draft.encoder, field, draft.bytes);
    if (!scratch_ok(&draft.encoder->scratch, error))
        return false;
    if (reads_back(field, value, read))
        return true;
    refuse_value(value, error, "would be read back as ");
    show_value(&read, error);
    if (read.kind == VALUE_DOUBLE)
        error_append(error, "; round it to the %d digits that a float of %zu bytes is sure to keep",
                     field->size == sizeof(float) ? 6 : DOUBLE_EXACT_DIGITS, field->size);
    return false;
}

/* Values */

/* Padding is no part of a text value. A page with pairs has a wide space too. */
static Value trimmed(const Field *field, Value text) {
    const size_t wide = sizeof IDEOGRAPHIC_SPACE - 1;
    bool has_wide = field->code_page->pairs &&
                    (field->storage == STORAGE_TEXT || field->storage == STORAGE_DOUBLE_BYTE);
    for (size_t *length = &text.text.length; *length > 0;) {
        const char *end = text.text.bytes + *length;
        if (end[-1] == ' ')
            --*length;
        else if (has_wide && *length >= wide && memcmp(end - wide, IDEOGRAPHIC_SPACE, wide) == 0)
            *length -= wide;
        else
            break;
    }
    return text;
}

static bool check_kind(const Field *field, const Value *value, Error *error) {
    ValueKind kind = field->year ? VALUE_SCALED : stored_kind(field);
    if (value->kind == VALUE_NULL)
        return true;
    if (field->date)
        return value->kind == VALUE_MOMENT || refuse_value(value, error, "is not a date or a time");
    if (kind == VALUE_BYTES)
        return value->kind == kind || refuse_value(value, error, "is not bytes");
    if (kind == VALUE_TEXT)
        return (value->kind == kind && utf8_is_valid(value->text.bytes, value->text.length)) ||
               refuse_value(value, error, "is not text in UTF-8");
    return value_is_exact(value) ||
           (value->kind == VALUE_DOUBLE && __builtin_isfinite(value->real)) ||
           refuse_value(value, error, "is not a finite number");
}

/* Text is never NULL, so for it NULL and no characters are one. */
static Value as_read(const Field *field, Value value) {
    if (field_is_date(field) || stored_kind(field) != VALUE_TEXT)
        return value;
    if (value.kind == VALUE_NULL)
        return text_value("", 0);
    return value.kind == VALUE_TEXT ? trimmed(field, value) : value;
}

/* NULL */

static bool reads_as_null(const Field *field, Draft draft) {
    return encoder_read(draft.encoder, field, draft.bytes).kind == VALUE_NULL;
}

static void fill_with_spaces(const Field *field, uint8_t *bytes) {
    bool is_national =
        field->storage == STORAGE_NATIONAL_ZONED || field->storage == STORAGE_NATIONAL_EDITED;
    memset(bytes, is_national ? 0 : field->code_page->space, field->size);
    for (size_t i = !field->little_endian; is_national && i < field->size; i += 2)
        bytes[i] = ' ';
}

/* LOW-VALUES serve where spaces are a zero, and HIGH-VALUES where both are a date. */
static bool write_null(const Field *field, Draft draft, Error *error) {
    static const uint8_t FILLERS[] = {LOW_VALUE, HIGH_VALUE};
    if (field_is_date(field) && (field->date ? write_no_date : write_no_year)(field, draft))
        return true;
    fill_with_spaces(field, draft.bytes);
    for (size_t i = 0; !reads_as_null(field, draft); i++) {
        if (i == COUNT_OF(FILLERS))
            return scratch_ok(&draft.encoder->scratch, error) &&
                   FAIL(error, STATUS_REFUSED,
                        "it cannot be NULL, since any bytes there are a value; give one");
        memset(draft.bytes, FILLERS[i], field->size);
    }
    return true;
}

/* Fields */

static bool write_value(const Field *field, const Value *value, Draft draft, Error *error) {
    if (value->kind == VALUE_NULL)
        return write_null(field, draft, error);
    FieldWriter *write = field->year ? write_year_field : field->date ? write_date : write_stored;
    return (write(field, value, draft, error) && check_read_back(field, value, draft, error)) ||
           add_format(field, error);
}

static bool write_field(Encoder *encoder, const Field *field, const Value *given, uint8_t *bytes,
                        FieldBytes state, Error *error) {
    Value value = as_read(field, *given);
    if (!check_kind(field, &value, error))
        return false;
    bool is_old = state == BYTES_ARE_OLD;
    Draft draft = {.encoder = encoder, .old = is_old ? bytes : NULL};
    if (is_old) {
        Value old = encoder_read(encoder, field, bytes);
        if (is_same(&value, &old))
            return true;
    }
    buffer_truncate(&encoder->bytes, 0);
    draft.bytes = (uint8_t *)buffer_extend(&encoder->bytes, field->size);
    if (!have_memory(draft.bytes != NULL, error))
        return false;
    if (is_old)
        memcpy(draft.bytes, bytes, field->size);
    else
        memset(draft.bytes, field->code_page->space, field->size);
    if (!write_value(field, &value, draft, error))
        return false;
    memcpy(bytes, draft.bytes, field->size);
    return true;
}

bool field_write(Encoder *encoder, const Field *field, const Value *value, uint8_t *bytes,
                 FieldBytes state, Error *error) {
    if (!field->as_text || field_is_date(field) || stored_kind(field) != VALUE_SCALED)
        return write_field(encoder, field, value, bytes, state, error);
    /* ALPHA gives a packed or binary number as its digits, which are written as that number. */
    Field plain = *field;
    Value number = *value;
    plain.read = field->read_stored;
    if (value->kind == VALUE_TEXT && trimmed(field, *value).text.length == 0)
        number.kind = VALUE_NULL;
    else if (value->kind == VALUE_TEXT &&
             !number_parse(value->text.bytes, value->text.length, &number))
        return refuse_value(value, error, "is not a number, and the field holds only digits");
    return write_field(encoder, &plain, &number, bytes, state, error);
}

bool field_initialize(Encoder *encoder, const Field *field, uint8_t *bytes, Error *error) {
    memset(bytes, field->code_page->space, field->size);
    for (size_t i = 0; field->date_group && i < field->date_group->count; i++) {
        const DateItem *item = &field->date_group->items[i];
        Field part = item->field;
        part.date_group = NULL;
        field_bind_storage(&part, field->code_page);
        if (!field_initialize(encoder, &part, bytes + item->offset, error))
            return false;
    }
    ValueKind kind = stored_kind(field);
    if (kind == VALUE_BYTES ||
        (field->date && date_format_is_raw(field->date) && field->size == field->date->width)) {
        memset(bytes, LOW_VALUE, field->size);
        return true;
    }
    if (field->date_group || (field->storage == STORAGE_EDITED && !field->mask[0]))
        return true;
    Field plain = *field;
    plain.as_text = false;
    Value nothing = stored_kind(&plain) == VALUE_TEXT ? text_value("", 0) : scaled_value(0, 0);
    return write_stored(&plain, &nothing, (Draft){encoder, bytes, NULL}, error);
}

void encoder_observe(Encoder *encoder, const Field *field, const uint8_t *bytes) {
    if (!field->is_signed || field->date_group)
        return;
    ValueKind kind = encoder_read(encoder, field, bytes).kind;
    if (kind == VALUE_NULL || kind == VALUE_INVALID)
        return;
    if (field->storage == STORAGE_ZONED)
        observe_zoned(field, bytes, false, &encoder->habit);
    else if (field->storage == STORAGE_PACKED)
        observe_packed(field, bytes, false, &encoder->habit);
    else if (field->storage == STORAGE_DIGIT_BYTES)
        observe_digit_bytes(field, bytes, false, &encoder->habit);
}

void encoder_free(Encoder *encoder) {
    repertoires_free(encoder->repertoires);
    buffer_free(&encoder->bytes);
    buffer_free(&encoder->text);
    scratch_free(&encoder->scratch);
    *encoder = (Encoder){.habit = encoder->habit};
}
