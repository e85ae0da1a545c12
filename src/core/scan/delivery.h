/* The rows that a pass has read, for all its tables.
 *
 * The base table of a file with 500 record types has the columns of them all, and in any one row
 * nearly all are NULL. So a table's columns are cut into slices, one for each guard (dispatch.h),
 * and a slice has a batch of just the rows in which its guard holds. */
#pragma once

#include "src/core/table/layout.h"
#include "src/core/value/batch.h"

typedef struct {
    size_t table; /* its place among those of the pass */
    /* A table's first slice is its main one. It has the columns without a guard, and every row. */
    bool is_main;
    const Condition *guard; /* of its columns; or for a main slice, of the table's rows */
    List columns;           /* of Column, in the table's order */
    size_t *places;         /* of each among the table's */
    size_t row_size;        /* about how many bytes a row takes at most */
} Slice;

/* Adds the Slices of these columns of a table. */
bool slices_add(List *slices, size_t place, const Table *table, const List *columns, Arena *arena,
                Error *error);

/* A row of some other slice, and the row of the main one that it belongs to. */
typedef struct {
    uint32_t slice, row, main_row;
} Piece;

/* Each array has an element for each slice, and a zeroed Delivery may be freed. */
typedef struct {
    size_t count;
    /* That of a main slice lists the unreadable cells of the whole table, by their places in it. */
    Batch *batches;
    Buffer *pieces; /* for a main slice: the Pieces of its table, in the order of its rows */
} Delivery;

/* It must be freed even if this fails. */
bool delivery_open(Delivery *delivery, const List *slices, Error *error);
void delivery_free(Delivery *delivery);

void delivery_clear(Delivery *delivery);
bool delivery_ok(const Delivery *delivery, Error *error);
