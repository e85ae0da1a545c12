#include "src/query/engine_state.h"

#include <stdlib.h>
#include <string.h>

#include "sqlite-ext/guard.h"
#include "sqlite-ext/sql/sql_run.h"
#include "sqlite-ext/views.h"
#include "src/core/base/os.h"
#include "src/core/options/settings.h"
#include "src/query/runtime/runtime.h"
#include "src/query/schema/loaded.h"
#include "src/query/schema_read.h"

/* The guard would refuse the pragmas that tell of columns and indexes. */
static bool read_schema(Engine *engine, Error *error) {
    sqlite3 *db = engine->session->db;
    schema_free(&engine->schema);
    sqlite3_set_authorizer(db, NULL, NULL);
    sqlite3_db_config(db, SQLITE_DBCONFIG_DQS_DML, 1, (int *)NULL);
    bool ok = schema_read(&engine->schema, engine->source, db, error);
    /* From here on, a misspelt "name" in a view is an error and not a string. */
    sqlite3_db_config(db, SQLITE_DBCONFIG_DQS_DML, 0, (int *)NULL);
    return ok && guard_install(engine->session, GUARD_QUERIES, error);
}

static bool register_functions(Engine *engine, Error *error) {
    return engine->language == LANGUAGE_SQLITE ? sqlite_round_register(engine->session, error)
                                               : runtime_register(engine->session, error);
}

static bool open_live(Engine *engine, Error *error) {
    engine->session = session_connect(NULL, error);
    return engine->session && session_attach(engine->session, engine->source, error) &&
           register_functions(engine, error) &&
           (engine->language == LANGUAGE_SQLITE || read_schema(engine, error));
}

static bool open_files(Engine *engine, const Options *options, Error *error) {
    engine->source = engine->own_source = source_open(options, error);
    return engine->source && views_read(engine->own_source, error) && open_live(engine, error);
}

static bool set_up_loaded(Engine *engine, const Options *options, Error *error) {
    if (!loaded_check_version(engine->session->db, error) ||
        !session_attach(engine->session, &(Source){.shared = *options}, error))
        return false;
    guard_drop_modules(engine->session, KEEP_NO_LIVE_TABLES);
    return register_functions(engine, error);
}

static bool open_loaded(Engine *engine, const Options *options, const char *database,
                        Error *error) {
    Buffer path = {0}; /* absolute, so that SQLite cannot take it for a URI */
    if (options_refuse_paths(options, error) && os_absolute(database, &path, error))
        engine->session = session_connect(buffer_string(&path), error);
    buffer_free(&path);
    if (!engine->session)
        return false;
    engine->snapshot.db = engine->session->db;
    bool ok = snapshot_hold(&engine->snapshot, error); /* only to undo an unfinished load */
    engine_release(engine);
    return ok && set_up_loaded(engine, options, error) && engine_refresh(engine, error);
}

static bool follow_schema(Engine *engine, Error *error) {
    engine->schema_number++;
    return loaded_check_version(engine->session->db, error) && read_schema(engine, error) &&
           snapshot_accept_schema(&engine->snapshot, error);
}

/* SQLite's own SQL needs no schema of ours, and may begin transactions of its own. */
bool engine_hold(Engine *engine, Error *error) {
    if (!engine->snapshot.db || engine->language == LANGUAGE_SQLITE)
        return true;
    return snapshot_hold(&engine->snapshot, error) &&
           (!snapshot_has_new_schema(&engine->snapshot) || follow_schema(engine, error));
}

void engine_release(Engine *engine) {
    snapshot_release(&engine->snapshot);
}

bool engine_refresh(Engine *engine, Error *error) {
    bool ok = engine_hold(engine, error);
    engine_release(engine);
    return ok;
}

/* The session has the options of a catalog too. */
static bool follow_settings(Engine *engine, Error *error) {
    Arena arena = {0};
    Settings settings;
    bool ok = settings_resolve(&settings, &arena, &(Options){0}, &engine->session->options, error);
    if (ok && settings.sql_is_standard && engine->language == LANGUAGE_COMPATIBLE)
        engine->language = LANGUAGE_STANDARD;
    engine->threads = ok ? settings.threads : 0;
    arena_free(&arena);
    return ok;
}

static Engine *new_engine(Language language, Error *error) {
    Engine *engine = calloc(1, sizeof *engine);
    if (have_memory(engine != NULL, error))
        engine->language = language;
    return engine;
}

Engine *engine_open(const Options *options, const char *database, Language language, Error *error) {
    Engine *engine = new_engine(language, error);
    if (engine &&
        (database ? open_loaded(engine, options, database, error)
                  : open_files(engine, options, error)) &&
        follow_settings(engine, error))
        return engine;
    engine_close(engine);
    return NULL;
}

Engine *engine_open_source(const Source *source, Language language, Error *error) {
    Engine *engine = new_engine(language, error);
    if (!engine)
        return NULL;
    engine->source = source;
    if (open_live(engine, error) && follow_settings(engine, error))
        return engine;
    engine_close(engine);
    return NULL;
}

void engine_close(Engine *engine) {
    if (!engine)
        return;
    snapshot_close(&engine->snapshot);
    session_disconnect(engine->session);
    schema_free(&engine->schema);
    source_close(engine->own_source);
    free(engine);
}

size_t engine_threads(const Engine *engine) {
    return engine->threads;
}

const Schema *engine_schema(const Engine *engine) {
    return &engine->schema;
}

bool engine_notices(const Engine *engine, Notices *notices, Error *error) {
    const Source *source = engine->source;
    bool ok = true;
    for (size_t i = 0; ok && source && i < source->warnings.count; i++)
        ok = notices_set(notices, NOTICE_WARNING, NULL, source->warnings.items[i], error);
    for (size_t i = 0; ok && source && i < source->tables.count; i++)
        ok = notices_merge(notices,
                           ((const SourceTable *)source->tables.items[i])->dataset->notices, error);
    return ok;
}

static const char *state_of_message(const char *message, const char *otherwise) {
    static const struct {
        const char *start, *state;
    } STATES[] = {
        {"no such table", "42S02"},
        {"no such column", "42S22"},
        {"integer overflow", "22003"},
    };
    for (size_t i = 0; i < COUNT_OF(STATES); i++)
        if (strncmp(message, STATES[i].start, strlen(STATES[i].start)) == 0)
            return STATES[i].state;
    return otherwise;
}

/* SQLite names a misused aggregate as the planner wrote it, which the user never saw. */
static void drop_runtime_prefix(Error *error) {
    char *name = strstr(error->message, " " RUNTIME_PREFIX);
    if (!name || strncmp(error->message, "misuse of", strlen("misuse of")) != 0)
        return;
    const char *rest = ++name + strlen(RUNTIME_PREFIX);
    memmove(name, rest, strlen(rest) + 1);
}

bool engine_fail(Engine *engine, const char *state, Error *error) {
    Session *session = engine->session;
    (void)sql_fail(session->db, error);
    drop_runtime_prefix(error);
    if (sqlite3_errcode(session->db) == SQLITE_AUTH) {
        error_append(error, ": " GUARD_RULE);
        error->state = "42000";
    } else if (error->status == STATUS_SQL) {
        error->state =
            session->raised_state ? session->raised_state : state_of_message(error->message, state);
        error->position = session->raised_state ? session->raised_position : 0;
    }
    session->raised_state = NULL;
    return false;
}

sqlite3_stmt *engine_compile(Engine *engine, const char *sql, Error *error) {
    sqlite3_stmt *statement;
    if (sqlite3_prepare_v2(engine->session->db, sql, -1, &statement, NULL) != SQLITE_OK)
        (void)engine_fail(engine, "42000", error);
    return statement;
}
