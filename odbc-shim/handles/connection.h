/* Environments and connections. A connection holds one engine. */
#pragma once

#include "odbc-shim/api/handle.h"
#include "odbc-shim/buffers/descriptor.h"
#include "odbc-shim/dsn/connection_string.h"
#include "src/query/engine.h"

typedef struct {
    Handle handle;
    SQLLEN version; /* of ODBC, as the application speaks it */
} Environment;

/* The attributes of a statement that can also be set for all those of a connection. */
typedef struct {
    SQLLEN max_rows, max_length, rowset_size, query_timeout;
    SQLLEN retrieve_data, no_scan, metadata_id;
    SQLLEN is_static; /* its cursor, which is otherwise forward-only */
} StatementOptions;

typedef struct Connection {
    Handle handle;
    SQLLEN version;
    StatementOptions settings;                     /* with which a new statement starts */
    SQLLEN autocommit, login_timeout, window, jet; /* kept only to be read back */

    Request request;
    Engine *engine; /* NULL unless connected; the handle's lock covers every use of it */
    struct Statement *statements;
    unsigned statements_made;
    Descriptor *descriptors; /* those that the application allocated */
} Connection;

Environment *environment_new(void); /* NULL if memory ran out */
void environment_free(Environment *environment);

Connection *connection_new(Environment *environment);
void connection_free(Connection *connection);

/* SQLConnect and SQLDriverConnect. `completed` gets a string that makes the same connection. */
bool connection_open_dsn(Connection *connection, Input dsn);
bool connection_open_string(Connection *connection, Input text, Output completed);

/* SQLNativeSql: the SQL that SQLite would be given. */
bool connection_native_sql(Connection *connection, Input sql, Output native);

/* A descriptor that statements can share. When it is freed, they go back to their own. */
Descriptor *connection_new_descriptor(Connection *connection);
void connection_free_descriptor(Descriptor *descriptor);

bool connection_require_open(Connection *connection);

/* Frees its statements and descriptors too, since clients rely on that. */
void connection_close(Connection *connection);
