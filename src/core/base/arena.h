/* Memory that is taken piece by piece and given back all at once. Layouts, options and syntax
 * trees live in arenas, so a half-built one needs no unwinding. A zeroed Arena is empty.
 *
 * Each function returns NULL or false, with `error` set, when memory runs out. */
#pragma once

#include "src/core/base/buffer.h"

typedef struct {
    struct ArenaBlock *blocks;
} Arena;

/* Zeroed memory, aligned for any type. */
void *arena_alloc(Arena *arena, size_t size, Error *error);
void *arena_array(Arena *arena, size_t count, size_t item_size, Error *error);
void *arena_copy(Arena *arena, const void *bytes, size_t size, Error *error);

/* Copies of text, each ended by a NUL. */
char *arena_text(Arena *arena, const char *text, size_t length, Error *error);
char *arena_string(Arena *arena, const char *string, Error *error);
char *arena_printf(Arena *arena, Error *error, const char *format, ...) PRINTF_LIKE(3, 4);

/* A copy of the buffer's text, unless the buffer has failed. Frees the buffer either way. */
char *arena_take(Arena *arena, Buffer *text, Error *error);

void arena_free(Arena *arena);

/* A growing array of pointers, held in an arena. A zeroed List is empty. */
typedef struct {
    void **items;
    size_t count;
} List;

bool list_add(List *list, Arena *arena, const void *item, Error *error);
bool list_add_all(List *list, Arena *arena, const List *others, Error *error);
