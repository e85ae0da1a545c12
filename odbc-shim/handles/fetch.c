#include "odbc-shim/handles/fetch.h"

#include "odbc-shim/buffers/shortcut.h"

static AppBuffer record_target(const DescriptorRecord *record) {
    return (AppBuffer){record->concise_type,
                       record->data,
                       (size_t)record->octet_length,
                       record->length_pointer,
                       record->indicator,
                       record->scale_was_set,
                       (int)record->scale,
                       .precision = (int)record->precision};
}

static void apply_settings(const Statement *self, AppBuffer *target) {
    target->max_length = (size_t)self->settings.max_length;
    target->version = self->connection->version;
}

/* A bound column, as it stands for one rowset. */
typedef struct {
    size_t column;
    Shortcut shortcut;
    AppBuffer target; /* of the first row */
    SQLLEN data_stride, length_stride;
} Binding;

static void *moved(void *pointer, SQLLEN distance) {
    return pointer ? (char *)pointer + distance : NULL;
}

static void move_target(AppBuffer *target, SQLLEN data_distance, SQLLEN length_distance) {
    target->data = moved(target->data, data_distance);
    target->length = moved(target->length, length_distance);
    target->indicator = moved(target->indicator, length_distance);
}

static Binding plan_binding(const Statement *self, size_t column) {
    const Descriptor *ard = self->ard;
    SqlType type = self->columns[column].type;
    AppBuffer target = record_target(&ard->records[column]);
    apply_settings(self, &target);
    if (ard->bind_offset)
        move_target(&target, *ard->bind_offset, *ard->bind_offset);
    bool by_column = ard->bind_type == SQL_BIND_BY_COLUMN;
    return (Binding){column, shortcut_for(&target, type), target,
                     by_column ? (SQLLEN)buffer_stride(&target, type) : ard->bind_type,
                     by_column ? (SQLLEN)sizeof(SQLLEN) : ard->bind_type};
}

static bool plan_bindings(Statement *self) {
    Buffer *bindings = &self->fetching.bindings;
    buffer_truncate(bindings, 0);
    for (SQLLEN i = 0; i < self->ard->count && i < self->ird.count; i++) {
        if (!self->ard->records[i].data)
            continue;
        Binding binding = plan_binding(self, (size_t)i);
        buffer_add(bindings, &binding, sizeof binding);
    }
    bool ok = !bindings->failed;
    if (!ok)
        buffer_free(bindings);
    return got_memory(ok, &self->handle.diagnostics);
}

static inline bool take_shortcut(const Binding *binding, const Value *value, SQLLEN row) {
    const AppBuffer *first = &binding->target;
    SQLLEN length =
        shortcut_store(binding->shortcut, value, (char *)first->data + row * binding->data_stride,
                       first->capacity);
    if (length < 0)
        return false;
    SQLLEN distance = row * binding->length_stride;
    if (first->indicator && first->indicator != first->length)
        *(SQLLEN *)moved(first->indicator, distance) = 0;
    if (first->length)
        *(SQLLEN *)moved(first->length, distance) = length;
    return true;
}

static bool store_cell(const Statement *self, const Binding *binding, SQLLEN row,
                       Diagnostics *diagnostics) {
    Value value;
    if (!cursor_value(&self->cursor, binding->column, &value, diagnostics))
        return false;
    if (take_shortcut(binding, &value, row))
        return true;
    AppBuffer target = binding->target;
    move_target(&target, row * binding->data_stride, row * binding->length_stride);
    return convert_value(&value, self->columns[binding->column].type, target, &(Piece){0},
                         diagnostics);
}

static SQLUSMALLINT fill_row(Statement *self, SQLLEN row) {
    const Binding *bindings = (const Binding *)(const void *)self->fetching.bindings.bytes;
    size_t count = self->fetching.bindings.length / sizeof *bindings;
    const Value *values = self->cursor.values;
    bool failed = false;
    bool warned = false;
    for (size_t i = 0; i < count; i++) {
        const Binding *binding = &bindings[i];
        if (values && take_shortcut(binding, &values[binding->column], row))
            continue;
        Diagnostics cell = {0};
        failed |= !store_cell(self, binding, row, &cell);
        if (diagnostics_count(&cell)) {
            warned = true;
            diagnostics_move(&self->handle.diagnostics, &cell, row + 1,
                             (SQLLEN)binding->column + 1);
        }
    }
    if (failed)
        return SQL_ROW_ERROR;
    return warned ? SQL_ROW_SUCCESS_WITH_INFO : SQL_ROW_SUCCESS;
}

Rowset fetch_described_rowset(const Statement *statement) {
    return (Rowset){statement->ard->array_size, statement->ird.rows_processed,
                    statement->ird.statuses};
}

/* What came of filling a rowset. */
typedef struct {
    SQLLEN count, errors;
    Step last;
} Filled;

static Filled fill_rowset(Statement *self, int64_t start, Rowset rowset) {
    Filled filled = {0};
    for (; filled.count < rowset.size; filled.count++) {
        filled.last = cursor_read(&self->cursor, start + filled.count, &self->handle.diagnostics);
        if (filled.last != STEP_ROW)
            break;
        SQLUSMALLINT status = self->settings.retrieve_data == SQL_RD_OFF
                                  ? SQL_ROW_SUCCESS
                                  : fill_row(self, filled.count);
        filled.errors += status == SQL_ROW_ERROR;
        if (rowset.statuses)
            rowset.statuses[filled.count] = status;
    }
    for (SQLLEN i = filled.count; rowset.statuses && i < rowset.size; i++)
        rowset.statuses[i] = SQL_ROW_NOROW;
    if (rowset.fetched)
        *rowset.fetched = (SQLULEN)filled.count;
    return filled;
}

bool fetch_rowset(Statement *statement, SQLLEN orientation, SQLLEN offset, Rowset rowset) {
    Diagnostics *diagnostics = &statement->handle.diagnostics;
    Cursor *cursor = &statement->cursor;
    Fetching *fetching = &statement->fetching;
    fetching->on_row = false;
    fetching->piece_column = 0;
    int64_t start;
    if (!statement_require_cursor(statement) || !plan_bindings(statement))
        return false;
    if (!cursor_locate(cursor, (Move){orientation, offset, rowset.size}, &start, diagnostics)) {
        fetching->ran_out |= diagnostics_count(&cursor->failure) > 0;
        return false;
    }

    Filled filled = fill_rowset(statement, start, rowset);
    cursor_settle(cursor, start, filled.count, filled.last);
    fetching->ran_out = filled.last != STEP_ROW;
    fetching->on_row = filled.count == 1 && !fetching->ran_out;

    /* Without an array of statuses, only failure can tell the application of a bad row. */
    if (filled.last == STEP_FAILED ||
        (filled.errors && (filled.errors == filled.count || !rowset.statuses)))
        return false;
    return filled.count > 0 || NO_MORE_DATA(diagnostics);
}

bool fetch_column(Statement *statement, SQLLEN number, SQLSMALLINT c_type, void *data,
                  SQLLEN capacity, SQLLEN *indicator) {
    Diagnostics *diagnostics = &statement->handle.diagnostics;
    Fetching *fetching = &statement->fetching;
    if (!fetching->on_row)
        return REFUSE(diagnostics, "24000", "the cursor is not on a single row");
    if (!data)
        return REFUSE(diagnostics, "HY009", "no buffer was given");
    if (capacity < 0)
        return REFUSE(diagnostics, "HY090", "the length of a buffer is negative");
    if (!descriptor_record(&statement->ird, number, diagnostics))
        return false;

    AppBuffer target = {.c_type = c_type};
    if (c_type == SQL_ARD_TYPE) {
        const DescriptorRecord *record = descriptor_record(statement->ard, number, diagnostics);
        if (!record)
            return false;
        target = record_target(record);
    }
    target.data = data;
    target.capacity = (size_t)capacity;
    target.length = target.indicator = indicator;
    apply_settings(statement, &target);

    if (fetching->piece_column != number)
        fetching->piece = (Piece){0};
    fetching->piece_column = number;
    if (fetching->piece.finished)
        return NO_MORE_DATA(diagnostics);
    size_t column = (size_t)number - 1;
    Value value;
    return cursor_value(&statement->cursor, column, &value, diagnostics) &&
           convert_value(&value, statement->columns[column].type, target, &fetching->piece,
                         diagnostics);
}
