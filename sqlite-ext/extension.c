/* The loadable extension:
 *
 *     .load build/cobolsql
 *     CREATE VIRTUAL TABLE temp.orders USING cobol(layout='orders.cpy', data='orders.dat');
 *     SELECT xfd_decode(2024060, 'YYYYEEE');
 */
#include "sqlite-ext/session.h"

/* SQLite's design for extensions; every connection of a process stores the same value here. */
SQLITE_EXTENSION_INIT1

#ifdef _WIN32
#define EXPORTED __declspec(dllexport)
#else
#define EXPORTED __attribute__((visibility("default")))
#endif

EXPORTED int sqlite3_cobolsql_init(sqlite3 *db, char **message, const sqlite3_api_routines *api) {
    SQLITE_EXTENSION_INIT2(api)
    Error error;
    if (sqlite3_libversion_number() < OLDEST_SQLITE)
        error_set(&error, STATUS_REFUSED, "cobolsql needs SQLite 3.39 or later, but this is %s",
                  sqlite3_libversion());
    else if (session_open(db, &error))
        return SQLITE_OK;
    *message = sqlite3_mprintf("%s", error.message);
    return SQLITE_ERROR;
}
