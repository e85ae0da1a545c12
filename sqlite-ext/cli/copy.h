/* The rows of a source's table, copied into an ordinary table. */
#pragma once

#include "sqlite-ext/loaded.h"

/* Reads every row of the ledger's source and inserts `columns` into the table of the same name.
 * Unreadable values go to the ledger. It stops early if an interrupt is pending. */
bool copy_rows(Ledger *ledger, const List *columns, int64_t *row_count, Error *error);
