/* A connection reads its own tables and does nothing else. An SQLite authorizer sees to that. */
#pragma once

#include "odbc-shim/api/diagnostics.h"
#include "src/query/bind/schema.h"

typedef struct {
    Arena arena;
    const Schema *schema;
    List functions; /* of names: those that have side effects or open a path */
    List tables;    /* of names: virtual tables, and modules that could be named as tables */
} Guard;

/* Call before looking into a database file. Merely to describe a view, SQLite opens the virtual
 * tables that it uses, and so whatever files they name. */
void guard_drop_modules(sqlite3 *db);

/* Call once the tables exist. `guard` starts zeroed; it and `schema` must outlive `db`. */
bool guard_install(Guard *guard, sqlite3 *db, const Schema *schema, Error *error);
void guard_free(Guard *guard);

/* Compiles text that must be exactly one query. The caller finalizes the result. */
sqlite3_stmt *guard_prepare(sqlite3 *db, const char *sql, Diagnostics *diagnostics);

/* Reports SQLite's last failure: as `state`, unless a more exact SQLSTATE fits. Returns false. */
bool guard_report(sqlite3 *db, const char *state, Diagnostics *diagnostics);
