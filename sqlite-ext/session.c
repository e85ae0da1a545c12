#include "sqlite-ext/session.h"

#include <stdlib.h>

#include "sqlite-ext/attach_function.h"
#include "sqlite-ext/functions/table_function.h"
#include "sqlite-ext/functions/topics.h"
#include "sqlite-ext/sql/sql_run.h"
#include "sqlite-ext/sql/sql_value.h"
#include "sqlite-ext/state/lease.h"
#include "sqlite-ext/state/session_state.h"
#include "sqlite-ext/table/table.h"
#include "sqlite-ext/temp_schema.h"

static bool register_all(Session *session, Error *error) {
    for (size_t i = 0; EXTENSION_TOPICS[i]; i++)
        if (!functions_add(session, "", EXTENSION_TOPICS[i], error))
            return false;
    return functions_add(session, "", ATTACH_FUNCTIONS, error) &&
           aggregates_add(session, "", DECIMAL_AGGREGATES, error) &&
           table_module_register(session, error) && table_functions_register(session, error);
}

Session *session_open(sqlite3 *db, Error *error) {
    Session *session = calloc(1, sizeof *session);
    if (!have_memory(session != NULL, error))
        return NULL;
    *session = (Session){.db = db, .references = 1};
    if (register_all(session, error)) {
        session->references--; /* the connection's own references keep it from here on */
        return session;
    }
    session_release(session);
    return NULL;
}

Session *session_connect(const char *database, Error *error) {
    enum { BUSY_MILLISECONDS = 5000 }; /* for a `load` that is committing to the same database */
    int mode = database ? SQLITE_OPEN_READONLY : SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE;
    sqlite3 *db = NULL;
    bool is_open = sqlite3_open_v2(database ? database : ":memory:", &db,
                                   mode | SQLITE_OPEN_NOMUTEX, NULL) == SQLITE_OK ||
                   sql_fail(db, error);
    Session *session = is_open ? session_open(db, error) : NULL;
    if (!session) {
        sqlite3_close(db);
        return NULL;
    }
    sqlite3_busy_timeout(db, BUSY_MILLISECONDS);
    sql_print_decimals_exactly(db);
    return session;
}

void session_disconnect(Session *session) {
    if (session)
        sqlite3_close(session->db);
}

static void forget_faults(Session *session, const char *name) {
    size_t kept = 0;
    for (size_t i = 0; i < session->faults.count; i++) {
        const SourceFault *fault = session->faults.items[i];
        if (sqlite3_stricmp(fault->name, name) != 0) {
            session->warnings.items[kept] = session->warnings.items[i];
            session->faults.items[kept++] = session->faults.items[i];
        }
    }
    session->faults.count = session->warnings.count = kept;
}

/* Drops the view or `cobol` table that has the name. Any other table holds the user's own rows. */
static bool make_way(Session *session, const char *name, Error *error) {
    enum { IS_VIEW = 1, IS_COBOL = 2 };
    int64_t kind = 0;
    return sql_integer(session->db, &kind, error,
                       "SELECT max(CASE WHEN type = 'view' THEN %d"
                       " WHEN rootpage = 0 AND sql LIKE '%% USING cobol(%%' THEN %d END)"
                       " FROM temp.sqlite_master WHERE name = %Q COLLATE NOCASE",
                       IS_VIEW, IS_COBOL, name) &&
           (!kind || sql_execute(session->db, error, "DROP %s temp.\"%w\"",
                                 kind == IS_VIEW ? "VIEW" : "TABLE", name));
}

/* SQLite takes an unknown table for a module of the same name, and passes on why that will not
 * connect. So a broken table can give its own error without being listed as a table. */
static int explain_fault(sqlite3 *db, void *context, int count, const char *const *arguments,
                         sqlite3_vtab **table, char **message) {
    (void)db;
    (void)count;
    (void)table;
    const Session *session = context;
    const SourceFault *found = NULL;
    for (size_t i = 0; !found && i < session->faults.count; i++)
        if (sqlite3_stricmp(((SourceFault *)session->faults.items[i])->name, arguments[0]) == 0)
            found = session->faults.items[i];
    *message = found ? sqlite3_mprintf("%s", found->message)
                     : sqlite3_mprintf("no such table: %s", arguments[0]);
    return SQLITE_ERROR;
}

static bool add_stand_in(Session *session, const char *name, Error *error) {
    static const sqlite3_module STAND_IN = {.xConnect = explain_fault};
    int64_t exists = 0;
    return sql_integer(session->db, &exists, error,
                       "SELECT count(*) FROM pragma_module_list WHERE name = %Q COLLATE NOCASE",
                       name) &&
           (exists ||
            sqlite3_create_module_v2(session->db, name, &STAND_IN, session_retain(session),
                                     session_release) == SQLITE_OK ||
            sql_fail(session->db, error));
}

static bool keep_fault(Session *session, SourceFault fault, Error *error) {
    Arena *arena = &session->arena;
    if (fault.name && !(add_stand_in(session, fault.name, error) &&
                        (fault.name = arena_string(arena, fault.name, error))))
        return false;
    fault.message = arena_string(arena, fault.message, error);
    const void *copy = fault.message ? arena_copy(arena, &fault, sizeof fault, error) : NULL;
    return copy && list_add(&session->warnings, arena, fault.message, error) &&
           list_add(&session->faults, arena, copy, error);
}

static bool clear_name(Session *session, const char *name, bool is_empty, Error *error) {
    forget_faults(session, name);
    return is_empty || !name || make_way(session, name, error);
}

/* What is broken today must not go on answering as it did before. */
static bool clear_names(Session *session, const Source *source, bool is_empty, Error *error) {
    bool ok = true;
    for (size_t i = 0; ok && i < source->faults.count; i++)
        ok = clear_name(session, ((SourceFault *)source->faults.items[i])->name, is_empty, error);
    for (size_t i = 0; ok && i < source->tables.count; i++)
        ok = clear_name(session, ((SourceTable *)source->tables.items[i])->name, is_empty, error);
    for (size_t i = 0; ok && i < source->views.count; i++)
        ok = clear_name(session, ((SourceView *)source->views.items[i])->name, is_empty, error);
    return ok;
}

bool session_attach(Session *session, const Source *source, Error *error) {
    int64_t parts = 0;
    bool ok = sql_integer(session->db, &parts, error, "SELECT count(*) FROM temp.sqlite_master") &&
              clear_names(session, source, parts == 0, error) &&
              options_merge(&session->options, &source->shared, error);
    if (source->shared.given.count > 0)
        leases_outdate(session);
    ok = ok && temp_schema_fill(session, source, parts == 0, error);
    for (size_t i = 0; ok && i < source->faults.count; i++)
        ok = keep_fault(session, *(const SourceFault *)source->faults.items[i], error);
    return ok;
}

const List *session_warnings(const Session *session) {
    return &session->warnings;
}

const Options *session_options(const Session *session) {
    return &session->options;
}
