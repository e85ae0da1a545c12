/* The clauses of a data description entry. */
#pragma once

#include "xfd/syntax/cursor.h"

/* Whether the current token starts a clause, and so cannot be the item's name. */
bool starts_clause(const Cursor *cursor);

/* Reads clauses up to and including the entry's period. The item is already in its tree. */
bool parse_clauses(Cursor *cursor, Item *item);

/* Reads the VALUE clause of a level 88 entry, and its period. */
bool parse_condition_values(Cursor *cursor);
