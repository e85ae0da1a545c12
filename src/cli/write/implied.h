/* The bytes of a record that follow from its other values or from its layout: counts, lengths,
 * record types, null indicators and initial values. Each function speaks of the occurrence that the
 * draft has entered, and never overrules a value that was given. */
#pragma once

#include "src/cli/write/draft.h"

/* Makes a condition true, where one value of a field that nothing has set would do it. */
bool imply_condition(Draft *draft, const Condition *condition, Error *error);

/* Sets or clears the indicator of a NULL-IF within the condition, if there is one. */
bool imply_indicator(Draft *draft, const Condition *condition, bool is_null, Error *error);

/* Sets the length of a VARCHAR, whose text has been stored. */
bool imply_length(Draft *draft, const Column *text, Error *error);

/* What imply_initial_values() has met in one table. */
typedef struct {
    size_t row_count; /* in the latest record */
    bool *is_missing; /* for each column: nothing gave it a value, in some record */
} Gaps;

/* Gives each field that nothing has set its VALUE, or else zero or spaces. There is a Gaps for each
 * of the layout's tables. */
bool imply_initial_values(Draft *draft, Gaps *gaps, Error *error);

/* Whether it is text that other items redefine. Left empty, it leaves its bytes to them. */
bool column_is_area(const Column *column);

/* Whether a condition, a count or a length reads the column. */
bool column_governs(const Layout *layout, const Column *column);
