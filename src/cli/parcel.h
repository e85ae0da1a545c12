/* A copy of some rows, gathered from batches until they are worth handing to a worker. Where one
 * parcel ends follows from the rows alone, not from how they were batched. A zeroed Parcel is
 * empty.
 */
#pragma once

#include "src/core/value/batch.h"

typedef struct {
    Batch rows;
    size_t size; /* about the bytes that they take */
} Parcel;

/* Copies rows from `*next` on, and moves that past them. It stops after the row that brings the
 * size to `limit`. Every batch has the types of the first. */
bool parcel_fill(Parcel *parcel, const Batch *batch, size_t *next, size_t limit, Error *error);

/* Keeps the memory, unless it has grown far past `limit`. */
void parcel_empty(Parcel *parcel, size_t limit);

void parcel_free(Parcel *parcel);
