/* A record that is being made. It is kept in its longest form, where every column has one offset
 * whatever the counts say, and each byte has a mark that tells where it came from. */
#pragma once

#include "src/core/field/encoder.h"
#include "src/core/scan/dataset.h"
#include "src/core/table/row.h"

/* A row of a child table, within its record. */
typedef struct {
    const Table *table;
    size_t indexes[MAX_OCCURS_DEPTH]; /* from 0 */
} Occurrence;

/* A store passes over the bytes whose mark is above a limit that the caller gives. */
typedef enum {
    MARK_FRESH,    /* nothing has set it */
    MARK_PAST_END, /* the old record was too short to have it */
    MARK_KEPT,     /* from the old record */
    MARK_BLANK,    /* by NULL or empty text */
    MARK_IMPLIED,  /* it follows from other values, or from the layout */
    MARK_GIVEN,
} Mark;

typedef struct {
    const Dataset *dataset;
    Encoder encoder;
    size_t size; /* of each array */
    uint8_t *bytes, *marks, *spare;
    /* For a UTF-8 line whose columns count characters: what each STAND_IN in `bytes` stands for. */
    uint32_t *characters;
    bool counts_characters;
    Buffer text;
    Row row;
    bool is_row_stale;
} Draft;

/* The draft must be closed even if this fails. */
bool draft_open(Draft *draft, const Dataset *dataset, Error *error);
void draft_close(Draft *draft);

/* Starts from spaces, or from an `old` record, which `shape` expands unless it is NULL. */
void draft_start_blank(Draft *draft);
void draft_start_from(Draft *draft, Row *old, const Shape *shape);

/* Moves to that occurrence. Accepts NULL. */
void row_enter(Row *row, const Occurrence *occurrence);

/* For judging conditions on the bytes so far. */
Row *draft_row(Draft *draft);

/* The rest speak of a column in the occurrence that `row` has entered. */

size_t draft_offset(const Draft *draft, const Column *column);

/* The highest of its bytes. */
Mark draft_mark(const Draft *draft, const Column *column);

/* Each leaves the column's new bytes in `spare`. A NULL `value` is what INITIALIZE gives. */
bool draft_encode(Draft *draft, const Column *column, const Value *value, Error *error);

/* Puts those in place with this mark, except over marks above `limit`. */
void draft_store(Draft *draft, const Column *column, Mark mark, Mark limit);

/* Adds the first `length` columns of `bytes` as a file holds them. */
void draft_spell(const Draft *draft, const uint8_t *bytes, size_t length, Buffer *out);
