/* The rows of a dataset's tables, copied into ordinary tables in one pass over its files. */
#pragma once

#include "src/cli/load/database.h"
#include "src/cli/load/destination.h"
#include "src/cli/progress.h"

/* Fills in what each destination tells of its rows, and records the load and its unreadable values.
 * It stops early if an interrupt is pending. */
bool copy_rows(const Database *database, Siblings siblings, Progress *progress, Error *error);
