/* The lines of a catalog's section that say how to read its file well: `areas`, header and trailer
 * records, a WHEN with a TABLENAME for each record type, and dates. What is not certain is
 * commented out. */
#pragma once

#include "src/core/options/options.h"

/* Adds whole lines to `lines`, for the file that `options` open. Those are all that the section
 * `name` has so far, and the top of the catalog, with paths that hold in the working folder.
 *
 * `taken` has the names in use, in lower case and with `_` for `-`: list every section there first.
 * The names of new tables join it, in `arena`.
 *
 * A file that does not open gets a comment that says why, and is no failure. */
bool advise_section(const Options *options, const char *name, List *taken, Arena *arena,
                    Buffer *lines, Error *error);
