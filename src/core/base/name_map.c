#include "src/core/base/name_map.h"

#include "src/core/base/ascii.h"
#include "src/core/base/hash.h"

typedef struct NameMapSlot {
    const char *name;
    const void *thing;
} Slot;

static bool are_alike(const char *a, const char *b) {
    while (*a && ascii_lower(*a) == ascii_lower(*b))
        a++, b++;
    return *a == *b;
}

/* The name's slot, or the empty one where it belongs. */
static Slot *slot_of(const NameMap *map, const char *name) {
    uint64_t hash = HASH_START;
    for (const char *at = name; *at; at++)
        hash = hash_bytes(hash, &(char){ascii_lower(*at)}, 1);
    size_t place = (size_t)hash & (map->capacity - 1);
    while (map->slots[place].name && !are_alike(map->slots[place].name, name))
        place = (place + 1) & (map->capacity - 1);
    return &map->slots[place];
}

static bool grow(NameMap *map, Arena *arena, Error *error) {
    NameMap larger = {.capacity = max_size(2 * map->capacity, 8), .count = map->count};
    larger.slots = arena_array(arena, larger.capacity, sizeof(Slot), error);
    if (!larger.slots)
        return false;
    for (size_t i = 0; i < map->capacity; i++)
        if (map->slots[i].name)
            *slot_of(&larger, map->slots[i].name) = map->slots[i];
    *map = larger;
    return true;
}

bool name_map_add(NameMap *map, Arena *arena, const char *name, const void *thing, Error *error) {
    if (2 * map->count >= map->capacity && !grow(map, arena, error))
        return false;
    Slot *slot = slot_of(map, name);
    if (!slot->name) {
        *slot = (Slot){name, thing};
        map->count++;
    }
    return true;
}

void *name_map_find(const NameMap *map, const char *name) {
    return map->count ? (void *)slot_of(map, name)->thing : NULL;
}
