/* The rows of a stretch of records that pass some filters, and their columns. This is the work that
 * a scan gives to threads, so it changes nothing but the Harvest. */
#pragma once

#include "src/core/scan/filter.h"
#include "src/core/scan/stretch.h"
#include "src/core/value/batch.h"

/* What is wanted of every stretch. The table has no levels and no parent. */
typedef struct {
    const Dataset *dataset;
    const Table *table;
    const Filter *filters;
    size_t filter_count;
    List columns;
    bool excuses_hidden; /* see ScanRequest */
    /* For a caller that gives the values to SQLite: dates and times come as their text, and
     * unreadable cells are not listed. */
    bool is_for_preview;
} Crop;

typedef struct {
    Stretch stretch;
    Batch batch;
    uint16_t records[STRETCH_RECORDS]; /* of each row, its place in the stretch */
    bool is_in_doubt[STRETCH_RECORDS]; /* of each record: see ROW_IN_DOUBT */
    bool has_doubts;

    /* The rest is for harvest.c and harvest_column.c. */
    const Crop *crop;
    size_t row_count; /* that have passed so far */
    Row row;
    Batch tested;          /* a column for each filter, and one for a DEPENDING ON count */
    const Column *counted; /* the count that this last column holds for the rows, or NULL */
    Buffer overheard;
    const uint8_t *starts[STRETCH_RECORDS]; /* of each row's record */
    const uint8_t *cells[STRETCH_RECORDS];  /* the same for one column; NULL where it is NULL */
    bool flags[STRETCH_RECORDS];
} Harvest;

/* The crop must outlive it. */
Harvest *harvest_new(const Crop *crop, Error *error);
void harvest_free(Harvest *harvest); /* accepts NULL */

/* Filters and decodes the records that are in its stretch. */
void harvest_reap(Harvest *harvest);

/* On the dataset's own thread: tells the fields' listeners what reaping kept from them. False if
 * memory ran out, then or now. */
bool harvest_finish(Harvest *harvest, Error *error);

/* For harvest.c: adds a column's value for each row to the batch's vector at `index`. */
void harvest_column(Harvest *harvest, const Column *column, Batch *batch, size_t index,
                    bool lists_unreadable);
void harvest_tell_listeners(Harvest *harvest);
