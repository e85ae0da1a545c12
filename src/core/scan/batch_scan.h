/* A scan that fills batches. It applies its filters exactly, and decodes the other columns only for
 * the rows that pass, a column at a time. */
#pragma once

#include "src/core/scan/scan.h"

/* The batch lists its unreadable cells in every case. */
typedef enum {
    APPLY_POLICY,      /* see unreadable.h */
    DEFER_POLICY,      /* the caller applies it to a cell, if that is ever used */
    TOLERATE_ANYTHING, /* for a survey: not even a bad DEPENDING ON count stops it */
} Tolerance;

/* All that it points to must outlive the scan. */
typedef struct {
    const Dataset *dataset;
    const Table *table;
    List columns;          /* of Column: the table's own, or pseudo-columns */
    const Filter *filters; /* up to MAX_FILTERS, in the order in which the query tests them */
    size_t filter_count;
    uint64_t offset, limit; /* among the rows that pass */
    bool has_limit;
    Tolerance tolerance;
    /* A hidden column is another view of the same bytes, and is expected to fit only some rows.
     * With this, what it cannot read is NULL and no fault. */
    bool excuses_hidden;
    /* A filter's unreadable value is counted even if a later filter would drop its row, as it
     * always is when it is an error. The rows are then not exact if a filter keeps NULL. */
    bool keeps_doubts;
    bool spares_a_thread; /* of those that `threads` allows, since another is busy with its rows */
} ScanRequest;

typedef struct BatchScan BatchScan;

BatchScan *batch_scan_open(const ScanRequest *request, Error *error);
void batch_scan_close(BatchScan *scan); /* accepts NULL */

/* Opens an empty batch with the request's columns. Free it even if this fails. */
bool batch_scan_new_batch(const BatchScan *scan, Batch *batch, Error *error);

/* How many of its rows, at their longest, take about `bytes`. At least 1. */
size_t batch_scan_rows_in(const BatchScan *scan, size_t bytes);

/* An unreadable cell takes far more memory than a value, so a batch with very many ends early. */
static inline bool batch_scan_may_add(const Batch *batch) {
    return batch->unreadable.length < BATCH_BYTES;
}

/* Adds up to `most_rows` rows to the batch, while it may. STEP_ROW means that more may follow: it
 * returns now and then however few rows have passed, so that the caller can notice an interrupt.
 * After STEP_END or STEP_FAILED the batch has the rows up to that point, and the scan is over. */
Step batch_scan_fill(BatchScan *scan, Batch *batch, size_t most_rows, Error *error);

/* The values that APPLY_POLICY has given as NULL so far, in the filters' columns too. */
Sightings batch_scan_unreadable(const BatchScan *scan);

BadCounts batch_scan_bad_counts(const BatchScan *scan);

/* The share of the input that has been read, from 0 to 1; negative if it is unknown. */
double batch_scan_fraction(const BatchScan *scan);
