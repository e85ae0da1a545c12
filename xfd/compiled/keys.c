#include "xfd/compiled/keys.h"

#include "src/core/base/ascii.h"

static bool is_plain_column(const Item *item) {
    for (const Item *above = item; above; above = above->parent)
        if (above->occurs)
            return false;
    return item->name && !item_is_group(item) && !item->directives.hidden;
}

static bool is_named_by(const ListedKey *key, const Item *item) {
    for (size_t i = 0; i < key->names.count; i++)
        if (same_word(key->names.items[i], item->name))
            return true;
    return false;
}

/* The column that starts at `offset` and ends by `end`. Of several, the one that the key names. */
static const Item *column_at(const List *items, const ListedKey *key, size_t offset, size_t end) {
    const Item *found = NULL;
    for (size_t i = 0; i < items->count; i++) {
        const Item *item = items->items[i];
        if (item->offset != offset || offset + item->size > end || !is_plain_column(item))
            continue;
        if (is_named_by(key, item))
            return item;
        if (!found)
            found = item;
    }
    return found;
}

static bool resolve_key(Description *description, const ListedKey *key, bool is_primary,
                        Error *error) {
    Arena *arena = &description->arena;
    KeyClause clause = {.is_primary = is_primary, .allows_duplicates = key->allows_duplicates};
    for (size_t i = 0; i < key->segments.count; i++) {
        const KeySegment *segment = key->segments.items[i];
        size_t end = segment->offset + segment->size;
        for (size_t at = segment->offset; at < end;) {
            const Item *item = column_at(&description->items, key, at, end);
            if (!item)
                return place_warn(key->place, &description->warnings, arena, error,
                                  "this key is left out, as no column holds its part at offset %zu",
                                  at);
            if (!list_add(&clause.items, arena, item, error))
                return false;
            at += item->size;
        }
    }
    const KeyClause *copy = arena_copy(arena, &clause, sizeof clause, error);
    return copy && list_add(&description->keys, arena, copy, error);
}

bool resolve_keys(Listing *listing) {
    for (size_t i = 0; i < listing->keys.count; i++) {
        const ListedKey *key = listing->keys.items[i];
        listing->place = key->place;
        if (key->segments.count == 0)
            return DAMAGED(listing, "this key has no segments");
        if (!resolve_key(listing->description, key, i == 0, listing->error))
            return false;
    }
    return true;
}
