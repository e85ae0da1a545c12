/* The space in which a field's text is built. A zeroed Scratch is empty.
 *
 * It knows its size, and field_read() grows it for any field that needs more, so no caller has to
 * work that out. A lack of memory is remembered: ask scratch_ok() before trusting what was read. */
#pragma once

#include "src/core/base/error.h"

typedef struct {
    char *bytes;
    size_t size;
    bool failed;
} Scratch;

/* For scratch_reserve(). */
bool scratch_grow(Scratch *scratch, size_t size);

/* Makes room for `size` bytes, which ends the life of any text in it. False if memory ran out. */
static inline bool scratch_reserve(Scratch *scratch, size_t size) {
    return size <= scratch->size || scratch_grow(scratch, size);
}

static inline bool scratch_ok(const Scratch *scratch, Error *error) {
    return have_memory(!scratch->failed, error);
}

void scratch_free(Scratch *scratch);
