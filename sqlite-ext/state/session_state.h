/* What cobolsql keeps for one SQLite connection. sqlite-ext/session.h sets it up. */
#pragma once

#include "sqlite-ext/sql/sqlite.h"
#include "sqlite-ext/state/query_log.h"
#include "xfd/source.h"

typedef struct Session {
    sqlite3 *db;
    int references; /* one for each function and module that was registered with it */
    Options options;
    uint64_t generation;            /* counts the changes to `options` */
    size_t leases, outdated_leases; /* see lease.h */
    QueryLog *log;                  /* of the engine's query that SQLite is working on; or NULL */
    const char *raised_state; /* the SQLSTATE of a function's failure, which SQLite cannot carry, */
    size_t raised_position;   /* and its place in the statement */
    const char *tolerated;    /* a static message: a fault that a function let pass */
    const SourceTable *attaching; /* already open, for the virtual table that is being created */
    sqlite3_vtab *last_planned;   /* see table/lookup.c; it may since have been freed */
    const struct TableCursor *last_scanned; /* the open cursor whose scan moved last; or NULL */
    Arena arena;
    List faults;   /* of SourceFault, in the arena */
    List warnings; /* their messages, in the same order */
} Session;

Session *session_retain(Session *session);
void session_release(void *pointer); /* untyped, to serve SQLite as a destructor */
