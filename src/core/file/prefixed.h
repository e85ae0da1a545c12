/* What the reader and the writer of records with length words share. */
#pragma once

#include "src/core/file/length_word.h"
#include "src/core/file/writing.h"

/* The variant of a container. */
typedef struct {
    LengthWord record;
    LengthWord block; /* of size 0 where there are no blocks */
} Prefixes;

extern const Writing PREFIXED_WRITING;
