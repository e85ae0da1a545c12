#include "src/cli/write/draft.h"

#include <stdlib.h>
#include <string.h>

enum { STAND_IN = 0x7F };

bool draft_open(Draft *draft, const Dataset *dataset, Error *error) {
    size_t size = max_size(dataset->layout->record_size, dataset->framing.record_size);
    bool has_lines = dataset->framing.container->drops_trailing_spaces;
    *draft = (Draft){dataset,
                     {.habit = dataset->layout->dialect->sign_habit},
                     size,
                     .bytes = malloc(size),
                     .marks = malloc(size),
                     .spare = malloc(size),
                     .characters = calloc(has_lines ? size : 1, sizeof *draft->characters)};
    return have_memory(draft->bytes && draft->marks && draft->spare && draft->characters, error) &&
           row_open(&draft->row, dataset->layout, dataset->code_page, error);
}

void draft_close(Draft *draft) {
    encoder_free(&draft->encoder);
    row_close(&draft->row);
    buffer_free(&draft->text);
    free(draft->bytes);
    free(draft->marks);
    free(draft->spare);
    free(draft->characters);
}

void draft_start_blank(Draft *draft) {
    memset(draft->bytes, draft->row.space, draft->size);
    memset(draft->marks, MARK_FRESH, draft->size);
    draft->is_row_stale = true;
}

static void take_characters(Draft *draft, const Row *old) {
    for (size_t i = 0; i < old->length; i++) {
        if (old->bytes[i] < STAND_IN)
            continue;
        draft->bytes[i] = STAND_IN;
        draft->characters[i] = STAND_IN;
        if (old->character_starts)
            utf8_decode((const char *)old->line_bytes + old->character_starts[i],
                        old->character_starts[i + 1] - old->character_starts[i],
                        &draft->characters[i]);
    }
}

/* The unused occurrences are the bytes that differ when another filling is used. */
static void expand(Draft *draft, Row *old, const Shape *shape) {
    uint8_t space = old->space;
    Expansion other = {.bytes = memset(draft->spare, space, shape->size)};
    Expansion expansion = {.bytes = memset(draft->bytes, space, shape->size)};
    shape_expand(shape, old->bytes, old->length, (uint8_t)~space, &old->scratch, &other);
    shape_expand(shape, old->bytes, old->length, space, &old->scratch, &expansion);
    for (size_t i = 0; i < shape->size; i++) {
        Mark mark = i < expansion.length ? MARK_KEPT : MARK_PAST_END;
        draft->marks[i] = (uint8_t)(draft->bytes[i] == draft->spare[i] ? mark : MARK_FRESH);
    }
}

/* Only a count can bring new bytes into a record. A line's padding is as good as its own spaces. */
void draft_start_from(Draft *draft, Row *old, const Shape *shape) {
    size_t own;
    if (old->layout->shapes.count == 0 || !row_own_length(old, &own))
        own = draft->size;
    bool is_line = draft->dataset->framing.container->drops_trailing_spaces;
    size_t stored = min_size(old->stored_length, old->length);
    draft_start_blank(draft);
    memset(draft->marks, is_line ? MARK_KEPT : MARK_PAST_END, own);
    memset(draft->marks, MARK_KEPT, stored);
    memcpy(draft->bytes, old->bytes, old->length);
    if (draft->counts_characters)
        take_characters(draft, old);
    if (shape)
        expand(draft, old, shape);
}

void row_enter(Row *row, const Occurrence *occurrence) {
    for (size_t i = 0; occurrence && i < occurrence->table->levels.count; i++)
        row_set_occurrence(row, i, occurrence->table->levels.items[i], occurrence->indexes[i]);
}

Row *draft_row(Draft *draft) {
    if (draft->is_row_stale)
        row_set_longest_form(&draft->row, draft->bytes, draft->size);
    draft->is_row_stale = false;
    return &draft->row;
}

size_t draft_offset(const Draft *draft, const Column *column) {
    return column->offset + draft->row.shifts[column->depth];
}

Mark draft_mark(const Draft *draft, const Column *column) {
    const uint8_t *marks = draft->marks + draft_offset(draft, column);
    uint8_t highest = MARK_FRESH;
    for (size_t i = 0; i < column->field.size; i++)
        highest = marks[i] > highest ? marks[i] : highest;
    return (Mark)highest;
}

static size_t next_character(const Value *text, size_t at, uint32_t *code) {
    *code = UNICODE_REPLACEMENT;
    return at + max_size(utf8_decode(text->text.bytes + at, text->text.length - at, code), 1);
}

static bool encode_characters(Draft *draft, const Column *column, const Value *text, Error *error) {
    uint32_t code;
    buffer_truncate(&draft->text, 0);
    for (size_t at = 0; at < text->text.length;) {
        at = next_character(text, at, &code);
        buffer_add_char(&draft->text, (char)min_size(code, STAND_IN));
    }
    Value plain = text_value(buffer_string(&draft->text), draft->text.length);
    if (!buffer_ok(&draft->text, error) ||
        !field_write(&draft->encoder, &column->field, &plain, draft->spare, BYTES_ARE_NEW, error))
        return false;
    uint32_t *characters = draft->characters + draft_offset(draft, column);
    for (size_t i = 0, at = 0; i < column->field.size; i++)
        for (code = 0; draft->spare[i] == STAND_IN && code < STAND_IN; characters[i] = code)
            at = next_character(text, at, &code);
    return true;
}

bool draft_encode(Draft *draft, const Column *column, const Value *value, Error *error) {
    const Field *field = &column->field;
    size_t offset = draft_offset(draft, column);
    memcpy(draft->spare, draft->bytes + offset, field->size);
    if (!value)
        return field_initialize(&draft->encoder, field, draft->spare, error);
    if (draft->counts_characters && value->kind == VALUE_TEXT && field->storage == STORAGE_TEXT)
        return encode_characters(draft, column, value, error);
    bool is_old = draft->marks[offset] >= MARK_KEPT;
    return field_write(&draft->encoder, field, value, draft->spare,
                       is_old ? BYTES_ARE_OLD : BYTES_ARE_NEW, error);
}

void draft_store(Draft *draft, const Column *column, Mark mark, Mark limit) {
    size_t offset = draft_offset(draft, column);
    for (size_t i = 0; i < column->field.size; i++) {
        if (draft->marks[offset + i] > limit)
            continue;
        draft->bytes[offset + i] = draft->spare[i];
        draft->marks[offset + i] = (uint8_t)mark;
    }
    draft->is_row_stale = true;
}

void draft_spell(const Draft *draft, const uint8_t *bytes, size_t length, Buffer *out) {
    if (!draft->counts_characters)
        buffer_add(out, bytes, length);
    for (size_t i = 0; draft->counts_characters && i < length; i++) {
        if (bytes[i] == STAND_IN)
            buffer_add_code_point(out, draft->characters[i]);
        else
            buffer_add_char(out, (char)bytes[i]);
    }
}
