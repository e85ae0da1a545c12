/* Text with characters of two bytes: mixed with single ones in PIC X, and alone in PIC G. */
#include <string.h>

#include "src/core/field/draft.h"

typedef struct {
    char *bytes;
    size_t length;
} Text;

static bool add_single(Text *text, const CodePage *page, uint8_t byte) {
    const Glyph *glyph = &page->glyphs[byte];
    memcpy(text->bytes + text->length, glyph->bytes, sizeof glyph->bytes);
    text->length += glyph->length;
    return glyph->length > 0;
}

/* `left` counts the bytes from `pair` to the end of the text. */
static bool add_pair(Text *text, const CodePage *page, const uint8_t *pair, size_t left) {
    if (left < 2)
        return false;
    const PairGlyph *glyph = &page->pairs->glyphs[pair[0]][pair[1]];
    memcpy(text->bytes + text->length, glyph->bytes, sizeof glyph->bytes);
    text->length += glyph->length;
    return glyph->length > 0;
}

static void reject_pair(size_t left, Value *value) {
    value_set_invalid(value, left < 2 ? REASON_CUT_CHARACTER : REASON_NOT_TEXT);
}

static void set_trimmed(Text text, Value *value) {
    const size_t wide = sizeof IDEOGRAPHIC_SPACE - 1;
    while (text.length > 0) {
        const char *end = text.bytes + text.length;
        if (end[-1] == ' ')
            text.length--;
        else if (text.length >= wide && memcmp(end - wide, IDEOGRAPHIC_SPACE, wide) == 0)
            text.length -= wide;
        else
            break;
    }
    *value = (Value){.kind = VALUE_TEXT, .text = {text.bytes, text.length}};
}

/* A value that was cut to fit its field has lost its shift-in, so none is asked for. */
static void read_mixed(const Field *field, const uint8_t *bytes, char *scratch, Value *value) {
    const CodePage *page = field->code_page;
    bool has_shifts = page->kind == CHARSET_SHIFTED;
    bool shifted_out = false;
    size_t length = text_trimmed_length(field, bytes);
    Text text = {.length = 0};
    text.bytes = scratch;
    for (size_t at = 0; at < length;) {
        uint8_t byte = bytes[at];
        if (has_shifts && (byte == SHIFT_OUT || byte == SHIFT_IN)) {
            shifted_out = byte == SHIFT_OUT;
            at++;
        } else if (!shifted_out && add_single(&text, page, byte)) {
            at++;
        } else if (has_shifts && !shifted_out) {
            value_set_invalid(value, REASON_NOT_TEXT);
            return;
        } else if (add_pair(&text, page, bytes + at, length - at)) {
            at += 2;
        } else {
            reject_pair(length - at, value);
            return;
        }
    }
    set_trimmed(text, value);
}

static void read_pairs(const Field *field, const uint8_t *bytes, char *scratch, Value *value) {
    size_t length = text_trimmed_length(field, bytes);
    Text text = {.length = 0};
    text.bytes = scratch;
    if (length > 0 && !field->code_page->pairs) {
        value_set_invalid(value, "double-byte text needs the encoding option to name a "
                                 "double-byte code page, such as cp930 or cp932");
        return;
    }
    for (size_t at = 0; at < length; at += 2) {
        if (!add_pair(&text, field->code_page, bytes + at, length - at)) {
            reject_pair(length - at, value);
            return;
        }
    }
    set_trimmed(text, value);
}

FieldReader *double_byte_reader(const Field *field) {
    return field->storage == STORAGE_DOUBLE_BYTE ? read_pairs : read_mixed;
}

bool write_double_byte(const Field *field, const Value *value, Draft draft, Error *error) {
    uint8_t space[2] = {field->code_page->space, field->code_page->space};
    Encoder *encoder = draft.encoder;
    if (field->code_page->pairs &&
        encode_in_page(field, IDEOGRAPHIC_SPACE, sizeof IDEOGRAPHIC_SPACE - 1, true, encoder,
                       error))
        memcpy(space, encoder->text.bytes, sizeof space);
    return encode_in_page(field, value->text.bytes, value->text.length, true, encoder, error) &&
           place_text(field, value, space, sizeof space, draft, error);
}
