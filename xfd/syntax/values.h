/* VALUE clauses. An initial value has no bearing on what a file holds, so they are checked just
 * enough to find where they end. */
#pragma once

#include "xfd/syntax/cursor.h"

/* Moves past the VALUE clause of a data item. */
bool skip_value(Cursor *cursor);

/* Moves past the VALUE clause of a level 88 entry, and its period. */
bool skip_condition_values(Cursor *cursor);
