#include "src/query/library/handle.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "src/query/engine_state.h"

int report_outcome(const Error *failure, cobolsql_error *error) {
    if (error) {
        snprintf(error->sqlstate, sizeof error->sqlstate, "%s",
                 failure ? error_state(failure, "HY000") : "00000");
        snprintf(error->message, sizeof error->message, "%s", failure ? failure->message : "");
    }
    switch (failure ? failure->status : STATUS_OK) {
    case STATUS_OK:
        return 0;
    case STATUS_NO_MEMORY:
        return ENOMEM;
    case STATUS_IO:
        return EIO;
    case STATUS_INTERRUPTED:
        return ECANCELED;
    default:
        return EINVAL;
    }
}

const char *cobolsql_version(void) {
    return COBOLSQL_VERSION;
}

/* The host may have loaded its own SQLite first, and that one then serves us too. */
static bool check_sqlite(Error *error) {
    return (sqlite3_libversion_number() >= OLDEST_SQLITE && sqlite3_threadsafe()) ||
           FAIL(error, STATUS_REFUSED,
                "cobolsql needs a thread-safe SQLite 3.39 or later, but this process has %s",
                sqlite3_libversion());
}

static bool open_engine(cobolsql *db, const char *text, Error *error) {
    Options options = {0};
    Buffer database = {0};
    bool ok = options_parse_beside(&options, text, "database", &database, error);
    if (ok && database.bytes && database.length == 0)
        ok = FAIL(error, STATUS_BAD_OPTION,
                  "option database has no value; give it as database=FILE");
    if (ok && database.bytes && !options_refuse_paths(&options, error))
        ok = FAIL(error, STATUS_BAD_OPTION, "give a database or other files, not both");
    if (ok && !(db->engine = engine_open(&options, database.bytes, LANGUAGE_STANDARD, error)) &&
        database.bytes)
        error_prefix(error, "%s", database.bytes);
    buffer_free(&database);
    options_free(&options);
    return db->engine != NULL;
}

static bool add_name(cobolsql *db, const char *name, Error *error) {
    const char *copy = arena_string(&db->arena, name, error);
    return copy && list_add(&db->tables, &db->arena, copy, error);
}

/* The names are copied, since a load may replace a database's schema. */
static bool list_tables(cobolsql *db, Error *error) {
    const Source *source = db->engine->source;
    const List *tables = source ? &source->tables : &engine_schema(db->engine)->tables;
    bool ok = true;
    for (size_t i = 0; ok && i < tables->count; i++)
        if (source)
            ok = add_name(db, ((const SourceTable *)tables->items[i])->name, error);
        else if (!((const SchemaTable *)tables->items[i])->is_view)
            ok = add_name(db, ((const SchemaTable *)tables->items[i])->name, error);
    return ok;
}

static void destroy(cobolsql *db) {
    engine_close(db->engine);
    if (db->monitor)
        os_monitor_free(db->monitor);
    arena_free(&db->arena);
    free(db);
}

cobolsql *cobolsql_open(const char *options, cobolsql_error *error) {
    Error failure;
    cobolsql *db = calloc(1, sizeof *db);
    bool ok = have_memory(db && (db->monitor = os_monitor_new()), &failure) &&
              check_sqlite(&failure) && open_engine(db, options ? options : "", &failure) &&
              list_tables(db, &failure);
    (void)report_outcome(ok ? NULL : &failure, error);
    if (ok)
        db->users = 1;
    else if (db)
        destroy(db);
    return ok ? db : NULL;
}

void cobolsql_close(cobolsql *db) {
    if (!db)
        return;
    os_monitor_enter(db->monitor);
    bool is_last = --db->users == 0;
    os_monitor_leave(db->monitor);
    if (is_last)
        destroy(db);
}

const char *cobolsql_table(const cobolsql *db, size_t index) {
    return db && index < db->tables.count ? db->tables.items[index] : NULL;
}

void cobolsql_on_warning(cobolsql *db, int (*handler)(void *context, const char *message),
                         void *context) {
    if (!db)
        return;
    os_monitor_enter(db->monitor);
    db->handlers.warning = handler;
    db->handlers.warning_context = context;
    os_monitor_leave(db->monitor);
}

void cobolsql_on_progress(cobolsql *db, int (*handler)(void *context), void *context) {
    if (!db)
        return;
    os_monitor_enter(db->monitor);
    db->handlers.progress = handler;
    db->handlers.progress_context = context;
    os_monitor_leave(db->monitor);
}
