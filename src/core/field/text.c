/* Text: UTF-8 without its trailing spaces and NULs, and with a space for any other NUL. */
#include <string.h>

#include "src/core/field/draft.h"
#include "src/core/field/repertoire.h"
#include "src/core/field/word.h"

static void set_text(Value *value, const void *bytes, size_t length) {
    value->kind = VALUE_TEXT;
    value->text.bytes = bytes;
    value->text.length = length;
}

size_t text_trimmed_length(const Field *field, const uint8_t *bytes) {
    /* A space is a single bit in both ASCII and EBCDIC, so one mask passes it and NUL alone. */
    uint64_t other_bits = ~word_of(field->code_page->space);
    size_t length = field->size;
    while (length >= WORD_SIZE && !(word_at(bytes + length - WORD_SIZE) & other_bits))
        length -= WORD_SIZE;
    while (length > 0 && !(bytes[length - 1] & other_bits))
        length--;
    return length;
}

/* Whether every byte is from 1 to 0x7F. */
static inline bool is_ascii(const uint8_t *bytes, size_t length) {
    uint64_t seen = 0;
    size_t i = 0;
    for (; i + WORD_SIZE <= length; i += WORD_SIZE)
        seen |= word_at(bytes + i) | (word_at(bytes + i) - word_of(1));
    for (; i < length; i++)
        seen |= bytes[i] | (bytes[i] - 1U);
    return !(seen & word_of(NOT_ASCII));
}

static void convert_glyphs(const CodePage *page, const uint8_t *bytes, size_t length, char *scratch,
                           Value *value) {
    size_t used = 0;
    for (size_t i = 0; i < length; i++) {
        const Glyph *glyph = &page->glyphs[bytes[i]];
        if (glyph->length == 0) {
            value_set_invalid(value, REASON_NOT_TEXT);
            return;
        }
        memcpy(scratch + used, glyph->bytes, UTF8_MAX);
        used += glyph->length;
    }
    set_text(value, scratch, used);
}

/* Whether text that is not valid UTF-8 would be, but for an unfinished last character. Where the
 * page is unsure, a whole character must show that this is UTF-8: "caf\xE9" is cp1252. */
static bool is_cut_utf8(const CodePage *page, const uint8_t *bytes, size_t length) {
    size_t last = length - 1;
    while (last > 0 && (bytes[last] & 0xC0) == 0x80)
        last--;
    size_t needed = 2U + (bytes[last] >= 0xE0) + (bytes[last] >= 0xF0);
    bool is_unsure = page->glyphs[UINT8_MAX].length > 0;
    return bytes[last] >= 0xC2 && bytes[last] <= 0xF4 && length - last < needed &&
           utf8_is_valid((const char *)bytes, last) && !(is_unsure && is_ascii(bytes, last));
}

/* What is not UTF-8 is left to the glyphs, of which plain utf-8 has none beyond ASCII. */
static void copy_utf8(const CodePage *page, const uint8_t *bytes, size_t length, char *scratch,
                      Value *value) {
    for (size_t i = 0; i < length; i++)
        scratch[i] = (char)(bytes[i] ? bytes[i] : ' ');
    if (utf8_is_valid(scratch, length))
        set_text(value, scratch, length);
    else if (is_cut_utf8(page, (const uint8_t *)scratch, length))
        value_set_invalid(value, REASON_CUT_CHARACTER);
    else
        convert_glyphs(page, bytes, length, scratch, value);
}

static void read_extended_ascii(const Field *field, const uint8_t *bytes, char *scratch,
                                Value *value) {
    size_t length = text_trimmed_length(field, bytes);
    if (is_ascii(bytes, length)) {
        set_text(value, bytes, length);
        return;
    }
    (field->code_page->is_utf8 ? copy_utf8 : convert_glyphs)(field->code_page, bytes, length,
                                                             scratch, value);
    field_tell_listener(field, bytes, value);
}

/* Most EBCDIC text is ASCII once translated, so a byte for a byte is tried first. */
static void read_translated(const Field *field, const uint8_t *bytes, char *scratch, Value *value) {
    const uint8_t *ascii = field->code_page->ascii;
    size_t length = text_trimmed_length(field, bytes);
    unsigned seen = 0;
    for (size_t i = 0; i < length; i++) {
        uint8_t character = ascii[bytes[i]];
        seen |= character;
        scratch[i] = (char)character;
    }
    if (!(seen & NOT_ASCII)) {
        set_text(value, scratch, length);
        return;
    }
    convert_glyphs(field->code_page, bytes, length, scratch, value);
    field_tell_listener(field, bytes, value);
}

FieldReader *text_reader(const Field *field) {
    if (field->code_page->pairs)
        return double_byte_reader(field);
    return field->code_page->extends_ascii ? read_extended_ascii : read_translated;
}

/* Writing */

bool encode_in_page(const Field *field, const char *text, size_t length, bool pairs_only,
                    Encoder *encoder, Error *error) {
    const CodePage *page = field->code_page;
    buffer_truncate(&encoder->text, 0);
    if (!pairs_only &&
        (page->is_utf8 || (page->extends_ascii && is_ascii((const uint8_t *)text, length)))) {
        buffer_add(&encoder->text, text, length);
        return buffer_ok(&encoder->text, error);
    }
    const Repertoire *repertoire = repertoire_of(&encoder->repertoires, page, error);
    return repertoire &&
           repertoire_encode(repertoire, text, length, pairs_only, &encoder->text, error);
}

/* JUSTIFIED text that starts with a space has been placed already, as it was when it was read. */
bool place_text(const Field *field, const Value *value, const uint8_t *space, size_t space_size,
                Draft draft, Error *error) {
    const Buffer *text = &draft.encoder->text;
    if (text->length > field->size)
        return refuse_value(value, error, "takes %zu bytes, and the field has %zu", text->length,
                            field->size);
    memset(draft.bytes, space[0], field->size);
    for (size_t i = 1; space_size > 1 && i < field->size; i += 2)
        draft.bytes[i] = space[1];
    bool is_moved = field->justified && text->length > 0 && value->text.bytes[0] != ' ';
    memcpy(draft.bytes + (is_moved ? field->size - text->length : 0), buffer_string(text),
           text->length);
    return true;
}

bool write_text(const Field *field, const Value *value, Draft draft, Error *error) {
    return encode_in_page(field, value->text.bytes, value->text.length, false, draft.encoder,
                          error) &&
           place_text(field, value, &field->code_page->space, 1, draft, error);
}
