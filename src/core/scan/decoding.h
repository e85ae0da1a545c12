/* The rows of a stretch of records that pass some filters, and their columns. This is the work that
 * a scan gives to threads, so it changes nothing but the Decoding. */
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
    bool excuses_hidden, keeps_doubts; /* see ScanRequest */
    /* For a caller that gives the values to SQLite: dates and times come as their text, and
     * unreadable cells are not listed. */
    bool is_for_preview;
    bool ends_text;       /* it fills `ended` too */
    bool spares_a_thread; /* see ScanRequest */
} DecodingPlan;

/* An unreadable cell. Every cell of every pending stretch may be one, so this is kept small. */
typedef struct {
    uint32_t row, column;
    const char *reason;
} Fault;

typedef struct {
    Stretch stretch;
    Batch batch;
    Buffer faults; /* the batch's, in place of its own list, and in the same order */
    Buffer *ended; /* of each column: see vector_end_strings() */
    uint16_t records[STRETCH_RECORDS]; /* of each row, its place in the stretch */
    bool is_in_doubt[STRETCH_RECORDS]; /* of each record: see ROW_IN_DOUBT */
    bool has_doubts;

    /* The rest is for decoding.c and decoding_column.c. */
    const DecodingPlan *plan;
    size_t row_count; /* that have passed so far */
    Row row;
    Batch tested;          /* a column for each filter, and one for a DEPENDING ON count */
    const Column *counted; /* the count that this last column holds for the rows, or NULL */
    Buffer overheard;
    const uint8_t *starts[STRETCH_RECORDS]; /* of each row's record */
    const uint8_t *cells[STRETCH_RECORDS];  /* the same for one column; NULL where it is NULL */
    bool flags[STRETCH_RECORDS];
} Decoding;

static inline size_t decoding_fault_count(const Decoding *decoding) {
    return decoding->faults.length / sizeof(Fault);
}

static inline const Fault *decoding_faults(const Decoding *decoding) {
    return (const Fault *)(const void *)decoding->faults.bytes;
}

/* The most that a row of these columns takes in a batch. At least 1. */
size_t decoded_row_size(const List *columns, const Dataset *dataset);

/* The plan must outlive it. */
Decoding *decoding_new(const DecodingPlan *plan, Error *error);
void decoding_free(Decoding *decoding); /* accepts NULL */

/* Filters and decodes the records that are in its stretch. */
void decoding_run(Decoding *decoding);

/* On the dataset's own thread: tells the fields' listeners what the worker kept from them. False if
 * memory ran out, then or now. */
bool decoding_finish(Decoding *decoding, Error *error);

/* For decoding.c: adds a column's value for each row to the batch's vector at `index`. */
void decoding_column(Decoding *decoding, const Column *column, Batch *batch, size_t index,
                     bool lists_unreadable);
void decoding_tell_listeners(Decoding *decoding);
