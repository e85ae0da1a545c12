#include "odbc-shim/handles/connection.h"

#include <stdlib.h>

#include "odbc-shim/handles/statement.h"
#include "sqlite-ext/sql/sql_run.h"
#include "sqlite-ext/views.h"
#include "src/core/base/os.h"
#include "src/query/loaded/loaded.h"
#include "src/query/runtime/runtime.h"
#include "src/query/schema_read.h"

/* How long a query waits for a `load` that is committing to the same database. */
enum { BUSY_MILLISECONDS = 5000 };

static void *new_locked_handle(size_t size, SQLSMALLINT kind) {
    Handle *handle = calloc(1, size);
    if (!handle)
        return NULL;
    handle->kind = kind;
    handle->lock = sqlite3_mutex_alloc(SQLITE_MUTEX_RECURSIVE);
    if (handle->lock)
        return handle;
    free(handle);
    return NULL;
}

static void free_locked_handle(Handle *handle) {
    diagnostics_clear(&handle->diagnostics);
    sqlite3_mutex_free(handle->lock);
    free(handle);
}

Environment *environment_new(void) {
    Environment *environment = new_locked_handle(sizeof *environment, SQL_HANDLE_ENV);
    if (environment)
        environment->version = SQL_OV_ODBC3;
    return environment;
}

void environment_free(Environment *environment) {
    free_locked_handle(&environment->handle);
}

Connection *connection_new(Environment *environment) {
    Connection *connection = new_locked_handle(sizeof *connection, SQL_HANDLE_DBC);
    if (!got_memory(connection != NULL, &environment->handle.diagnostics))
        return NULL;
    connection->version = environment->version;
    connection->autocommit = SQL_AUTOCOMMIT_ON;
    connection->settings = (StatementOptions){.rowset_size = 1, .retrieve_data = SQL_RD_ON};
    return connection;
}

void connection_free(Connection *connection) {
    connection_close(connection);
    free_locked_handle(&connection->handle);
}

/* The handle's lock covers every use of the database, so SQLite needs none of its own. */
static bool open_sqlite(Connection *self, const char *path, int mode, Error *error) {
    if (sqlite3_open_v2(path, &self->db, mode | SQLITE_OPEN_NOMUTEX, NULL) != SQLITE_OK)
        return sql_fail(self->db, error);
    sqlite3_busy_timeout(self->db, BUSY_MILLISECONDS);
    self->session = session_open(self->db, error);
    return self->session != NULL;
}

static bool open_live(Connection *self, Error *error) {
    Source *source = source_open(&self->request.options, error);
    self->source = source;
    bool ok = source && views_read(source, error) &&
              open_sqlite(self, ":memory:", SQLITE_OPEN_READWRITE, error) &&
              session_attach(self->session, source, error) &&
              schema_from_source(&self->schema, source, self->db, error);
    for (size_t i = 0; ok && i < source->warnings.count; i++)
        diagnostics_add(&self->handle.diagnostics, "01000", "%s",
                        (const char *)source->warnings.items[i]);
    return ok;
}

static bool open_loaded(Connection *self, Error *error) {
    const Source settings = {.shared = self->request.options};
    Buffer path = {0}; /* absolute, so that SQLite cannot take it for a URI */
    bool ok = options_refuse_paths(&settings.shared, error) &&
              os_absolute(self->request.database, &path, error) &&
              open_sqlite(self, buffer_string(&path), SQLITE_OPEN_READONLY, error) &&
              loaded_check_version(self->db, error) &&
              session_attach(self->session, &settings, error) &&
              schema_from_database(&self->schema, self->db, error);
    buffer_free(&path);
    return ok || FAIL_AT(error, "Database=%s", self->request.database);
}

static bool open_request(Connection *self, const char *text) {
    Error error;
    return (request_read(&self->request, text, &error) && request_check(&self->request, &error) &&
            (self->request.database ? open_loaded(self, &error) : open_live(self, &error)) &&
            runtime_register(self->db, &error) &&
            guard_install(&self->guard, self->db, &self->schema, &error)) ||
           RELAY(&self->handle.diagnostics, "08001", &error);
}

static bool open_either(Connection *self, Input dsn, Input string, Output completed) {
    Diagnostics *diagnostics = &self->handle.diagnostics;
    if (self->db)
        return REFUSE(diagnostics, "08002", "the connection is open already");
    Arena *arena = &self->request.options.arena;
    const char *text;
    bool ok = input_read(dsn, arena, &self->request.dsn, diagnostics) &&
              input_read(string, arena, &text, diagnostics) &&
              open_request(self, text ? text : "") &&
              output_text(completed, text ? text : "", diagnostics);
    if (!ok)
        connection_close(self);
    return ok;
}

bool connection_open_dsn(Connection *connection, Input dsn) {
    return open_either(connection, dsn, (Input){0}, (Output){0});
}

bool connection_open_string(Connection *connection, Input text, Output completed) {
    return open_either(connection, (Input){0}, text, completed);
}

bool connection_require_open(Connection *connection) {
    return connection->db ||
           REFUSE(&connection->handle.diagnostics, "08003", "the connection is not open");
}

bool connection_native_sql(Connection *connection, Input sql, Output native) {
    Diagnostics *diagnostics = &connection->handle.diagnostics;
    Arena arena = {0};
    Translation translation = {0};
    const char *text;
    bool ok = connection_require_open(connection) && input_read(sql, &arena, &text, diagnostics) &&
              translate(text ? text : "", &connection->schema, connection->db, &arena, &translation,
                        diagnostics) &&
              output_text(native, translation.sql, diagnostics);
    arena_free(&arena);
    return ok;
}

Descriptor *connection_new_descriptor(Connection *connection) {
    if (!connection_require_open(connection))
        return NULL;
    Descriptor *descriptor = malloc(sizeof *descriptor);
    if (!got_memory(descriptor != NULL, &connection->handle.diagnostics))
        return NULL;
    descriptor_init(descriptor, APPLICATION_DESCRIPTOR, connection->handle.lock);
    descriptor->allocation = SQL_DESC_ALLOC_USER;
    descriptor->connection = connection;
    descriptor->next = connection->descriptors;
    connection->descriptors = descriptor;
    return descriptor;
}

static void drop_descriptor(Connection *self, Descriptor **link) {
    Descriptor *descriptor = *link;
    *link = descriptor->next;
    for (Statement *statement = self->statements; statement; statement = statement->next) {
        if (statement->ard == descriptor)
            statement->ard = &statement->own_ard;
        if (statement->apd == descriptor)
            statement->apd = &statement->own_apd;
    }
    descriptor_free(descriptor);
    free(descriptor);
}

void connection_free_descriptor(Descriptor *descriptor) {
    Connection *self = descriptor->connection;
    sqlite3_mutex_enter(self->handle.lock);
    Descriptor **link = &self->descriptors;
    while (*link != descriptor)
        link = &(*link)->next;
    drop_descriptor(self, link);
    sqlite3_mutex_leave(self->handle.lock);
}

void connection_close(Connection *connection) {
    while (connection->statements)
        statement_free(connection->statements);
    while (connection->descriptors)
        drop_descriptor(connection, &connection->descriptors);
    sqlite3_close(connection->db);
    connection->db = NULL;
    connection->session = NULL;
    source_close(connection->source);
    connection->source = NULL;
    guard_free(&connection->guard);
    schema_free(&connection->schema);
    options_free(&connection->request.options);
    connection->request = (Request){0};
}
