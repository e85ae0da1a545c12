#include "odbc-shim/handles/direct.h"

#include <stdlib.h>
#include <string.h>

#include "odbc-shim/handles/query.h"
#include "src/core/scan/scan.h"
#include "src/core/scan/unreadable.h"

typedef struct {
    const Column *column;
    Buffer text; /* a scan lends text only until its next value */
} Slot;

typedef struct {
    Rows rows;
    Watch *watch;
    Scan *scan;
    const Dataset *dataset;
    uint64_t unreadable; /* the values that this query has given as NULL */
    bool has_first;      /* the execution has taken the first step, with this outcome: */
    Step first;
    Value *values;
    size_t count;
    Slot slots[];
} DirectRows;

/* Searches onward from `*index`, since queries mostly list columns in the table's order. */
static const Column *find_column(const Table *table, const char *name, size_t *index) {
    for (size_t tried = 0; name && tried < table->columns.count; tried++) {
        const Column *column = table_column(table, *index);
        *index = (*index + 1) % table->columns.count;
        if (strcmp(column->name, name) == 0)
            return column;
    }
    return NULL;
}

static bool has_columns(const Table *table, const Translation *translation) {
    size_t index = 0;
    for (size_t i = 0; i < translation->column_count; i++)
        if (!find_column(table, translation->columns[i].origin, &index))
            return false;
    return true;
}

const SourceTable *direct_table(const Statement *statement) {
    const Source *source = statement->connection->engine->source;
    const Translation *translation = &statement->translation;
    for (size_t i = 0; source && translation->listed_table && i < source->tables.count; i++) {
        const SourceTable *table = source->tables.items[i];
        if (sqlite3_stricmp(table->name, translation->listed_table) == 0)
            return has_columns(table->table, translation) ? table : NULL;
    }
    return NULL;
}

static bool keep_text(Buffer *text, Value *value, Error *error) {
    text->length = 0;
    buffer_add(text, value->text.bytes, value->text.length);
    value->text.bytes = text->length ? text->bytes : "";
    return !text->failed || have_memory(false, error);
}

/* Every column is decoded, bound or not, since an unreadable one counts either way. */
static bool decode_row(DirectRows *self, Error *error) {
    for (size_t i = 0; i < self->count; i++) {
        Slot *slot = &self->slots[i];
        Value *value = &self->values[i];
        scan_value(self->scan, slot->column, value);
        if (value->kind == VALUE_TEXT || value->kind == VALUE_BYTES) {
            if (!keep_text(&slot->text, value, error))
                return false;
        } else if (value->kind == VALUE_INVALID) {
            Problem problem = scan_problem(self->scan, slot->column, value->reason);
            if (!unreadable_value_allowed(self->dataset, slot->column, &problem, error))
                return false;
            self->unreadable++;
            value->kind = VALUE_NULL;
        }
    }
    return true;
}

static Step advance(DirectRows *self, Diagnostics *diagnostics) {
    if (!watch_check(self->watch, diagnostics))
        return STEP_FAILED;
    Error error;
    Step step = scan_next(self->scan, &error);
    if (step == STEP_END || (step == STEP_ROW && decode_row(self, &error)))
        return step;
    diagnostics_add_error(diagnostics, "HY000", &error);
    return STEP_FAILED;
}

static Step direct_next(Rows *rows, Diagnostics *diagnostics) {
    DirectRows *self = (DirectRows *)rows;
    Step step = self->has_first ? self->first : advance(self, diagnostics);
    self->has_first = false;
    if (step == STEP_END)
        query_warn_at_end(self->unreadable, diagnostics);
    return step;
}

static void direct_close(Rows *rows) {
    DirectRows *self = (DirectRows *)rows;
    scan_close(self->scan);
    for (size_t i = 0; i < self->count; i++)
        buffer_free(&self->slots[i].text);
    free(self->values);
    free(self);
}

/* Looks through the first rows for an unreadable value, and goes back. A failure among them comes
 * again in its turn. */
static bool start(DirectRows *self, size_t rows_ahead, Diagnostics *diagnostics) {
    Diagnostics ignored = {0};
    while (rows_ahead > 0 && !self->unreadable && advance(self, &ignored) == STEP_ROW)
        rows_ahead--;
    diagnostics_clear(&ignored);
    uint64_t seen = self->unreadable;
    self->unreadable = 0;
    scan_rewind(self->scan);
    self->has_first = true;
    self->first = advance(self, diagnostics);
    if (self->first == STEP_FAILED)
        return false;
    query_warn_at_start(seen, diagnostics);
    return true;
}

Rows *direct_open(Statement *statement, const SourceTable *table) {
    Diagnostics *diagnostics = &statement->handle.diagnostics;
    size_t count = statement->translation.column_count;
    DirectRows *self = calloc(1, sizeof *self + count * sizeof(Slot));
    if (!got_memory(self != NULL, diagnostics))
        return NULL;
    self->values = calloc(count, sizeof(Value));
    self->rows = (Rows){direct_next, NULL, direct_close, self->values};
    self->watch = &statement->watch;
    self->dataset = table->dataset;
    self->count = count;
    for (size_t i = 0, index = 0; i < count; i++)
        self->slots[i].column = find_column(table->table, statement->columns[i].origin, &index);

    Error error;
    self->scan = have_memory(self->values != NULL, &error)
                     ? scan_open(table->dataset, table->table, &error)
                     : NULL;
    if (!self->scan)
        diagnostics_add_error(diagnostics, "HY000", &error);
    else if (start(self, query_rows_ahead(statement), diagnostics))
        return &self->rows;
    direct_close(&self->rows);
    return NULL;
}
