/* What the engine's own files share. */
#pragma once

#include "sqlite-ext/session.h"
#include "sqlite-ext/state/session_state.h"
#include "src/query/engine.h"

struct Engine {
    Language language;
    const Source *source; /* NULL for a loaded database */
    Source *own_source;   /* the same, if the engine opened it */
    Session *session;
    Schema schema;
};

/* Compiles the SQL that the planner wrote. The caller finalizes the result. */
sqlite3_stmt *engine_compile(Engine *engine, const char *sql, Error *error);

/* Reports SQLite's last failure: as `state`, unless a more exact SQLSTATE fits. Returns false. */
bool engine_fail(Engine *engine, const char *state, Error *error);
