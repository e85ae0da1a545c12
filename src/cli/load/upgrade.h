/* Changes the declaration of a table without moving a row. Chiefly, it brings those that the first
 * release loaded up to date, so that rows can be appended. */
#pragma once

#include "sqlite-ext/sql/sqlite.h"
#include "src/core/base/error.h"

/* A parent table of format 1 has only a rowid, which VACUUM and .dump are free to change. This
 * gives it its `_id INTEGER PRIMARY KEY`, without moving a row. It is left as it is if it has a
 * primary key, or if one more column would break a view. */
bool upgrade_parent(sqlite3 *db, const char *table, Error *error);

/* An unsigned binary number of 64 bits was an INTEGER, whose affinity would round the largest. This
 * declares such a column as `type`, and leaves any other as it is. */
bool upgrade_integer(sqlite3 *db, const char *table, const char *column, const char *type,
                     bool as_text, Error *error);

/* Declares anew a table that this transaction has created. The columns and the way in which their
 * values are stored must stay the same. */
bool upgrade_new_table(sqlite3 *db, const char *table, const char *declaration, Error *error);
