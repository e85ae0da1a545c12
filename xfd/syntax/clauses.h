/* The clauses of a data description entry. */
#pragma once

#include "xfd/syntax/cursor.h"

/* The usage that a word such as COMP-3 names; USAGE_UNSTATED if it names none. */
Usage usage_named(const char *word, size_t length);

/* Whether the current token starts a clause, and so cannot be the item's name. */
bool starts_clause(const Cursor *cursor);

/* Reads clauses up to and including the entry's period. The item is already in its tree. */
bool parse_clauses(Cursor *cursor, Item *item);

/* Reads the VALUE clause of a level 88 entry, and its period. */
bool parse_condition_values(Cursor *cursor);
