/* Rows that have been decoded and wait to be inserted. One batch can be filled on a second thread
 * while another is inserted on the first. */
#pragma once

#include "src/cli/load/copy.h"

typedef struct {
    size_t capacity, count; /* in rows */
    int64_t *rowids;
    Value *values; /* row by row; a moment has been turned into text */
    Buffer texts;  /* the bytes of the text and BLOB values, in the same order */
} Batch;

static inline bool has_bytes(const Value *value) {
    return value->kind == VALUE_TEXT || value->kind == VALUE_BYTES;
}

/* It belongs to one thread at a time, and so do its scan, its batch and the figures of its copy. */
typedef struct {
    Ledger *ledger;
    Copy *copy;
    Scan *scan;
    Batch *batch;
    size_t group_rows; /* every batch but the last holds a multiple of this */

    bool is_paused; /* before `next_column` of the scan's current row */
    size_t next_column;
    Step step; /* the last that the scan gave */
    Error error;
} Filler;

/* Fills the Filler's batch without calling SQLite, so it pauses at a value that the ledger must
 * hear of. */
void batch_fill_ahead(void *filler);

/* Follows each batch_fill_ahead(), on SQLite's thread, and does what that had to leave. */
bool batch_finish(Filler *filler, Error *error);
