/* All the work of a load that needs no SQLite, so that a second thread can do it for one delivery
 * while the first inserts the delivery before. */
#pragma once

#include "src/cli/load/destination.h"
#include "src/cli/load/grid.h"

/* The stored columns of a slice. */
typedef struct {
    size_t count;
    const size_t *places;
    size_t first_cell; /* of its rows, in the grid */
} DecodedSlice;

/* Rowids and `_parent` are as they are to be stored. */
typedef struct {
    Delivery delivery;
    Grid grid;
    DecodedSlice *slices;
    Step step;
    double fraction; /* of the input, that had been read by then */
    Error error;
} Decoded;

/* It belongs to one thread at a time, and so do the totals and the counts of wide text of its
 * destinations. */
typedef struct {
    Siblings siblings;
    Arena arena;
    Pass *pass;
    Decoded turns[2];
    Decoded *latest; /* what the last run gave. It stays as it is during the next run */
} Decoder;

/* The decoder must be closed even if this fails. */
bool decoder_open(Decoder *decoder, Siblings siblings, Error *error);
void decoder_close(Decoder *decoder);

/* Decodes the next delivery, and adds it to the totals. */
void decoder_run(Decoder *self);

/* The rowids follow the stored columns of a main slice. */
static inline int64_t decoded_rowid(const Decoded *decoded, size_t main_slice, size_t row) {
    const Batch *batch = &decoded->delivery.batches[main_slice];
    return batch->columns[batch->column_count - 1].integers[row];
}
