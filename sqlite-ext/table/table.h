/* The `cobol` virtual table:
 *
 *     CREATE VIRTUAL TABLE temp.orders USING cobol(layout='orders.cpy', data='orders.dat');
 *
 * table.c makes and declares it, plan.c plans a query, pushdown.c turns the plan into filters, and
 * cursor.c reads the rows. */
#pragma once

#include "sqlite-ext/state/session_state.h"

/* SQLite numbers the table's own columns from 0. After them come `_record` and `_file`. */
enum { ROWID_COLUMN = -1, EXTRA_COLUMNS = 2 };

typedef struct {
    sqlite3_vtab base;
    Session *session;
    Options options;
    const char *name; /* in SQL; kept in the options' arena */
    Dataset *dataset;
    const Table *table;
    uint64_t generation;           /* of the connection's settings, when the dataset was opened */
    struct TableCursor *unstarted; /* the latest cursor, until any is started or closed */
} CobolTable;

static inline const Column *numbered_column(const Table *table, int number) {
    if (number == ROWID_COLUMN)
        return pseudo_column(COLUMN_ROWID);
    if ((size_t)number < table->columns.count)
        return table_column(table, (size_t)number);
    return pseudo_column((size_t)number == table->columns.count ? COLUMN_RECORD : COLUMN_FILE);
}

bool table_module_register(Session *session, Error *error);

/* Opens the dataset again if the connection's settings have changed. */
bool table_refresh(CobolTable *table, Error *error);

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
