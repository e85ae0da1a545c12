/* Short names for tables, from the names of their data files. */
#pragma once

#include "xfd/pairing/pairing.h"

/* How many bytes all the data sets' names start with, in whole qualifiers: PROD.SALES. has 11. */
size_t shared_qualifiers(const List *pairings);

/* A name that is not in `taken`, and then joins it. */
const char *name_table(const char *path, size_t shared, List *taken, Arena *arena, Error *error);
