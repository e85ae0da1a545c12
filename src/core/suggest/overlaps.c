#include "src/core/suggest/overlaps.h"

#include <string.h>

#include "src/core/suggest/field_sample.h"

static const FieldSample *sample_at(const List *all, size_t index) {
    return all->items[index];
}

static bool contains(const FieldSample *group, const FieldSample *part) {
    return group->is_group && part->entry->level > group->entry->level &&
           part->entry->offset >= group->entry->offset &&
           part->entry->offset < group->entry->offset + group->entry->size;
}

/* A group of a whole date and a time is better offered as those two. */
static bool has_whole_date_inside(const List *all, Suggestion *const *found, size_t group) {
    bool is_hidden = sample_at(all, group)->column.hidden;
    for (size_t i = group + 1; i < all->count && contains(all->items[group], all->items[i]); i++)
        if (found[i] && found[i]->is_certain && strpbrk(found[i]->format, "DE") &&
            sample_at(all, i)->column.hidden == is_hidden)
            return true;
    return false;
}

static void choose_groups_or_parts(const List *all, Suggestion **found) {
    const FieldSample *offered = NULL;
    for (size_t i = 0; i < all->count; i++) {
        if (offered && !contains(offered, all->items[i]))
            offered = NULL;
        if (offered || (found[i] && has_whole_date_inside(all, found, i)))
            found[i] = NULL;
        else if (found[i])
            offered = all->items[i];
    }
}

/* Items that repeat in step meet in their first occurrences or not at all. For others, all that
 * lies between the occurrences is taken to be theirs. */
static bool share_bytes(const Entry *a, const Entry *b) {
    bool in_step = a->occurs_span == b->occurs_span;
    return a->offset < b->offset + b->size + (in_step ? 0 : b->occurs_span) &&
           b->offset < a->offset + a->size + (in_step ? 0 : a->occurs_span);
}

static bool overlaps_declared_date(const FieldSample *sample) {
    const List *entries = &sample->layout->entries;
    for (size_t i = 0; i < entries->count; i++) {
        const Entry *entry = entries->items[i];
        if (entry->column && field_is_date(&entry->column->field) &&
            share_bytes(entry, sample->entry))
            return true;
    }
    return false;
}

/* Visible columns have the first claim to their bytes, and then the earlier hidden ones. */
static const FieldSample *earlier_claim(const List *all, Suggestion *const *found, size_t index) {
    for (size_t i = 0; i < all->count; i++) {
        const FieldSample *other = all->items[i];
        if (found[i] && (i < index || !other->column.hidden) &&
            share_bytes(other->entry, sample_at(all, index)->entry))
            return other;
    }
    return NULL;
}

/* Most redefinitions of a date only cut it into year, month and day. */
static bool merely_divides(const FieldSample *hidden, const FieldSample *claim) {
    return hidden->is_group || hidden->entry->size < claim->entry->size;
}

bool settle_overlaps(const List *all, Suggestion **found, Arena *arena, Error *error) {
    choose_groups_or_parts(all, found);
    for (size_t i = 0; i < all->count; i++) {
        const FieldSample *sample = all->items[i];
        if (!found[i] || !sample->column.hidden)
            continue;
        const FieldSample *claim = earlier_claim(all, found, i);
        if (overlaps_declared_date(sample) || (claim && merely_divides(sample, claim))) {
            found[i] = NULL;
        } else if (claim) {
            found[i]->is_certain = false;
            found[i]->evidence = arena_printf(arena, error, "%s; its bytes are also offered as %s",
                                              found[i]->evidence, claim->entry->name);
            if (!found[i]->evidence)
                return false;
        }
    }
    return true;
}
