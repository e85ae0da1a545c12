/* Running statements. A failure has SQLite's message. A `format` is for SQLite's printf, in which
 * %Q quotes a value and "%w" a name. */
#pragma once

#include "sqlite-ext/sql/sqlite.h"
#include "src/core/base/arena.h"

/* Reports the connection's last failure in `error`, and returns false. */
bool sql_fail(sqlite3 *db, Error *error);

/* Both run statements that give no rows. */
bool sql_run(sqlite3 *db, const char *sql, Error *error);
bool sql_execute(sqlite3 *db, Error *error, const char *format, ...);

/* The caller finalizes the result. */
sqlite3_stmt *sql_prepare(sqlite3 *db, Error *error, const char *format, ...);

/* The first value of a query that always gives a row; 0 for NULL. */
bool sql_integer(sqlite3 *db, int64_t *integer, Error *error, const char *format, ...);

/* Adds a copy of the first value of each row, which must not be NULL. */
bool sql_strings(sqlite3 *db, List *strings, Arena *arena, Error *error, const char *format, ...);

/* Runs only the first statement, so nothing can ride behind it. That must give no rows. */
bool sql_run_first(sqlite3 *db, Error *error, const char *format, ...);
