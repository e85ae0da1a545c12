/* A statement: what is prepared on it, its descriptors, and its cursor. A function that takes no
 * Diagnostics reports to the statement's own. */
#pragma once

#include "odbc-shim/connection.h"
#include "odbc-shim/convert.h"
#include "odbc-shim/descriptor.h"
#include "odbc-shim/sql/translate.h"

/* Forward-only and read-only. Zeroed, it is closed. */
typedef struct {
    Rows *rows;
    bool ended;
    bool on_row;         /* SQLGetData has a row to read */
    SQLLEN rows_given;   /* so far */
    SQLLEN row_number;   /* of the first in the rowset, from 1 */
    SQLLEN piece_column; /* the one that SQLGetData last read */
    Progress piece;
} Cursor;

typedef struct Statement {
    Handle handle;
    Connection *connection;
    struct Statement *next; /* of the same connection */
    Descriptor ard, apd, ird, ipd;
    SQLLEN max_rows, rowset_size, no_scan;

    Arena arena; /* holds the translation, and the arguments of the call that made the result */
    Translation translation;
    sqlite3_stmt *query;
    const ResultColumn *columns; /* as many as the IRD has records */
    Cursor cursor;
} Statement;

Statement *statement_new(Connection *connection);
void statement_free(Statement *statement);

bool statement_prepare(Statement *statement, Input sql);
bool statement_execute(Statement *statement);
void statement_close_cursor(Statement *statement);

/* Forgets what was prepared, to make way for another result. Fails if a cursor is open. */
bool statement_renew(Statement *statement);

/* Says what the result's columns are. They must last until the statement is renewed. */
bool statement_describe(Statement *statement, const ResultColumn *columns, size_t count);
