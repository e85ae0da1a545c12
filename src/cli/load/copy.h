/* The rows of a source's table, copied into an ordinary table. */
#pragma once

#include "src/cli/progress.h"
#include "src/core/scan/statistics.h"
#include "src/query/schema/loaded.h"

typedef struct {
    const List *columns;                /* of Column, as stored */
    int64_t parent_offset;              /* the rowid offset of the table that `_parent` refers to */
    int64_t row_count, wide_text_count; /* what was copied; they start at 0 */
    Total *totals;        /* a zeroed one for each column; only those of amounts are added to */
    bool *has_unreadable; /* for each column; they start false */
    Progress *progress;
} Copy;

/* Numbers without decimal places are mostly codes, whose total would say little. */
static inline bool is_amount(const Column *column) {
    return column->type.scale > 0 && !column->hidden && column_has_total(column);
}

/* Reads every row of the ledger's source and inserts the columns into the table of the same name.
 * Unreadable values go to the ledger. It stops early if an interrupt is pending. */
bool copy_rows(Ledger *ledger, Copy *copy, Error *error);
