/* The rows of a static cursor. However many there are, they take a few megabytes of memory: the
 * rest are in a private temporary file, which goes however the process ends. */
#pragma once

#include "src/core/value/batch.h"

/* A batch, and the number of its first row in the whole result, from 1. */
typedef struct {
    const Batch *batch;
    int64_t first;
} PlacedBatch;

typedef struct RowStore RowStore;

/* For rows of the same types as the model's. */
RowStore *row_store_new(const Batch *model, Error *error);
void row_store_free(RowStore *store); /* accepts NULL */

/* Copies the rows, after those that it has. */
bool row_store_add(RowStore *store, const Batch *batch, Error *error);

/* The batch with the row of this number, which is borrowed until the store is next used. */
bool row_store_find(RowStore *store, int64_t number, PlacedBatch *found, Error *error);
