#include "xfd/pairing/name_index.h"

#include <string.h>

#include "src/core/base/ascii.h"
#include "src/core/base/hash.h"

enum { BUCKETS = 1 << 14 };

typedef struct NameSlot {
    const char *name;
    List items;
    struct NameSlot *next;
} NameSlot;

uint64_t name_hash(TextSpan name) {
    uint64_t hash = HASH_START;
    for (const char *at = name.at; at < name.end; at++)
        hash = hash_bytes(hash, &(char){ascii_fold(*at)}, 1);
    return hash;
}

static NameSlot *find_slot(const NameIndex *index, TextSpan name) {
    NameSlot *slot = index->buckets ? index->buckets[name_hash(name) % BUCKETS] : NULL;
    while (slot && !span_is_word(name.at, span_length(name), slot->name))
        slot = slot->next;
    return slot;
}

bool name_index_add(NameIndex *index, Arena *arena, TextSpan name, const void *item, Error *error) {
    if (span_length(name) == 0)
        return true;
    if (!index->buckets)
        index->buckets = (NameSlot **)arena_array(arena, BUCKETS, sizeof(void *), error);
    if (!index->buckets)
        return false;
    NameSlot *slot = find_slot(index, name);
    if (!slot) {
        NameSlot **bucket = &index->buckets[name_hash(name) % BUCKETS];
        NameSlot fresh = {arena_text(arena, name.at, span_length(name), error), {0}, *bucket};
        slot = fresh.name ? arena_copy(arena, &fresh, sizeof fresh, error) : NULL;
        if (!slot)
            return false;
        *bucket = slot;
    }
    return list_add(&slot->items, arena, item, error);
}

List name_index_find(const NameIndex *index, TextSpan name) {
    const NameSlot *slot = find_slot(index, name);
    return slot ? slot->items : (List){0};
}

bool string_set_add(NameIndex *set, Arena *arena, const char *string, Error *error) {
    return string_set_has(set, string) ||
           name_index_add(set, arena, span_of_string(string), string, error);
}

bool string_set_has(const NameIndex *set, const char *string) {
    List alike = name_index_find(set, span_of_string(string));
    for (size_t i = 0; i < alike.count; i++)
        if (strcmp(alike.items[i], string) == 0)
            return true;
    return false;
}
