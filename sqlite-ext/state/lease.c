#include "sqlite-ext/state/lease.h"

#include <stdlib.h>

/* Auxiliary data under a negative number belongs to the whole statement and lasts until it is
 * reset. SQLite's JSON functions keep their cache in the same way. */
enum { STATEMENT_SLOT = -0x0C0B01 };

typedef struct {
    Lease lease;
    Arena arena;
    Settings settings;
} Snapshot;

bool lease_take(Lease *lease, Session *session, Error *error) {
    if (session->outdated_leases > 0)
        return FAIL(error, STATUS_REFUSED,
                    "cobol_config() changed a setting while a statement that uses the settings was "
                    "running; finish or reset that statement, then run this one again");
    *lease = (Lease){session_retain(session), session->generation};
    session->leases++;
    return true;
}

void lease_release(Lease *lease) {
    Session *session = lease->session;
    if (!session)
        return;
    if (lease->generation == session->generation)
        session->leases--;
    else
        session->outdated_leases--;
    session_release(session);
    lease->session = NULL;
}

void leases_outdate(Session *session) {
    session->generation++;
    session->outdated_leases += session->leases;
    session->leases = 0;
}

static void free_snapshot(void *pointer) {
    Snapshot *snapshot = pointer;
    lease_release(&snapshot->lease);
    arena_free(&snapshot->arena);
    free(snapshot);
}

const Settings *statement_settings(sqlite3_context *context, Session *session, Error *error) {
    Snapshot *snapshot = sqlite3_get_auxdata(context, STATEMENT_SLOT);
    if (snapshot)
        return &snapshot->settings;
    snapshot = calloc(1, sizeof *snapshot);
    if (!have_memory(snapshot != NULL, error))
        return NULL;
    if (!lease_take(&snapshot->lease, session, error) ||
        !settings_resolve(&snapshot->settings, &snapshot->arena, NULL, &session->options, error)) {
        free_snapshot(snapshot);
        return NULL;
    }
    /* SQLite frees the snapshot at once if it has no memory to keep it, so it is fetched anew. */
    sqlite3_set_auxdata(context, STATEMENT_SLOT, snapshot, free_snapshot);
    snapshot = sqlite3_get_auxdata(context, STATEMENT_SLOT);
    return have_memory(snapshot != NULL, error) ? &snapshot->settings : NULL;
}
