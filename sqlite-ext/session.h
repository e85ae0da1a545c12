/* cobolsql on one SQLite connection, as the extension, the program and the driver set it up. */
#pragma once

#include "sqlite-ext/sql/sqlite.h"
#include "xfd/source.h"

typedef struct Session Session;

/* Registers every function and virtual table on `db`, which owns the result and frees it on close.
 */
Session *session_open(sqlite3 *db, Error *error);

/* Opens a connection of our own, for one thread at a time: to the file `database`, only to read it,
 * or for NULL to an empty database in memory. */
Session *session_connect(const char *database, Error *error);
void session_disconnect(Session *session); /* accepts NULL */

/* Creates each table and view of `source` in the temp schema, in place of any that an earlier call
 * gave the same name, and makes its shared options the connection's settings. A query of a broken
 * one gives its fault. The source may be closed afterwards. */
bool session_attach(Session *session, const Source *source, Error *error);

/* Messages about the tables and views that session_attach() could not create. */
const List *session_warnings(const Session *session);

/* The connection's settings, as cobol_config() has left them. */
const Options *session_options(const Session *session);
