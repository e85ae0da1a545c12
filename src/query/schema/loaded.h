/* The bookkeeping tables of a database made by `cobolsql load`: where its rows came from, the exact
 * type of each column, and the bytes of each value that could not be read.
 *
 *     SELECT record, column_name, hex(raw), reason FROM _cobolsql_problems;
 *
 * Every later release must open these databases. So tables and columns may be added, but none may
 * change its meaning without a new format version. docs/load.md describes them. */
#pragma once

#include "sqlite-ext/sql/sqlite.h"
#include "src/core/scan/pass.h"
#include "src/query/schema/key_parts.h"
#include "xfd/source.h"

/* How a table that a `_parent` points to ends, so that VACUUM and .dump keep its rowids. */
#define ID_DECLARATION ID_COLUMN " INTEGER PRIMARY KEY"

/* Fails if `db` is not a database, or has a format that this release does not know. A database
 * without our bookkeeping passes. */
bool loaded_check_version(sqlite3 *db, Error *error);

/* Whether the name is one of those kept for the bookkeeping. */
bool loaded_is_bookkeeping(const char *table);

/* What was recorded about a column of a table in the main schema. False if nothing was, or if the
 * column has since been declared with another type. */
bool loaded_column(sqlite3 *db, const char *table, const char *column, SqlType *type, bool *hidden);

/* Adds the KeyParts of a table in the main schema: those recorded, or else its own primary key. */
bool loaded_keys(sqlite3 *db, const char *table, List *parts, Arena *arena, Error *error);

bool loaded_has_table(sqlite3 *db, const char *table, bool *found, Error *error);

/* The rest write, and belong inside the caller's transaction. */

/* Creates whatever bookkeeping is missing, and marks the database as of the latest format. */
bool loaded_prepare(sqlite3 *db, Error *error);

/* Removes all that was recorded about a table. */
bool loaded_forget(sqlite3 *db, const char *table, Error *error);

/* Records the keys of one of the source's tables, in place of any earlier ones. */
bool loaded_record_keys(sqlite3 *db, const Source *source, const SourceTable *table, Error *error);

/* Adds to those the foreign key of a table whose parent is not in its source. */
bool loaded_record_parent(sqlite3 *db, const char *table, const char *parent, Error *error);

/* Records that the table has an `_id`, which is hidden. */
bool loaded_record_id(sqlite3 *db, const char *table, Error *error);

/* The entry for one load of one table. A zeroed Ledger may be closed. */
typedef struct {
    sqlite3 *db;
    const SourceTable *source;
    sqlite3_stmt *add_problem;
    int64_t id;
    int64_t rowid_offset; /* a row's rowid, less its rowid in the source */
    int64_t problem_count;
} Ledger;

/* Records the source's files, options and columns. The source must outlive the ledger, which must
 * be closed even if this fails. */
bool ledger_open(Ledger *ledger, sqlite3 *db, const SourceTable *source, int64_t rowid_offset,
                 Error *error);

/* Keeps the bytes of an unreadable value. `rowid` is that of its row in the loaded table. */
bool ledger_add_problem(Ledger *ledger, int64_t rowid, const Column *column, const Problem *problem,
                        Error *error);

/* Records what a later load needs to link its rows to these. */
bool ledger_add_link(Ledger *ledger, int64_t parent_offset, Digest digest, Error *error);

bool ledger_finish(Ledger *ledger, int64_t row_count, Error *error);
void ledger_close(Ledger *ledger);
