/* The rows of a source's table, copied into an ordinary table. */
#pragma once

#include "sqlite-ext/loaded.h"

typedef struct {
    const List *columns;                /* of Column, as stored */
    int64_t parent_offset;              /* the rowid offset of the table that `_parent` refers to */
    int64_t row_count, wide_text_count; /* what was copied; they start at 0 */
} Copy;

/* Reads every row of the ledger's source and inserts the columns into the table of the same name.
 * Unreadable values go to the ledger. It stops early if an interrupt is pending. */
bool copy_rows(Ledger *ledger, Copy *copy, Error *error);
