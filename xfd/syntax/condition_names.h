/* Level-88 entries, whose values are kept so that a WHEN may name them. */
#pragma once

#include "xfd/syntax/cursor.h"

/* Reads what follows the level number. `previous` is the last item before it that is no level 66,
 * or NULL. */
bool parse_condition_name(Cursor *cursor, Item *previous);

/* Keeps an item's own VALUE, which runs from `start` to `end`, if it is one plain value. */
bool read_initial_value(Cursor start, size_t end, Item *item);

/* If the bare value of `when` names a constant, puts the constant's value in its place. */
bool replace_constant(Description *description, When *when, Error *error);
