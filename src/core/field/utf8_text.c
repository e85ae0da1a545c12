/* PIC U: text in UTF-8, whatever the code page of the rest of the file. */
#include "src/core/field/draft.h"

static void read_utf8(const Field *field, const uint8_t *bytes, char *scratch, Value *value) {
    /* Spaces moved to a whole record are those of its code page. */
    size_t length = field_is_blank(field, bytes, field->size) ? 0 : field->size;
    while (length > 0 && (bytes[length - 1] == ' ' || bytes[length - 1] == 0))
        length--;
    for (size_t i = 0; i < length; i++)
        scratch[i] = (char)(bytes[i] ? bytes[i] : ' ');
    if (utf8_is_valid(scratch, length))
        *value = (Value){.kind = VALUE_TEXT, .text = {scratch, length}};
    else
        value_set_invalid(value, "the bytes are not UTF-8 text");
}

FieldReader *utf8_reader(const Field *field) {
    (void)field;
    return read_utf8;
}

bool write_utf8(const Field *field, const Value *value, Draft draft, Error *error) {
    Buffer *text = &draft.encoder->text;
    buffer_truncate(text, 0);
    buffer_add(text, value->text.bytes, value->text.length);
    return buffer_ok(text, error) &&
           place_text(field, value, (const uint8_t *)" ", 1, draft, error);
}
