#include "odbc-shim/handles/query.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "sqlite-ext/sql/sql_value.h"

/* The most that an execution reads ahead. */
enum { AHEAD_ROWS = 100, AHEAD_BYTES = 1 << 20 };

size_t query_rows_ahead(const Statement *statement) {
    size_t max_rows = (size_t)statement->settings.max_rows;
    return max_rows ? min_size(max_rows, AHEAD_ROWS) : AHEAD_ROWS;
}

void query_warn_at_start(uint64_t unreadable, Diagnostics *diagnostics) {
    if (unreadable)
        diagnostics_add(diagnostics, "01000",
                        "unreadable values are given as NULL; `cobolsql check` shows them");
}

void query_warn_at_end(uint64_t unreadable, Diagnostics *diagnostics) {
    if (unreadable)
        diagnostics_add(diagnostics, "01000", "unreadable values given as NULL: %" PRIu64,
                        unreadable);
}

typedef struct {
    Rows rows;
    Statement *statement;
    uint64_t unreadable; /* the values that this query has given as NULL */

    /* The rows that were read ahead are copies, but for the last, on which SQLite still stands. */
    Buffer copies; /* of sqlite3_value *, row after row */
    size_t copied_rows, rows_given;
    Step last;
    Diagnostics failure; /* if `last` is one; it is told in its turn */
} QueryRows;

static sqlite3_value **copies_of(const QueryRows *self) {
    return (sqlite3_value **)(void *)self->copies.bytes;
}

static Step advance(QueryRows *self, Diagnostics *diagnostics) {
    Statement *statement = self->statement;
    const Connection *connection = statement->connection;
    uint64_t before = session_unreadable_count(connection->engine->session);
    int code = watch_step(&statement->watch, statement->query, diagnostics);
    self->unreadable += session_unreadable_count(connection->engine->session) - before;
    if (code == SQLITE_ROW || code == SQLITE_DONE)
        return code == SQLITE_ROW ? STEP_ROW : STEP_END;
    Error error;
    if (code != SQLITE_INTERRUPT && !engine_fail(connection->engine, "HY000", &error))
        diagnostics_add_error(diagnostics, "HY000", &error);
    return STEP_FAILED;
}

static Step query_next(Rows *rows, Diagnostics *diagnostics) {
    QueryRows *self = (QueryRows *)rows;
    size_t row = self->rows_given;
    self->rows_given += row <= self->copied_rows;
    if (row < self->copied_rows)
        return STEP_ROW;
    Step step = row == self->copied_rows ? self->last : advance(self, diagnostics);
    if (step == STEP_FAILED)
        diagnostics_move(diagnostics, &self->failure, SQL_NO_ROW_NUMBER, SQL_NO_COLUMN_NUMBER);
    if (step == STEP_END)
        query_warn_at_end(self->unreadable, diagnostics);
    return step;
}

/* Takes the column's scale, unless that would round: the arms of a UNION need not agree. */
static bool read_decimal(sqlite3_value *stored, int scale, Value *value) {
    Decimal exact;
    if (!sql_decimal(stored, &exact))
        return false;
    Decimal scaled = exact;
    bool same = decimal_rescale(&scaled, scale) && decimal_compare(&scaled, &exact) == 0;
    *value = (Value){.kind = VALUE_WIDE, .wide = same ? scaled : exact};
    return true;
}

/* A double in a text column is spelt by us, since newer SQLites give some of them 17 digits. */
static bool read_number(sqlite3_value *stored, SqlType type, Value *value) {
    int storage = sqlite3_value_type(stored);
    if (type.kind == TYPE_INTEGER && storage == SQLITE_INTEGER)
        *value = (Value){.kind = VALUE_SCALED, .scaled = {sqlite3_value_int64(stored), 0}};
    else if ((type.kind == TYPE_DOUBLE || type.kind == TYPE_TEXT) && storage == SQLITE_FLOAT)
        *value = (Value){.kind = VALUE_DOUBLE, .real = sqlite3_value_double(stored)};
    else
        return type.kind == TYPE_DECIMAL && read_decimal(stored, type.scale, value);
    return true;
}

/* A value that is not of its column's type stays text, and is judged when it is converted. */
static bool read_string(sqlite3_value *stored, SqlType type, Value *value) {
    bool is_blob = sqlite3_value_type(stored) == SQLITE_BLOB;
    const char *bytes =
        is_blob ? sqlite3_value_blob(stored) : (const void *)sqlite3_value_text(stored);
    size_t length = (size_t)sqlite3_value_bytes(stored);
    if (!bytes && (length || !is_blob))
        return false;

    bool is_moment =
        type.kind == TYPE_DATE || type.kind == TYPE_TIME || type.kind == TYPE_TIMESTAMP;
    if (is_moment && !is_blob && moment_parse(bytes, length, &value->moment))
        value->kind = VALUE_MOMENT;
    else
        *value = (Value){.kind = is_blob ? VALUE_BYTES : VALUE_TEXT, .text = {bytes, length}};
    return true;
}

/* The connection's lock is held, which is what makes SQLite's unprotected value safe to read. */
static bool query_value(Rows *rows, size_t column, Value *value, Diagnostics *diagnostics) {
    QueryRows *self = (QueryRows *)rows;
    const Statement *statement = self->statement;
    sqlite3_value *stored =
        self->rows_given <= self->copied_rows
            ? copies_of(self)[(self->rows_given - 1) * (size_t)statement->ird.count + column]
            : sqlite3_column_value(statement->query, (int)column);
    SqlType type = statement->columns[column].type;
    value->kind = VALUE_NULL;
    return sqlite3_value_type(stored) == SQLITE_NULL || read_number(stored, type, value) ||
           got_memory(read_string(stored, type, value), diagnostics);
}

static void query_close(Rows *rows) {
    QueryRows *self = (QueryRows *)rows;
    sqlite3_reset(self->statement->query);
    for (size_t i = 0; i < self->copies.length / sizeof(void *); i++)
        sqlite3_value_free(copies_of(self)[i]);
    buffer_free(&self->copies);
    diagnostics_clear(&self->failure);
    free(self);
}

/* Adds the size of the current row to `bytes`. False if memory ran out. */
static bool copy_row(QueryRows *self, size_t *bytes) {
    for (int i = 0; i < self->statement->ird.count; i++) {
        void *copy = sqlite3_value_dup(sqlite3_column_value(self->statement->query, i));
        if (copy)
            buffer_add(&self->copies, (const void *)&copy, sizeof copy);
        if (!copy || self->copies.failed) {
            sqlite3_value_free(copy);
            return false;
        }
        if (sqlite3_value_type(copy) == SQLITE_TEXT || sqlite3_value_type(copy) == SQLITE_BLOB)
            *bytes += (size_t)sqlite3_value_bytes(copy);
    }
    self->copied_rows++;
    return true;
}

static bool was_stopped(const QueryRows *self) {
    const char *state = diagnostics_get(&self->failure, 0)->state;
    return strcmp(state, "HY008") == 0 || strcmp(state, "HYT00") == 0;
}

static bool read_ahead(QueryRows *self, Diagnostics *diagnostics) {
    size_t wanted = query_rows_ahead(self->statement);
    size_t bytes = 0;
    while ((self->last = advance(self, &self->failure)) == STEP_ROW && !self->unreadable &&
           self->copied_rows + 1 < wanted && bytes < AHEAD_BYTES)
        if (!got_memory(copy_row(self, &bytes), diagnostics))
            return false;
    if (self->last == STEP_FAILED && (!self->copied_rows || was_stopped(self))) {
        diagnostics_move(diagnostics, &self->failure, SQL_NO_ROW_NUMBER, SQL_NO_COLUMN_NUMBER);
        return false;
    }
    query_warn_at_start(self->unreadable, diagnostics);
    return true;
}

Rows *query_open(Statement *statement) {
    Diagnostics *diagnostics = &statement->handle.diagnostics;
    QueryRows *self = malloc(sizeof *self);
    if (!got_memory(self != NULL, diagnostics))
        return NULL;
    *self = (QueryRows){{query_next, query_value, query_close, NULL}, .statement = statement};
    if (read_ahead(self, diagnostics))
        return &self->rows;
    query_close(&self->rows);
    return NULL;
}
