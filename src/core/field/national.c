/* USAGE NATIONAL: text and numbers in UTF-16, whatever the code page of the rest of the file. */
#include "src/core/base/bytes.h"
#include "src/core/base/utf16.h"
#include "src/core/field/draft.h"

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
static void read_digits(const Field *field, const uint8_t *bytes, char *scratch, Value *value) {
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
    return field->storage == STORAGE_NATIONAL ? read_text : read_digits;
}

static void put_unit(const Field *field, uint32_t unit, uint8_t *bytes) {
    write_number(unit, bytes, UNIT_SIZE, field->little_endian);
}

bool write_national_text(const Field *field, const Value *value, Draft draft, Error *error) {
    Buffer *text = &draft.encoder->text;
    uint8_t bytes[UNIT_SIZE];
    buffer_truncate(text, 0);
    for (size_t at = 0; at < value->text.length;) {
        uint32_t code = 0;
        Utf16Unit units[2];
        at += utf8_decode(value->text.bytes + at, value->text.length - at, &code);
        for (size_t i = 0, count = utf16_encode(code, units); i < count; i++) {
            put_unit(field, units[i], bytes);
            buffer_add(text, bytes, UNIT_SIZE);
        }
    }
    put_unit(field, ' ', bytes);
    return buffer_ok(text, error) && place_text(field, value, bytes, UNIT_SIZE, draft, error);
}

/* Writes the number in the file's code page, and widens that from its end. */
bool write_national_number(const Field *field, const Value *value, Draft draft, Error *error) {
    Field narrow = *field;
    narrow.size = field->size / UNIT_SIZE;
    narrow.signs = field->code_page->is_ebcdic ? SIGNS_NONE : field->signs;
    narrow.currency = '$';
    draft.old = NULL;
    if (!(field->storage == STORAGE_NATIONAL_ZONED ? write_zoned : write_edited)(&narrow, value,
                                                                                 draft, error))
        return false;
    for (size_t i = narrow.size; i-- > 0;) {
        uint32_t code = field->code_page->characters[draft.bytes[i]];
        put_unit(field, code == '$' && field->currency ? field->currency : code,
                 draft.bytes + i * UNIT_SIZE);
    }
    return true;
}
