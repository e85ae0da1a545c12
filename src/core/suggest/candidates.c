#include "src/core/suggest/candidates.h"

#include <string.h>

#include "src/core/base/ascii.h"

enum { NARROWEST = 4, WIDEST_TEXT = 80, FLOAT_DIGITS = 15, WIDEST_PART = 18 };

static const Entry *entry_at(const Layout *layout, size_t index) {
    return layout->entries.items[index];
}

/* ALPHA says that the digits are only characters. */
static bool may_be_in_a_date(const Field *field) {
    return !field_is_date(field) && !field->as_text && field->scale == 0;
}

static bool is_whole_number(const Column *column) {
    return column->type.kind == TYPE_INTEGER || column->type.kind == TYPE_DECIMAL;
}

/* Gives the group's first item that has a column; NULL if it holds a date or a table. */
static const Entry *gather_parts(Candidate *group) {
    const Layout *layout = group->layout;
    const Entry *first = NULL;
    for (size_t i = group->index + 1;
         i < layout->entries.count && entry_at(layout, i)->level > group->entry->level; i++) {
        const Entry *part = entry_at(layout, i);
        if (part->occurs)
            return NULL;
        if (!part->column || part->level == RENAMES_LEVEL ||
            part->is_hidden != group->entry->is_hidden)
            continue;
        const Field *field = &part->column->field;
        if (!may_be_in_a_date(field) || field->size == group->entry->size)
            return NULL;
        if (!field_is_display(field) || field->is_signed)
            group->view = VIEW_PARTS;
        if (group->part_count < MOST_GROUP_PARTS)
            group->parts[group->part_count++] = part->column;
        first = first ? first : part;
    }
    return first;
}

/* The parts must be numbers that fill the group. */
static bool measure_parts(Candidate *group) {
    size_t size = 0;
    for (size_t i = 0; i < group->part_count; i++) {
        const Column *part = group->parts[i];
        if (!is_whole_number(part) || part->field.digits > WIDEST_PART)
            return false;
        size += part->field.size;
        group->width += (size_t)part->field.digits;
    }
    return size == group->entry->size && group->width < SAMPLE_TEXT_SIZE;
}

static void view_as_text(Candidate *candidate) {
    Field *field = &candidate->column.field;
    const CodePage *page = field->code_page;
    *field = (Field){.storage = STORAGE_BYTES, .size = candidate->entry->size};
    field_bind(field, page);
    candidate->width = field->size;
}

static bool make_group(Candidate *group) {
    const Entry *first = group->entry->size < SAMPLE_TEXT_SIZE ? gather_parts(group) : NULL;
    if (!first)
        return false;
    group->is_group = true;
    group->table = first->table;
    group->column = *first->column;
    if (group->view == VIEW_PARTS)
        return measure_parts(group);
    group->column.offset -= first->offset - group->entry->offset;
    group->column.fixed_end = SIZE_MAX;
    view_as_text(group);
    return true;
}

static bool make_item(Candidate *item) {
    item->table = item->entry->table;
    item->column = *item->entry->column;
    Field *field = &item->column.field;
    if (!may_be_in_a_date(field))
        return false;
    if (field->storage == STORAGE_TEXT) {
        view_as_text(item);
        return item->width <= WIDEST_TEXT;
    }
    if (field_is_float(field)) {
        item->view = VIEW_FLOAT;
        item->width = FLOAT_DIGITS;
        return true;
    }
    item->view = VIEW_NUMBER;
    item->width = (size_t)item->column.type.precision;
    if (field->storage == STORAGE_BINARY) { /* a count may be larger than its picture */
        field->fills_bytes = true;
        field_bind(field, field->code_page);
    }
    return is_whole_number(&item->column) && item->width < SAMPLE_TEXT_SIZE;
}

bool candidate_make(const Layout *layout, size_t index, Candidate *candidate) {
    const Entry *entry = entry_at(layout, index);
    *candidate = (Candidate){.layout = layout, .index = index, .entry = entry, .view = VIEW_TEXT};
    if (entry->level == RENAMES_LEVEL || strcmp(entry->name, "FILLER") == 0)
        return false;
    return (entry->column ? make_item(candidate) : make_group(candidate)) &&
           candidate->width >= NARROWEST;
}

const char *entry_reference(const Layout *layout, size_t index, Arena *arena, Error *error) {
    const Entry *entry = entry_at(layout, index);
    const char *reference = entry->name;
    size_t namesakes = 0;
    for (size_t i = 0; i < layout->entries.count; i++)
        namesakes += same_word(entry_at(layout, i)->name, reference);
    if (namesakes > 1 && (strcmp(reference, "FILLER") == 0 || entry->level == 1))
        reference = arena_printf(arena, error, "%s LINE %d", reference, entry->line);
    int level = entry->level;
    for (size_t i = index; namesakes > 1 && reference && i-- > 0;) {
        const Entry *group = entry_at(layout, i);
        if (group->level < level && strcmp(group->name, "FILLER") != 0)
            reference = arena_printf(arena, error, "%s OF %s", reference, group->name);
        level = group->level < level ? group->level : level;
    }
    return reference;
}
