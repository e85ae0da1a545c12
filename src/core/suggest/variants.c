#include "src/core/suggest/variants.h"

#include <string.h>

#include "src/core/base/ascii.h"
#include "src/core/field/charset.h"
#include "src/core/table/fit.h"

enum { MOST_PIECES = 400 };

/* ---- Finding them ---- */

size_t entry_end(const Layout *layout, size_t index) {
    size_t end = index + 1;
    while (end < layout->entries.count &&
           layout_entry(layout, end)->level > layout_entry(layout, index)->level)
        end++;
    return end;
}

/* The next entry that describes the same bytes, or 0. */
static size_t next_variant(const Layout *layout, size_t index) {
    size_t next = entry_end(layout, index);
    const Entry *entry = layout_entry(layout, index);
    return next < layout->entries.count && layout_entry(layout, next)->level == entry->level &&
                   layout_entry(layout, next)->offset == entry->offset
               ? next
               : 0;
}

typedef struct {
    const SharedArea *area;
    Variant *variant;
    Arena *arena;
    Error *error;
} Cutter;

static bool add_piece(const Cutter *cutter, const Entry *entry, size_t shift, bool is_redefined) {
    const Column *column = entry->column;
    Piece piece = {strcmp(entry->name, "FILLER") ? PIECE_UNKNOWN : PIECE_FILLER,
                   entry->offset + shift, entry->size, .is_redefined = is_redefined};
    if (column && !column->shape && !column->length &&
        (column->when == cutter->area->when || (shift == 0 && column->depth == 0))) {
        piece.when = column->when;
        piece.field = column->field;
        piece.field.listener = NULL;
        if (column->field.storage == STORAGE_TEXT && !field_is_date(&column->field))
            piece.kind = column->own_page ? PIECE_UNKNOWN : PIECE_TEXT;
        else if (column->type.kind != TYPE_TEXT && column->type.kind != TYPE_BLOB)
            piece.kind = PIECE_NUMBER;
    }
    Variant *variant = cutter->variant;
    if (piece.kind != PIECE_FILLER)
        variant->start = min_size(variant->start, piece.offset);
    const Piece *copy = arena_copy(cutter->arena, &piece, sizeof piece, cutter->error);
    return copy && list_add(&variant->pieces, cutter->arena, copy, cutter->error);
}

/* Of an item that is redefined in its turn, only the first description counts. */
static bool add_pieces(const Cutter *cutter, size_t index, size_t shift, bool is_redefined) {
    const Layout *layout = cutter->area->layout;
    const Entry *entry = layout_entry(layout, index);
    size_t end = entry_end(layout, index);
    bool ok = true;
    for (size_t n = 0; ok && n < max_size(entry->occurs, 1); n++, shift += entry->size) {
        if (cutter->variant->pieces.count >= MOST_PIECES)
            break;
        if (entry->column || end == index + 1) {
            ok = add_piece(cutter, entry, shift, is_redefined);
            continue;
        }
        for (size_t i = index + 1; ok && i < end; i = entry_end(layout, i)) {
            ok = add_pieces(cutter, i, shift, is_redefined || next_variant(layout, i));
            while (next_variant(layout, i))
                i = next_variant(layout, i);
        }
    }
    return ok;
}

/* Whether the variant has FILLER there, or an item of the same place. */
static bool agrees(const Variant *variant, const Piece *piece) {
    for (size_t i = 0; i < variant->pieces.count; i++) {
        const Piece *own = variant->pieces.items[i];
        if (own->kind != PIECE_FILLER && own->offset < piece->offset + piece->size &&
            piece->offset < own->offset + own->size)
            return own->offset == piece->offset && own->size == piece->size;
    }
    return true;
}

static bool is_raw(const SharedArea *area, const Variant *variant) {
    const List *pieces = &variant->pieces;
    const Piece *last = pieces->items[pieces->count - 1];
    if (last->kind != PIECE_TEXT && (last->kind != PIECE_FILLER || pieces->count > 2))
        return false;
    if (pieces->count > 1 && (variant->entry->level != 1 || 2 * last->size < variant->entry->size))
        return false;
    for (size_t p = 0; p + 1 < pieces->count; p++)
        for (size_t v = 0; v < area->variants.count; v++)
            if (!agrees(variant_at(area, v), pieces->items[p]))
                return false;
    return true;
}

static const Column *first_column(const Layout *layout, size_t index) {
    for (; index < layout->entries.count; index++)
        if (layout_entry(layout, index)->column)
            return layout_entry(layout, index)->column;
    return NULL;
}

static bool is_open_to_whens(const Layout *layout, size_t first) {
    const Column *column = first_column(layout, first);
    size_t count = 0;
    bool is_visible = false;
    for (size_t i = first; count == 0 || i > 0; i = next_variant(layout, i), count++) {
        if (layout_entry(layout, i)->has_when)
            return false;
        is_visible |= !layout_entry(layout, i)->is_hidden;
    }
    return is_visible && count > 1 && count <= MOST_VARIANTS && column && !column->shape;
}

static bool add_area(const Layout *layout, size_t first, Arena *arena, List *areas, Error *error) {
    SharedArea *area = arena_alloc(arena, sizeof *area, error);
    if (!area)
        return false;
    *area = (SharedArea){layout, .offset = layout_entry(layout, first)->offset,
                         .when = first_column(layout, first)->when};
    Variant *original = NULL;
    for (size_t i = first; area->variants.count == 0 || i > 0; i = next_variant(layout, i)) {
        const Entry *entry = layout_entry(layout, i);
        Variant *variant = arena_alloc(arena, sizeof *variant, error);
        if (!variant)
            return false;
        size_t end = entry->offset + entry->size * max_size(entry->occurs, 1);
        *variant = (Variant){i, entry, .start = end, .end = end};
        if (!add_pieces(&(Cutter){area, variant, arena, error}, i, 0, false) ||
            !list_add(&area->variants, arena, variant, error))
            return false;
        if (!original || (entry->level == 1 && end > original->end))
            original = variant;
        if (!area->visible && !entry->is_hidden)
            area->visible = variant;
        area->end = max_size(area->end, end);
    }
    original->is_raw = is_raw(area, original);
    area->is_body = 4 * (area->end - area->offset) >= layout->record_size;
    return list_add(areas, arena, area, error);
}

bool find_shared_areas(const Layout *layout, Arena *arena, List *areas, Error *error) {
    bool *is_later = arena_array(arena, layout->entries.count, sizeof *is_later, error);
    bool ok = is_later != NULL;
    for (size_t i = 0; ok && i < layout->entries.count; i++) {
        is_later[next_variant(layout, i)] =
            i + 1 < layout->entries.count && next_variant(layout, i);
        if (!is_later[i] && layout_entry(layout, i)->occurs_span == 0 &&
            is_open_to_whens(layout, i))
            ok = add_area(layout, i, arena, areas, error);
    }
    return ok;
}

/* ---- Trying one on a record ---- */

static const double BLANK_NUMBER = 0.5; /* of a doubt */

typedef enum { BYTE_BLANK, BYTE_DIGIT, BYTE_LETTER, BYTE_SIGN, BYTE_CONTROL } ByteKind;

static ByteKind kind_at(const Row *row, size_t offset) {
    if (offset >= row->length || row->bytes[offset] == row->space || row->bytes[offset] == 0 ||
        row->bytes[offset] == UINT8_MAX)
        return BYTE_BLANK;
    uint32_t code = code_page_character(row->layout->code_page, row->bytes[offset]);
    if (unicode_is_control(code))
        return code == '\t' || code == SHIFT_OUT || code == SHIFT_OUT + 1 ? BYTE_SIGN
                                                                          : BYTE_CONTROL;
    if (code > INT8_MAX || ascii_is_letter((int)code))
        return BYTE_LETTER;
    return ascii_is_digit((int)code) ? BYTE_DIGIT : BYTE_SIGN;
}

/* What some bytes look like as text. */
typedef struct {
    size_t marks, controls; /* bytes that are not blank; those that are no characters */
    size_t late_starts;     /* at the start after a space, or anywhere after two */
    size_t glued;           /* long numbers that run into words */
    size_t longest_number;
} Look;

static Look look_at(const Row *row, size_t start, size_t end) {
    Look look = {0};
    ByteKind last = BYTE_BLANK;
    end = min_size(end, row->length);
    for (size_t at = start, length = 0, last_length = 0; at < end; at += length) {
        ByteKind kind = kind_at(row, at);
        for (length = 1; at + length < end && kind_at(row, at + length) == kind;)
            length++;
        look.marks += kind == BYTE_BLANK ? 0 : length;
        look.controls += kind == BYTE_CONTROL;
        look.late_starts +=
            last == BYTE_BLANK && at > start && (last_length > 1 || at == start + 1);
        look.glued += kind + last == BYTE_DIGIT + BYTE_LETTER && kind != BYTE_BLANK &&
                      last != BYTE_BLANK && min_size(length, last_length) >= 4;
        if (kind == BYTE_DIGIT)
            look.longest_number = max_size(look.longest_number, length);
        last = kind;
        last_length = length;
    }
    return look;
}

static Suit suit_of_text(const Row *row, const Piece *piece, const Piece *previous) {
    enum { LONGEST_CODE = 3, LONG_NUMBER = 6, LONGEST_IDENTIFIER = 16 };
    Look look = look_at(row, piece->offset, piece->offset + piece->size);
    ByteKind first = kind_at(row, piece->offset);
    ByteKind before = previous ? kind_at(row, piece->offset - 1) : BYTE_SIGN;
    bool cuts_word = first == BYTE_LETTER && before == BYTE_LETTER && previous &&
                     previous->kind == PIECE_TEXT && previous->size > LONGEST_CODE;
    bool holds_number = look.longest_number > LONGEST_IDENTIFIER ||
                        (look.longest_number >= LONG_NUMBER && look.marks < piece->size);
    size_t late_starts = piece->field.justified ? 0 : look.late_starts;
    return (Suit){look.controls > 0,
                  (double)min_size(late_starts + look.glued + cuts_word, 3) + holds_number * 0.5,
                  first != BYTE_BLANK && before == BYTE_BLANK};
}

static Suit suit_of_number(Row *row, const Piece *piece) {
    enum { TELLING_DIGITS = 6 };
    const Field *field = &piece->field;
    Value value;
    field_read_at(field, row->bytes, row->length, piece->offset, &row->scratch, &value);
    Look look = look_at(row, piece->offset, piece->offset + piece->size);
    bool is_binary = field->storage == STORAGE_BINARY || field_is_float(field);
    bool is_spaces = look.marks == 0 && piece->offset < row->length && row->bytes[piece->offset];
    if (value.kind == VALUE_NULL || (is_binary && is_spaces))
        return (Suit){.doubts = BLANK_NUMBER};
    if (value.kind == VALUE_INVALID || value_is_past_picture(field, &value))
        return (Suit){.faulty = 1};
    if (is_binary)
        return (Suit){.doubts = look.marks == piece->size && look.marks > 2 && !look.controls,
                      .support = look.marks > 0 && look.marks < piece->size ? 0.5 : 0};
    if (field->storage == STORAGE_ZONED)
        return (Suit){.doubts = look.late_starts > 0,
                      .support = (double)look.marks / TELLING_DIGITS};
    return (Suit){.support = look.marks > 0};
}

/* What an earlier record left there is common, so this is never a fault. */
static Suit suit_of_filler(const Row *row, size_t start, size_t end) {
    enum { MUCH = 8 };
    size_t marks = look_at(row, start, end).marks;
    return (Suit){.doubts = marks < MUCH ? marks > 0 : 2};
}

/* A record that stops short of the area, just where another variant ends, is of that one. */
static bool ends_as_another(const SharedArea *area, const Variant *variant, const Row *row) {
    size_t length = row->stored_length;
    for (size_t i = 0; length < area->end && length != variant->end && i < area->variants.count;
         i++)
        if (variant_at(area, i)->end == length)
            return true;
    return false;
}

static Suit suit_of_piece(const Variant *variant, size_t index, Row *row) {
    const Piece *piece = variant->pieces.items[index];
    Verdict verdict = row_verdict(row, piece->when);
    if (verdict != VERDICT_TRUE)
        return (Suit){.faulty = verdict == VERDICT_BROKEN};
    if (piece->kind == PIECE_TEXT)
        return suit_of_text(row, piece, index ? variant->pieces.items[index - 1] : NULL);
    if (piece->kind == PIECE_NUMBER)
        return suit_of_number(row, piece);
    if (piece->kind == PIECE_FILLER && piece->offset > variant->start)
        return suit_of_filler(row, piece->offset, piece->offset + piece->size);
    return (Suit){0};
}

/* A long table of numbers may well be blank, so only the first few blanks count. */
Suit variant_suit(const SharedArea *area, const Variant *variant, Row *row) {
    enum { MOST_BLANKS = 4 };
    Suit sum = suit_of_filler(row, variant->end, area->end);
    sum.doubts += ends_as_another(area, variant, row) ? 1.5 : 0;
    for (size_t i = 0, blanks = 0; i < variant->pieces.count; i++) {
        const Piece *piece = variant->pieces.items[i];
        Suit suit = suit_of_piece(variant, i, row);
        bool is_blank = piece->kind == PIECE_NUMBER && suit.doubts == BLANK_NUMBER;
        if (piece->is_redefined || (is_blank && ++blanks > MOST_BLANKS))
            suit = (Suit){.support = suit.support};
        suit_add(&sum, suit);
    }
    return (Suit){sum.faulty > 0, sum.doubts, sum.faulty > 0 ? 0 : sum.support};
}
