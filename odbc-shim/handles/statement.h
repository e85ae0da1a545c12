/* A statement: what is prepared on it, its descriptors, and its cursor. A function that takes no
 * Diagnostics reports to the statement's own. */
#pragma once

#include "odbc-shim/buffers/convert.h"
#include "odbc-shim/buffers/descriptor.h"
#include "odbc-shim/handles/connection.h"
#include "odbc-shim/result/cursor.h"
#include "odbc-shim/result/watch.h"

#define ONE_PARAMETER_SET "arrays of parameters are not supported; execute once for each set"

enum { CURSOR_NAME_SIZE = 129 };

/* What fetch.c keeps from one call to the next, while a cursor is open. */
typedef struct {
    bool ran_out;        /* the last fetch met an end of the rows, or their failure */
    bool on_row;         /* SQLGetData has a row to read, */
    RowRange rows;       /* which is the first of these */
    SQLLEN piece_column; /* the one that SQLGetData last read */
    Piece piece;
    Buffer bindings; /* the plan for the rowset */
} Fetching;

/* An execution that waits for the application to send parameters. Zeroed, there is none. */
typedef struct {
    atomic_bool active; /* SQLCancel reads this without the lock */
    Buffer numbers;     /* of SQLLEN: the parameters to ask for */
    size_t asked;       /* how many of them so far */
    SQLLEN current;     /* the one being sent, or 0 */
    Buffer data;
    bool has_piece, is_null;
} Awaited;

typedef struct Statement {
    Handle handle;
    Connection *connection;
    struct Statement *next; /* of the same connection */
    Descriptor own_ard, own_apd, ird, ipd;
    Descriptor *ard, *apd; /* its own, or ones that the application allocated */
    StatementOptions settings;
    char cursor_name[CURSOR_NAME_SIZE];
    Watch watch;

    Arena arena;                 /* holds the arguments of the call that made the result */
    PreparedQuery *query;        /* NULL if nothing is prepared */
    const ResultColumn *columns; /* as many as the IRD has records */
    Awaited awaited;
    Cursor cursor;
    Fetching fetching;
} Statement;

Statement *statement_new(Connection *connection);
void statement_free(Statement *statement);

/* handle_enter(), for a call that can be cancelled or can time out. */
Statement *statement_enter(SQLHSTMT handle);

/* handle_leave(), but SQL_NEED_DATA if parameters are awaited. */
SQLRETURN statement_leave(Statement *statement, bool ok);

/* The whole of SQLCancel, which never waits for a running query. */
SQLRETURN statement_cancel(SQLHSTMT handle);
void statement_stop_waiting(Statement *statement);

bool statement_name_cursor(Statement *statement, Input name);

/* Fails if a cursor is open or parameters are awaited. */
bool statement_require_idle(Statement *statement);

/* Fails unless a cursor is open. */
bool statement_require_cursor(Statement *statement);

bool statement_prepare(Statement *statement, Input sql);

/* 0 if nothing is prepared. */
size_t statement_parameter_count(const Statement *statement);

/* The kind of cursor that the settings ask for. */
CursorKind statement_cursor_kind(const Statement *statement);
void statement_close_cursor(Statement *statement);

/* Forgets what was prepared, to make way for another result. Fails if a cursor is open. */
bool statement_renew(Statement *statement);

/* Says what the result's columns are. They must last until the statement is renewed. */
bool statement_describe(Statement *statement, const ResultColumn *columns, size_t count);
