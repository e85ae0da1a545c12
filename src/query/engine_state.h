/* What the engine's own files share. */
#pragma once

#include "sqlite-ext/session.h"
#include "sqlite-ext/state/session_state.h"
#include "src/query/engine.h"
#include "src/query/schema/snapshot.h"

struct Engine {
    Language language;
    size_t threads;
    const Source *source; /* NULL for a loaded database */
    Source *own_source;   /* the same, if the engine opened it */
    Session *session;
    Schema schema;
    Snapshot snapshot;      /* of a loaded database; zeroed for files */
    uint64_t schema_number; /* counts how often its schema has been read */
};

/* engine_refresh(), after which no load can change the database until engine_release(). Call that
 * even after a failure. */
bool engine_hold(Engine *engine, Error *error);
void engine_release(Engine *engine);

/* Compiles the SQL that the planner wrote. The caller finalizes the result. */
sqlite3_stmt *engine_compile(Engine *engine, const char *sql, Error *error);

/* Reports SQLite's last failure: as `state`, unless a more exact SQLSTATE fits. Returns false. */
bool engine_fail(Engine *engine, const char *state, Error *error);
