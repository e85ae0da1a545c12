/* Environments and connections. A connection is one SQLite database: in memory, with a virtual
 * table for each live file; or the file that `cobolsql load` made. */
#pragma once

#include "odbc-shim/connection_string.h"
#include "odbc-shim/guard.h"
#include "odbc-shim/handle.h"
#include "sqlite-ext/session.h"

typedef struct {
    Handle handle;
    SQLLEN version; /* of ODBC, as the application speaks it */
} Environment;

typedef struct {
    Handle handle;
    SQLLEN version;
    SQLLEN autocommit, login_timeout, window; /* kept only to be read back */

    Request request;
    sqlite3 *db; /* NULL unless connected */
    Session *session;
    Schema schema;
    Guard guard;
    struct Statement *statements;
} Connection;

Environment *environment_new(void); /* NULL if memory ran out */
void environment_free(Environment *environment);

Connection *connection_new(Environment *environment);
void connection_free(Connection *connection);

/* SQLConnect and SQLDriverConnect. `completed` gets a string that makes the same connection. */
bool connection_open_dsn(Connection *connection, Input dsn);
bool connection_open_string(Connection *connection, Input text, Output completed);

/* Frees its statements too, since clients rely on that. */
void connection_close(Connection *connection);
