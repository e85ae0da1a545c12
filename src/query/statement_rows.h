/* From the rows of a SQLite statement to a batch. */
#pragma once

#include "src/core/value/batch.h"
#include "src/query/engine.h"

/* The type under which a column of SQLite's own SQL is given: that of one of our numbers, if it is
 * declared as one, and otherwise text. */
SqlType declared_result_type(sqlite3_stmt *statement, int column);

/* Adds the statement's current row, whose text and bytes come to `*size` more. False if memory ran
 * out. A value that is not of its column's type is kept as it is, and is never rounded. */
bool add_statement_row(Batch *batch, sqlite3_stmt *statement, Language language, size_t *size);
