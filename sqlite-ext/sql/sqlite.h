/* SQLite's API. The loadable extension reaches it through its host's table of routines; the
 * program and the driver compile the same sources with SQLITE_CORE, and call it directly. */
#pragma once

#include <sqlite3ext.h>

SQLITE_EXTENSION_INIT3

enum { OLDEST_SQLITE = 3039000 }; /* for sqlite3_db_name() */
