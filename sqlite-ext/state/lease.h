/* Keeps a statement from running under a mix of settings.
 *
 * Whatever reads the connection's settings during a statement takes a lease on them until the
 * statement ends. cobol_config() may change them meanwhile: the holder finishes under the old ones,
 * and until it has, nothing else may take a lease, since it could be part of the same statement. */
#pragma once

#include "sqlite-ext/state/session_state.h"

typedef struct {
    Session *session; /* NULL if nothing is held */
    uint64_t generation;
} Lease;

bool lease_take(Lease *lease, Session *session, Error *error);
void lease_release(Lease *lease);

/* To be called when a setting has changed. */
void leases_outdate(Session *session);

/* The connection's settings as the running statement first saw them. Valid until the SQL function
 * that asked returns. */
const Settings *statement_settings(sqlite3_context *context, Session *session, Error *error);
