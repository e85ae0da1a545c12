/* Fields that are given as they are stored: bytes as a BLOB, and numbers as their digits. */
#include <string.h>

#include "src/core/field/draft.h"

/* NOLINTNEXTLINE(readability-non-const-parameter): the type is FieldReader */
static void read_bytes(const Field *field, const uint8_t *bytes, char *scratch, Value *value) {
    (void)scratch;
    *value = (Value){.kind = VALUE_BYTES, .text = {(const char *)bytes, field->size}};
}

FieldReader *bytes_reader(const Field *field) {
    (void)field;
    return read_bytes;
}

void read_as_digits(const Field *field, const uint8_t *bytes, char *scratch, Value *value) {
    field->read_stored(field, bytes, scratch, value);
    if (value->kind != VALUE_SCALED && value->kind != VALUE_WIDE)
        return;
    Decimal number = value_decimal(value);
    size_t used = 0;
    if (number.negative)
        scratch[used++] = '-';
    number.negative = false;
    char digits[DECIMAL_TEXT_SIZE];
    size_t count = decimal_text(&number, digits);
    for (size_t i = count; i < (size_t)field->digits; i++)
        scratch[used++] = '0';
    memcpy(scratch + used, digits, count);
    *value = (Value){.kind = VALUE_TEXT, .text = {scratch, used + count}};
}

bool write_bytes(const Field *field, const Value *value, Draft draft, Error *error) {
    if (value->text.length != field->size)
        return refuse_value(value, error, "cannot fill the field, which has %zu", field->size);
    memcpy(draft.bytes, value->text.bytes, field->size);
    return true;
}
