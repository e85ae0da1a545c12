#include "odbc-shim/statement.h"

#include <stdlib.h>

#include "odbc-shim/query.h"

Statement *statement_new(Connection *connection) {
    Diagnostics *diagnostics = &connection->handle.diagnostics;
    if (!connection->db) {
        diagnostics_add(diagnostics, "08003", "the connection is not open");
        return NULL;
    }
    Statement *self = malloc(sizeof *self);
    if (!got_memory(self != NULL, diagnostics))
        return NULL;
    sqlite3_mutex *lock = connection->handle.lock;
    *self = (Statement){
        {SQL_HANDLE_STMT, .lock = lock}, connection, connection->statements, .rowset_size = 1};
    descriptor_init(&self->ard, APPLICATION_DESCRIPTOR, lock);
    descriptor_init(&self->apd, APPLICATION_DESCRIPTOR, lock);
    descriptor_init(&self->ird, ROW_DESCRIPTOR, lock);
    descriptor_init(&self->ipd, PARAMETER_DESCRIPTOR, lock);
    connection->statements = self;
    return self;
}

void statement_close_cursor(Statement *statement) {
    if (statement->cursor.rows)
        statement->cursor.rows->close(statement->cursor.rows);
    statement->cursor = (Cursor){0};
}

static void forget_result(Statement *self) {
    sqlite3_finalize(self->query);
    arena_free(&self->arena);
    self->query = NULL;
    self->translation = (Translation){0};
    self->columns = NULL;
    self->ird.count = 0;
}

void statement_free(Statement *statement) {
    sqlite3_mutex *lock = statement->handle.lock;
    sqlite3_mutex_enter(lock);
    Statement **link = &statement->connection->statements;
    while (*link != statement)
        link = &(*link)->next;
    *link = statement->next;
    statement_close_cursor(statement);
    forget_result(statement);
    sqlite3_mutex_leave(lock);

    descriptor_free(&statement->ard);
    descriptor_free(&statement->apd);
    descriptor_free(&statement->ird);
    descriptor_free(&statement->ipd);
    diagnostics_clear(&statement->handle.diagnostics);
    free(statement);
}

/* The driver manager lets a statement be used again once its rows have run out. */
static bool require_no_cursor(Statement *self) {
    if (self->cursor.ended)
        statement_close_cursor(self);
    return !self->cursor.rows ||
           REFUSE(&self->handle.diagnostics, "24000", "the statement's cursor is still open");
}

bool statement_renew(Statement *statement) {
    if (!require_no_cursor(statement))
        return false;
    forget_result(statement);
    return true;
}

bool statement_describe(Statement *statement, const ResultColumn *columns, size_t count) {
    statement->columns = columns;
    return descriptor_describe(&statement->ird, columns, count, statement->connection->version,
                               &statement->handle.diagnostics);
}

bool statement_prepare(Statement *statement, Input sql) {
    Diagnostics *diagnostics = &statement->handle.diagnostics;
    Connection *connection = statement->connection;
    Translation *translation = &statement->translation;
    const char *text;
    if (!statement_renew(statement) || !input_read(sql, &statement->arena, &text, diagnostics) ||
        !translate(text ? text : "", &connection->schema, connection->db, &statement->arena,
                   translation, diagnostics) ||
        !statement_describe(statement, translation->columns, translation->column_count))
        return false;
    statement->query = guard_prepare(connection->db, translation->sql, diagnostics);
    return statement->query != NULL;
}

bool statement_execute(Statement *statement) {
    Diagnostics *diagnostics = &statement->handle.diagnostics;
    if (!statement->query)
        return REFUSE(diagnostics, "HY010", "no statement has been prepared");
    if (statement->translation.parameter_count)
        return REFUSE(diagnostics, "HYC00",
                      "parameters are not supported; write their values into the query");
    if (!require_no_cursor(statement))
        return false;
    statement->cursor.rows = query_open(statement->query, statement->columns,
                                        statement->connection->session, diagnostics);
    return statement->cursor.rows != NULL;
}
