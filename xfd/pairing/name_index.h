/* Things by their names, in which case does not matter and `-` equals `_`. Many may share a name. A
 * zeroed NameIndex is empty. */
#pragma once

#include "src/core/base/arena.h"
#include "xfd/text/span.h"

typedef struct {
    struct NameSlot **buckets;
} NameIndex;

uint64_t name_hash(TextSpan name);

bool name_index_add(NameIndex *index, Arena *arena, TextSpan name, const void *item, Error *error);

/* In the order in which they were added. */
List name_index_find(const NameIndex *index, TextSpan name);

/* For an index that serves as a set of strings, which it borrows. These must match exactly. */
bool string_set_add(NameIndex *set, Arena *arena, const char *string, Error *error);
bool string_set_has(const NameIndex *set, const char *string);
