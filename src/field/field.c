#include "src/field/field.h"

#include "src/field/storage.h"
#include "src/field/word.h"
#include "src/field/year_field.h"

static FieldReader *(*const reader_choosers[])(const Field *) = {
    [STORAGE_TEXT] = text_reader,
    [STORAGE_ZONED] = zoned_reader,
    [STORAGE_PACKED] = packed_reader,
    [STORAGE_BINARY] = binary_reader,
};

void field_bind(Field *field, const CodePage *code_page) {
    field->code_page = code_page;
    field->scaling = number_scaling(field);
    field->read_stored = reader_choosers[field->storage](field);
    field->read = field->date ? date_reader(field) : field->read_stored;
    if (field->year)
        field->read = read_year_field;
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

/* A byte holds log10(256) digits, which is just under 2.409. */
static size_t binary_digits(size_t size) {
    return size * 2409 / 1000 + 1;
}

SqlType field_type(const Field *field) {
    if (field->date)
        return date_type(field->date);
    if (field->year)
        return (SqlType){TYPE_INTEGER, 4 + field->year->pattern.xs, 0};
    if (field->storage == STORAGE_TEXT)
        return (SqlType){TYPE_TEXT, (int)field->size, 0};
    SqlType type = number_type(field->digits, field->scale);
    /* A binary number may pass its picture, and clients size their integers by the precision. */
    if (field->storage == STORAGE_BINARY && type.kind == TYPE_INTEGER)
        type.precision =
            (int)min_size(binary_digits(field->size) + (size_t)-field->scale, INTEGER_DIGITS);
    return type;
}

size_t field_scratch_size(const Field *field) {
    if (field->date)
        return field->size;
    return field->storage == STORAGE_TEXT ? field->size * UTF8_MAX : 0;
}

bool field_is_blank(const Field *field, const uint8_t *bytes, size_t length) {
    return is_filled_with(bytes, length, field->code_page->space) ||
           is_filled_with(bytes, length, 0);
}

void field_read_cut(const Field *field, const uint8_t *bytes, size_t length, char *scratch,
                    Value *value) {
    if (length > 0 && field->storage == STORAGE_TEXT && !field_is_date(field)) {
        Field part = *field;
        part.size = length;
        field_read(&part, bytes, scratch, value);
    } else if (field_is_blank(field, bytes, length)) {
        value->kind = VALUE_NULL;
    } else {
        value_set_invalid(value, "the record ends inside the field");
    }
}
