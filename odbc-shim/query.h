/* The rows of a compiled query, as values of the types that the translator promised. */
#pragma once

#include "odbc-shim/rows.h"
#include "sqlite-ext/session.h"

/* Runs as far as the first row, so that most failures are those of the execution. The arguments
 * must outlive the result, and closing it makes `query` ready to run again. */
Rows *query_open(sqlite3_stmt *query, const ResultColumn *columns, const Session *session,
                 Diagnostics *diagnostics);
