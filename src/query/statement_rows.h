/* From the rows of a SQLite statement to a batch. */
#pragma once

#include "sqlite-ext/sql/sqlite.h"
#include "src/core/value/batch.h"

/* The type under which a column of SQLite's own SQL is given: that of one of our numbers, if it is
 * declared as one, and otherwise text. */
SqlType declared_result_type(sqlite3_stmt *statement, int column);

/* Adds the statement's current row, whose text and bytes come to `*size` more. False if memory ran
 * out. A value that is not of its column's type is kept as it is, and is never rounded.
 * `computed` is the plan's, and NULL for SQLite's own SQL. */
bool add_statement_row(Batch *batch, sqlite3_stmt *statement, const SqlType *computed,
                       size_t *size);
