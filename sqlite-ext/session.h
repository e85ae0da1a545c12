/* cobolsql on one SQLite connection, as the extension, the program and the driver set it up. */
#pragma once

#include "sqlite-ext/sql/sqlite.h"
#include "sqlite-ext/state/query_warning.h"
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

/* Of QueryWarning: what the connection's queries have so far brought, one for a column at most. */
const List *session_query_warnings(const Session *session);

/* The connection's settings, as cobol_config() has left them. */
const Options *session_options(const Session *session);

/* How many unreadable values the connection's queries have so far given as NULL. A value counts
 * once for each time that a query comes to its row. */
uint64_t session_unreadable_count(const Session *session);

/* How many numbers they have given as text; see count_wide_text(). */
uint64_t session_wide_text_count(const Session *session);
