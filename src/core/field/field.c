#include "src/core/field/field.h"

#include <string.h>

#include "src/core/field/draft.h"
#include "src/core/field/group_date.h"
#include "src/core/field/word.h"

static const struct {
    FieldReader *(*choose_reader)(const Field *field);
    FieldWriter *write;
    ColumnLoop *(*choose_loop)(const Field *field); /* may be NULL */
} STORAGES[] = {
    [STORAGE_TEXT] = {text_reader, write_text, text_loop},
    [STORAGE_ZONED] = {zoned_reader, write_zoned, zoned_loop},
    [STORAGE_PACKED] = {packed_reader, write_packed, packed_loop},
    [STORAGE_BINARY] = {binary_reader, write_binary, binary_loop},
    [STORAGE_SIGNLESS_PACKED] = {digits_reader, write_signless_packed, NULL},
    [STORAGE_DIGIT_BYTES] = {digits_reader, write_digit_bytes, NULL},
    [STORAGE_HEX_FLOAT] = {float_reader, write_float, NULL},
    [STORAGE_IEEE_FLOAT] = {float_reader, write_float, NULL},
    [STORAGE_EDITED] = {edited_reader, write_edited, NULL},
    [STORAGE_NATIONAL] = {national_reader, write_national_text, NULL},
    [STORAGE_NATIONAL_ZONED] = {national_reader, write_national_number, NULL},
    [STORAGE_NATIONAL_EDITED] = {national_reader, write_national_number, NULL},
    [STORAGE_DOUBLE_BYTE] = {double_byte_reader, write_double_byte, NULL},
    [STORAGE_BYTES] = {bytes_reader, write_bytes, NULL},
    [STORAGE_UTF8] = {utf8_reader, write_utf8, NULL},
    [STORAGE_EXTERNAL_FLOAT] = {external_float_reader, write_external_float, NULL},
};

/* The storage by which a field is read. ALPHA is there for numbers that may hold any characters, so
 * where the digits are characters already, those are given. */
static Storage storage_read(const Field *field) {
    if (!field->as_text || field_is_date(field))
        return field->storage;
    if (field->storage == STORAGE_EDITED || field->storage == STORAGE_EXTERNAL_FLOAT ||
        (field->storage == STORAGE_ZONED && !field->is_signed))
        return STORAGE_TEXT;
    return field->storage == STORAGE_NATIONAL_EDITED ? STORAGE_NATIONAL : field->storage;
}

static bool is_text(Storage storage) {
    return storage == STORAGE_TEXT || storage == STORAGE_NATIONAL ||
           storage == STORAGE_DOUBLE_BYTE || storage == STORAGE_UTF8;
}

static bool is_blob(Storage storage) {
    return storage == STORAGE_BYTES;
}

ValueKind stored_kind(const Field *field) {
    Storage storage = storage_read(field);
    return is_text(storage) ? VALUE_TEXT : is_blob(storage) ? VALUE_BYTES : VALUE_SCALED;
}

bool write_stored(const Field *field, const Value *value, Draft draft, Error *error) {
    return STORAGES[storage_read(field)].write(field, value, draft, error);
}

void field_bind_storage(Field *field, const CodePage *code_page) {
    field->code_page = code_page;
    if (field->storage == STORAGE_EDITED && !field->mask[0])
        field->is_signed = true; /* only the picture could say otherwise */
    field->scaling = number_scaling(field);
    field->picture_limit = field->digits <= INTEGER_DIGITS && !field_is_date(field)
                               ? power_of_ten(field->digits)
                               : UINT64_MAX;
    field->read_stored = STORAGES[storage_read(field)].choose_reader(field);
}

void field_bind(Field *field, const CodePage *code_page) {
    field_bind_storage(field, code_page);
    field->is_yyyymmdd_text = field->date && field->size == WORD_SIZE &&
                              strcmp(field->date->text, "YYYYMMDD") == 0 &&
                              !field->date->mirrored && has_a_character_for_each_digit(field);
    if (field->year)
        field->read = read_year_field;
    else if (field->date)
        field->read = date_reader(field);
    else
        field->read = field->as_text ? read_as_digits : field->read_stored;
    field->read_slowly = field->read;
    field->date_number = quick_date_number(field);
    if (field->date)
        field->read = quick_date_reader(field);
}

ColumnLoop *stored_loop(const Field *field) {
    ColumnLoop *(*choose_loop)(const Field *) = STORAGES[field->storage].choose_loop;
    return choose_loop && field->size > 0 ? choose_loop(field) : NULL;
}

ColumnLoop *field_column_loop(const Field *field, const Vector *vector) {
    if (field->date)
        return vector->layout == VECTOR_DAYS ? date_loop(field) : NULL;
    bool suits = field->storage == STORAGE_TEXT
                     ? vector->layout == VECTOR_STRING && vector->type.kind == TYPE_TEXT
                     : vector->layout == VECTOR_INT64 && field->scaling.zeros == 0 &&
                           vector->type.scale == field->scaling.places;
    return suits && field->read == field->read_stored ? stored_loop(field) : NULL;
}

static SqlType date_type(const DateFormat *format) {
    static const TypeKind kinds[] = {
        [MOMENT_DATE] = TYPE_DATE, [MOMENT_TIME] = TYPE_TIME, [MOMENT_TIMESTAMP] = TYPE_TIMESTAMP};
    return (SqlType){kinds[format->kind], 0, format->fraction_digits};
}

static SqlType number_type(int digits, int scale) {
    if (scale > 0) /* a leading P gives more places than digits */
        return (SqlType){TYPE_DECIMAL, digits > scale ? digits : scale, scale};
    int precision = digits - scale;
    return (SqlType){precision <= INTEGER_DIGITS ? TYPE_INTEGER : TYPE_DECIMAL, precision, 0};
}

/* A binary number may pass its picture, and clients size their integers by the precision. */
static SqlType binary_type(const Field *field) {
    SqlType type = number_type(field->digits, field->scale);
    SqlType full = number_type(binary_digits(field->size), field->scale);
    if (type.kind != TYPE_INTEGER)
        return field->fills_bytes ? full : type;
    type.precision = full.precision < INTEGER_DIGITS ? full.precision : INTEGER_DIGITS;
    return type;
}

SqlType field_type(const Field *field) {
    if (field->date)
        return date_type(field->date);
    if (field->year)
        return (SqlType){TYPE_INTEGER, 4 + field->year->pattern.xs, 0};
    Storage storage = storage_read(field);
    if (is_text(storage))
        return (SqlType){
            TYPE_TEXT,
            (int)field->size / (storage == STORAGE_TEXT || storage == STORAGE_UTF8 ? 1 : 2), 0};
    if (is_blob(storage))
        return (SqlType){TYPE_BLOB, (int)field->size, 0};
    if (field_is_float(field) || storage == STORAGE_EXTERNAL_FLOAT)
        return (SqlType){TYPE_DOUBLE, DOUBLE_EXACT_DIGITS, 0};
    bool is_binary = storage == STORAGE_BINARY;
    if (field->as_text)
        return (SqlType){
            TYPE_TEXT, (is_binary ? binary_digits(field->size) : field->digits) + field->is_signed,
            0};
    return is_binary ? binary_type(field) : number_type(field->digits, field->scale);
}

bool field_reads_like(const Field *a, const Field *b) {
    return a->storage == b->storage && a->size == b->size && a->digits == b->digits &&
           a->scale == b->scale && a->is_signed == b->is_signed &&
           a->sign_leading == b->sign_leading && a->sign_separate == b->sign_separate &&
           (a->little_endian == b->little_endian || a->size == 1) && a->b_is_plus == b->b_is_plus &&
           a->signs == b->signs && a->fills_bytes == b->fills_bytes &&
           a->blank_when_zero == b->blank_when_zero && a->as_text == b->as_text &&
           a->decimal_comma == b->decimal_comma && strcmp(a->mask, b->mask) == 0 &&
           date_groups_read_alike(a->date_group, b->date_group);
}

bool field_is_blank(const Field *field, const uint8_t *bytes, size_t length) {
    return is_filled_with(bytes, length, field->code_page->space) ||
           is_filled_with(bytes, length, 0);
}

void field_read_cut(const Field *field, const uint8_t *bytes, size_t length, Scratch *scratch,
                    Value *value) {
    Storage storage = storage_read(field);
    if (length > 0 && (is_text(storage) || is_blob(storage)) && !field_is_date(field)) {
        Field part = *field;
        part.size = length;
        field_read(&part, bytes, scratch, value);
    } else if (field_is_blank(field, bytes, length)) {
        value->kind = VALUE_NULL;
    } else {
        value_set_invalid(value, "the record ends inside the field");
    }
}
