/* The text of one `expect`, taken apart so that each term and each figure in it can be asked for.
 */
#pragma once

#include "src/core/base/arena.h"

typedef struct {
    const char *sql;
    List figures; /* of SQL: what it compares, other than literals */
} Term;

/* Adds the Terms that its outermost ANDs join. Fails unless the text is just one condition. */
bool expectation_parse(const char *text, Arena *arena, List *terms, Error *error);

/* Takes the position out of a message about a query that the user did not write. */
void forget_position(Error *error);
