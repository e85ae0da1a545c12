/* A value for one column of a record, and the checks that the finished record has it. */
#pragma once

#include "src/cli/write/draft.h"

typedef struct {
    const Column *column;
    const Occurrence *occurrence; /* NULL outside a child table */
    Value value;
    bool clears; /* its NULL was asked for, and does not merely stand for unreadable bytes */
} Assignment;

typedef struct {
    Assignment *items;
    size_t count;
} Assignments;

/* Those that have been added to a buffer. */
static inline Assignments assignments_in(const Buffer *buffer) {
    return (Assignments){(Assignment *)(void *)buffer->bytes, buffer->length / sizeof(Assignment)};
}

/* NULL, or text of spaces: it gives way to any other value for the same bytes. */
bool value_is_blank(const Value *value);

/* Whether it is text with a character beyond ASCII. */
bool value_is_foreign(const Value *value);

/* Whether the record in `row` has the value already. It uses the draft's `spare`. */
bool assignment_holds(const Assignment *assignment, Row *row, Draft *draft);

/* Puts the column in front of the message, and returns false. */
bool assignment_fail(const Assignment *assignment, Error *error);

/* A count or a length, and the most that it may be where a condition holds. */
typedef struct {
    const Column *count;
    size_t most;
    const Condition *when;
} Limit;

/* Adds a Limit for each DEPENDING ON and VARCHAR. */
bool list_limits(const Layout *layout, List *limits, Arena *arena, Error *error);

/* Fails if the draft has been given a count past its limit. */
bool check_limits(Assignments given, const List *limits, Draft *draft, Error *error);

/* Fails, with the reason, unless the record in `row` has each value that is not blank. */
bool check_assignments(Assignments given, Row *row, Draft *draft, Error *error);
