/* All the work of a load that needs no SQLite, so that a second thread can do it for one batch
 * while the first inserts the batch before. */
#pragma once

#include "src/cli/load/copy.h"
#include "src/core/scan/batch_scan.h"

/* It belongs to one thread at a time, and so do the totals and the count of wide text in its copy.
 */
typedef struct {
    Copy *copy;
    Arena arena;
    BatchScan *scan;
    size_t batch_rows; /* in every batch but the last */
    bool decimals_as_text;
    Batch moments; /* where the scan puts dates and times, which the two below have as text */
    Batch batches[2];

    /* What the last run gave. The batch has the copy's columns and then the rowids, and stays as it
     * is during the next run. */
    Batch *batch;
    Step step;
    Error error;
} Decoder;

/* Its batches hold whole groups of `group_rows`, unless one would be too large. The decoder must be
 * closed even if this fails. */
bool decoder_open(Decoder *decoder, const SourceTable *source, Copy *copy, size_t group_rows,
                  Error *error);
void decoder_close(Decoder *decoder);

/* Decodes the next batch, and adds it to the copy's figures. Untyped, to serve as a thread's work.
 */
void decoder_run(void *decoder);

static inline int64_t decoded_rowid(const Batch *batch, size_t row) {
    return batch->columns[batch->column_count - 1].integers[row];
}
