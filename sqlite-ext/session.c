#include "sqlite-ext/session.h"

#include <stdlib.h>

#include "sqlite-ext/function.h"
#include "sqlite-ext/hold.h"
#include "sqlite-ext/session_state.h"
#include "sqlite-ext/sql_value.h"
#include "sqlite-ext/table.h"
#include "sqlite-ext/table_function.h"

Session *session_retain(Session *session) {
    session->references++;
    return session;
}

void session_release(void *pointer) {
    Session *session = pointer;
    if (--session->references > 0)
        return;
    options_free(&session->options);
    arena_free(&session->arena);
    free(session);
}

Session *session_open(sqlite3 *db, Error *error) {
    Session *session = calloc(1, sizeof *session);
    if (!have_memory(session != NULL, error))
        return NULL;
    *session = (Session){.db = db, .references = 1};
    if (functions_register(db, session, error) && table_module_register(session, error) &&
        table_functions_register(session, error)) {
        session->references--; /* the connection's own references keep it from here on */
        return session;
    }
    session_release(session);
    return NULL;
}

static bool attach_table(Session *session, const SourceTable *table, Error *error) {
    Buffer sql = {0};
    buffer_add_string(&sql, "CREATE VIRTUAL TABLE temp.");
    buffer_add_quoted(&sql, table->name, '"');
    buffer_add_string(&sql, " USING cobol(");
    options_write(table->options, &sql);
    buffer_add_char(&sql, ')');
    session->attaching = table;
    bool done = buffer_ok(&sql, error) && sql_run(session->db, sql.bytes, error);
    session->attaching = NULL;
    buffer_free(&sql);
    return done;
}

bool session_attach(Session *session, const Source *source, Error *error) {
    if (!options_merge(&session->options, &source->shared, error))
        return false;
    holds_outdate(session);
    for (size_t i = 0; i < source->tables.count; i++)
        if (!attach_table(session, source->tables.items[i], error))
            return false;
    return true;
}

const List *session_warnings(const Session *session) {
    return &session->warnings;
}

const Options *session_options(const Session *session) {
    return &session->options;
}

uint64_t session_unreadable_count(const Session *session) {
    return session->unreadable_count;
}

uint64_t session_wide_text_count(const Session *session) {
    return session->wide_text_count;
}
