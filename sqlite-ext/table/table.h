/* The `cobol` virtual table:
 *
 *     CREATE VIRTUAL TABLE temp.orders USING cobol(layout='orders.cpy', data='orders.dat');
 *
 * table.c makes and declares it, plan.c plans a query, pushdown.c turns the plan into filters, and
 * cursor.c reads the rows. */
#pragma once

#include "sqlite-ext/state/session_state.h"
#include "src/core/base/limits.h"

/* SQLite numbers the table's own columns from 0. After them come `_record` and `_file`, and last
 * `_id`, which is the rowid by another name. */
enum { ROWID_COLUMN = -1, EXTRA_COLUMNS = 2 };

typedef struct {
    sqlite3_vtab base;
    Session *session;
    Options options;
    Edition *edition;              /* the latest */
    uint64_t generation;           /* of the connection's settings, when that was made */
    struct TableCursor *unstarted; /* the latest cursor, until any is started or closed */
    bool feeds_functions;          /* a statement has given a column to a function, or to LIKE */
} CobolTable;

/* A table that is as wide as SQLite allows has no room for it. */
static inline bool table_has_id(const Table *table) {
    return table->columns.count + EXTRA_COLUMNS < MAX_COLUMNS;
}

/* Gives ROWID_COLUMN for `_id`. The rest of the code knows it only by that number. */
static inline int unaliased(const Table *table, int number) {
    return number == (int)table->columns.count + EXTRA_COLUMNS ? ROWID_COLUMN : number;
}

static inline const Column *numbered_column(const Table *table, int number) {
    if (number == ROWID_COLUMN)
        return pseudo_column(COLUMN_ROWID);
    if ((size_t)number < table->columns.count)
        return table_column(table, (size_t)number);
    return pseudo_column((size_t)number == table->columns.count ? COLUMN_RECORD : COLUMN_FILE);
}

bool table_module_register(Session *session, Error *error);

/* Each makes a new edition if need be: the first for a change in the connection's settings, the
 * second for that or a change in the files. The columns must stay as they were declared. */
bool table_follow_settings(CobolTable *table, Error *error);
bool table_follow_files(CobolTable *table, Error *error);

/* The running statement's visit, which the caller releases. A first one follows the files, unless
 * the statement `keeps_settings` that are no longer the connection's. */
Visit *table_visit(CobolTable *table, bool keeps_settings, Error *error);

/* Hands the message to SQLite, and gives the result code that goes with it. */
int table_fail(sqlite3_vtab *table, const Error *error);

int table_plan(sqlite3_vtab *base, sqlite3_index_info *info);
int table_cursor_open(sqlite3_vtab *base, sqlite3_vtab_cursor **opened);
int table_cursor_close(sqlite3_vtab_cursor *base);
int table_cursor_start(sqlite3_vtab_cursor *base, int plan_number, const char *plan_text, int count,
                       sqlite3_value **arguments);
int table_cursor_next(sqlite3_vtab_cursor *base);
int table_cursor_at_end(sqlite3_vtab_cursor *base);
int table_cursor_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int index);
int table_cursor_rowid(sqlite3_vtab_cursor *base, sqlite3_int64 *rowid);
