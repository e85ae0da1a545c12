#include "odbc-shim/query.h"

#include <inttypes.h>
#include <stdlib.h>

#include "odbc-shim/guard.h"
#include "sqlite-ext/sql_value.h"

typedef struct {
    Rows rows;
    sqlite3_stmt *query;
    const ResultColumn *columns;
    const Session *session;
    uint64_t unreadable; /* the values that this query has given as NULL */
    Step first;
    bool started;
} QueryRows;

static Step advance(QueryRows *self, Diagnostics *diagnostics) {
    uint64_t before = session_unreadable_count(self->session);
    int code = sqlite3_step(self->query);
    self->unreadable += session_unreadable_count(self->session) - before;
    if (code == SQLITE_ROW || code == SQLITE_DONE)
        return code == SQLITE_ROW ? STEP_ROW : STEP_END;
    guard_report(sqlite3_db_handle(self->query), "HY000", diagnostics);
    return STEP_FAILED;
}

static Step query_next(Rows *rows, Diagnostics *diagnostics) {
    QueryRows *self = (QueryRows *)rows;
    Step step = self->started ? advance(self, diagnostics) : self->first;
    self->started = true;
    /* Only at the end: some clients stop fetching at the first result that is not SQL_SUCCESS. */
    if (step == STEP_END && self->unreadable)
        diagnostics_add(diagnostics, "01000", "unreadable values given as NULL: %" PRIu64,
                        self->unreadable);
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

static bool read_number(sqlite3_value *stored, SqlType type, Value *value) {
    int storage = sqlite3_value_type(stored);
    if (type.kind == TYPE_INTEGER && storage == SQLITE_INTEGER)
        *value = (Value){.kind = VALUE_SCALED, .scaled = {sqlite3_value_int64(stored), 0}};
    else if (type.kind == TYPE_DOUBLE && storage == SQLITE_FLOAT)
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
    sqlite3_value *stored = sqlite3_column_value(self->query, (int)column);
    SqlType type = self->columns[column].type;
    value->kind = VALUE_NULL;
    return sqlite3_value_type(stored) == SQLITE_NULL || read_number(stored, type, value) ||
           got_memory(read_string(stored, type, value), diagnostics);
}

static void query_close(Rows *rows) {
    sqlite3_reset(((QueryRows *)rows)->query);
    free(rows);
}

Rows *query_open(sqlite3_stmt *query, const ResultColumn *columns, const Session *session,
                 Diagnostics *diagnostics) {
    QueryRows *self = malloc(sizeof *self);
    if (!got_memory(self != NULL, diagnostics))
        return NULL;
    *self = (QueryRows){{query_next, query_value, query_close}, query, columns, .session = session};
    self->first = advance(self, diagnostics);
    if (self->first != STEP_FAILED)
        return &self->rows;
    query_close(&self->rows);
    return NULL;
}
