/* Confines a connection to reading its own tables. It is the only authorizer that we set, for a
 * client's SQL and for the trial of a catalog's views alike. */
#pragma once

#include "sqlite-ext/state/session_state.h"

#define GUARD_RULE "this connection only runs queries on its own tables"

typedef enum { KEEP_LIVE_TABLES, KEEP_NO_LIVE_TABLES } KeptModules;

/* Call before looking at views that may come from anyone. Merely to describe a view, SQLite opens
 * the virtual tables that it uses, and so whatever files they name. */
void guard_drop_modules(Session *session, KeptModules kept);

/* The trial of a view only compiles it, and the modules that could open a file are gone by then. */
typedef enum { GUARD_QUERIES, GUARD_VIEW_TRIAL } GuardPurpose;

/* Call once the tables and views exist. It lasts until the connection closes. */
bool guard_install(Session *session, GuardPurpose purpose, Error *error);
