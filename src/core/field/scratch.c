#include "src/core/field/scratch.h"

#include <stdlib.h>

bool scratch_grow(Scratch *scratch, size_t size) {
    char *bytes = realloc(scratch->bytes, size);
    if (!bytes) {
        scratch->failed = true;
        return false;
    }
    scratch->bytes = bytes;
    scratch->size = size;
    return true;
}

void scratch_free(Scratch *scratch) {
    free(scratch->bytes);
    *scratch = (Scratch){0};
}
