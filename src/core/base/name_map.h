/* Things by their names, whatever the case of ASCII letters, as SQL finds them. A zeroed NameMap is
 * empty. */
#pragma once

#include "src/core/base/arena.h"

typedef struct {
    struct NameMapSlot *slots;
    size_t capacity, count;
} NameMap;

/* Borrows the name. The first thing of a name stays. `thing` is not NULL. */
bool name_map_add(NameMap *map, Arena *arena, const char *name, const void *thing, Error *error);

/* NULL if there is none. */
void *name_map_find(const NameMap *map, const char *name);
