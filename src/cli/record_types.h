/* The advice that `check` and `load` give where unreadable values lie in redefined bytes. */
#pragma once

#include "src/core/table/layout.h"

/* For a column that has unreadable values. Adds to `warnings`, in `arena`, a message for each of
 * its overlays, unless that is there already. */
bool advise_on_record_types(const char *table, const Column *column, List *warnings, Arena *arena,
                            Error *error);
