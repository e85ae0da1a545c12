#include "xfd/model/names.h"

#include <string.h>

#include "src/base/ascii.h"
#include "src/base/os.h"
#include "src/base/utf8.h"

char *sql_name(Arena *arena, const char *name, size_t length, Error *error) {
    char *result = arena_text(arena, name, length, error);
    bool keeps_accents = utf8_is_valid(name, length);
    for (char *at = result; at && *at; at++) {
        bool kept = ascii_is_letter(*at) || ascii_is_digit(*at) || (keeps_accents && *at & 0x80);
        *at = (char)(kept ? ascii_lower(*at) : '_');
    }
    return result;
}

char *table_name_from_path(Arena *arena, const char *path, Error *error) {
    const char *name = path + strlen(path);
    while (name > path && !os_is_separator(name[-1]))
        name--;
    const char *period = strrchr(name, '.');
    return sql_name(arena, name, period && period > name ? (size_t)(period - name) : strlen(name),
                    error);
}

static const char **slot_for(const NameSet *set, const char *name) {
    size_t hash = 0;
    for (const char *at = name; *at; at++)
        hash = hash * 131 + (uint8_t)*at;
    size_t index = hash % set->capacity;
    while (set->slots[index] && strcmp(set->slots[index], name) != 0)
        index = (index + 1) % set->capacity;
    return &set->slots[index];
}

static bool make_room(NameSet *set, Arena *arena, Error *error) {
    if (set->count * 2 < set->capacity)
        return true;
    NameSet larger = {.capacity = set->capacity * 4 + 61, .count = set->count};
    larger.slots = arena_array(arena, larger.capacity, sizeof *larger.slots, error);
    if (!larger.slots)
        return false;
    for (size_t i = 0; i < set->capacity; i++)
        if (set->slots[i])
            *slot_for(&larger, set->slots[i]) = set->slots[i];
    *set = larger;
    return true;
}

static bool is_free(const NameSet *set, const char *name) {
    bool is_ours = !strcmp(name, "rowid") || !strcmp(name, "_record") || !strcmp(name, "_file");
    return !is_ours && !*slot_for(set, name);
}

static const char *own_name(Arena *arena, const Item *item, Error *error) {
    const char *name = item->directives.name ? item->directives.name : item_label(item);
    return sql_name(arena, name, strlen(name), error);
}

static const char *free_name(const NameSet *taken, Arena *arena, const Item *item, Error *error) {
    const char *own = own_name(arena, item, error);
    const char *name = own;
    for (const Item *group = item->parent; group && name && !is_free(taken, name);
         group = group->parent) {
        if (!group->name)
            continue;
        const char *front = own_name(arena, group, error);
        name = front ? arena_printf(arena, error, "%s_%s", front, own) : NULL;
    }
    for (size_t n = 2; name && !is_free(taken, name); n++)
        name = arena_printf(arena, error, "%s_%zu", own, n);
    return name;
}

const char *claim_name(NameSet *taken, Arena *arena, const Item *item, Error *error) {
    const char *name = make_room(taken, arena, error) ? free_name(taken, arena, item, error) : NULL;
    if (name) {
        *slot_for(taken, name) = name;
        taken->count++;
    }
    return name;
}
