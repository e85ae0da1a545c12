/* The ordinary table that a load fills: created, replaced, or checked before rows are added. */
#pragma once

#include "src/core/scan/statistics.h"
#include "src/query/schema/loaded.h"

/* What to do when the table exists already. */
typedef enum { EXISTING_REFUSE, EXISTING_REPLACE, EXISTING_APPEND } Existing;

typedef struct {
    const Source *whole; /* that it is a table of */
    const SourceTable *source;
    List columns;       /* of Column, as stored: the hidden ones last, and `_id` left out */
    bool is_new;        /* this load has created it, or replaced it */
    int64_t last_rowid; /* before this load; 0 if it had no rows */

    /* See links.h. */
    const char *parent;                  /* the name of the table that `_parent` refers to */
    int64_t rowid_offset, parent_offset; /* added to the source's rowids, and to its `_parent` */

    /* What was copied. Each array has an element for each column. */
    int64_t row_count, problem_count, wide_text_count;
    BadCounts bad_counts;
    Total *totals; /* only those of amounts are added to */
    bool *has_unreadable;
} Destination;

/* The destinations of one dataset, of which there is at least one. */
typedef struct {
    Destination *items;
    size_t count;
} Siblings;

/* Numbers without decimal places are mostly codes, whose total would say little. */
static inline bool is_amount(const Column *column) {
    return column->type.scale > 0 && !column_is_excused(column) && column_has_total(column);
}

/* Whether some table of the layout has a `_parent`. */
bool layout_has_links(const Layout *layout);

/* Makes the table ready for the source's rows, inside the caller's transaction. */
bool destination_prepare(Destination *destination, Arena *arena, sqlite3 *db, const Source *whole,
                         const SourceTable *source, Existing existing, Error *error);

/* Completes the table's declaration, once its rows are in. */
bool destination_finish(const Destination *destination, sqlite3 *db, Error *error);
