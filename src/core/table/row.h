/* One record, and in a child table one occurrence within it: where columns get their values. */
#pragma once

#include "src/core/base/limits.h"
#include "src/core/table/shape.h"

typedef enum {
    VERDICT_FALSE,
    VERDICT_TRUE,
    VERDICT_BROKEN, /* it hangs on a count that is unreadable or too large */
} Verdict;

/* Counts and conditions are worked out once, on demand, and kept while their stamp is current. */
typedef struct {
    const Layout *layout;
    uint8_t space;
    const uint8_t *bytes;
    size_t length;
    size_t stored_length; /* less than `length` where a line was padded */
    /* For a line whose columns count characters, `bytes` has one byte for each, and text comes from
     * here: the line itself, and where in it each character starts. */
    const uint8_t *line_bytes;
    const uint32_t *character_starts;
    size_t shifts[MAX_OCCURS_DEPTH + 1]; /* from the first occurrence to this one, at each depth */
    uint64_t stamp, record_stamp;
    struct KeptVerdict *verdicts;
    struct KeptHash *hashes;
    struct KeptExpansion *expansions;
    Scratch scratch;
} Row;

/* The layout must be bound. The row must be closed even if this fails. */
bool row_open(Row *row, const Layout *layout, const CodePage *code_page, Error *error);
void row_close(Row *row);

/* The bytes are borrowed. */
static inline void row_set_record(Row *row, const uint8_t *bytes, size_t length) {
    row->bytes = bytes;
    row->length = row->stored_length = length;
    row->character_starts = NULL;
    row->record_stamp = ++row->stamp;
}

/* For a record that is being made, and is still in its longest form: no count moves anything. */
void row_set_longest_form(Row *row, const uint8_t *bytes, size_t length);

/* Moves to an occurrence, from 0, of the level that `depth` other levels enclose. */
void row_set_occurrence(Row *row, size_t depth, const Level *level, size_t index);

/* A NULL condition is true. */
Verdict row_verdict(Row *row, const Condition *condition);

/* For a caller that knows the condition to be true here, and so spares the test. Accepts NULL. */
void row_assume(Row *row, const Condition *condition);

/* How many occurrences there are. False, with a count of 0, if the record's own count is bad. */
bool row_count(Row *row, const Level *level, size_t *count);

/* Text is borrowed until the next call. */
void row_value(Row *row, const Column *column, Value *value);

/* As many of a column's bytes as the record has. */
const uint8_t *row_bytes(Row *row, const Column *column, size_t *length);

/* The same as they are in the file, and their offset in the record. */
const uint8_t *row_raw(Row *row, const Column *column, size_t *offset, size_t *length);

/* The length that the record's own counts and WHENs give it. False if a count is bad, or if it is
 * of no known type. */
bool row_own_length(Row *row, size_t *length);

/* row_value() for the usual column, without a call. False, having done nothing, for any other. */
static inline bool row_fixed_value(Row *row, const Column *column, Value *value) {
    if (column->fixed_end > row->length || row->character_starts)
        return false;
    field_read(&column->field, row->bytes + column->offset, &row->scratch, value);
    return true;
}
