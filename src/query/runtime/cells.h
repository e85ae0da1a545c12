/* Values of any type, in the form in which they travel, to be compared and sorted. */
#pragma once

#include "src/core/base/arena.h"
#include "src/query/runtime/topics.h"

typedef struct {
    int type;  /* SQLITE_INTEGER and the rest */
    int order; /* see calls.h; kept here since qsort() passes its comparison nothing else */
    union {
        int64_t integer;
        double real;
        String string; /* text or bytes */
    };
} Cell;

/* An argument, in ascending order. With an arena it outlives the call. */
bool argument_cell(const Call *call, int index, Arena *arena, Cell *cell, Error *error);

/* Negative if `a` comes first in its order. Trailing spaces do not count. */
int cell_compare(const Cell *a, const Cell *b);

void result_cell(sqlite3_context *context, const Cell *cell);
