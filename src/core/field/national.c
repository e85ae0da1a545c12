/* USAGE NATIONAL: text and numbers in UTF-16, whatever the code page of the rest of the file. */
#include "src/core/field/storage.h"

enum { UNIT_SIZE = 2 };

static void read_text(const Field *field, const uint8_t *bytes, char *scratch, Value *value) {
    /* Spaces moved to a whole record are single bytes, here too. */
    size_t size = field_is_blank(field, bytes, field->size) ? 0 : field->size;
    size_t used = 0;
    size_t trimmed = 0;
    for (size_t at = 0; at < size;) {
        uint32_t code;
        size_t taken = utf16_decode(bytes + at, size - at, field->little_endian, &code);
        if (taken == 0 || code == 0xFFFF) {
            value_set_invalid(value, "the bytes are not UTF-16 text");
            return;
        }
        at += taken;
        used += utf8_encode(code ? code : ' ', scratch + used);
        if (code != 0 && code != ' ')
            trimmed = used;
    }
    *value = (Value){.kind = VALUE_TEXT, .text = {scratch, trimmed}};
}

/* Rewrites the number in the file's code page, and reads that. */
static void read_number(const Field *field, const uint8_t *bytes, char *scratch, Value *value) {
    if (field_is_blank(field, bytes, field->size)) {
        number_reject(field, bytes, REASON_BAD_DIGIT, value);
        return;
    }
    Field narrow = *field;
    narrow.size = field->size / UNIT_SIZE;
    narrow.signs = field->code_page->is_ebcdic || !field->is_signed ? SIGNS_NONE : field->signs;
    for (size_t i = 0; i < narrow.size; i++) {
        uint32_t code = 0;
        utf16_decode(bytes + i * UNIT_SIZE, UNIT_SIZE, field->little_endian, &code);
        /* Beyond ASCII, only a currency sign can be right. */
        scratch[i] = (char)code_page_byte(field->code_page, (char)(code < NOT_ASCII ? code : '$'));
    }
    FieldReader *read =
        field->storage == STORAGE_NATIONAL_ZONED ? zoned_reader(&narrow) : edited_reader(&narrow);
    read(&narrow, (const uint8_t *)scratch, NULL, value);
}

FieldReader *national_reader(const Field *field) {
    return field->storage == STORAGE_NATIONAL ? read_text : read_number;
}
