#include "odbc-shim/fetch.h"

#include "odbc-shim/shortcut.h"

static Target record_target(const DescriptorRecord *record) {
    return (Target){record->concise_type,
                    record->data,
                    (size_t)record->octet_length,
                    record->length_pointer,
                    record->indicator,
                    record->scale_was_set,
                    (int)record->scale,
                    .precision = (int)record->precision};
}

static void apply_settings(const Statement *self, Target *target) {
    target->max_length = (size_t)self->settings.max_length;
    target->version = self->connection->version;
}

/* A bound column, as it stands for one rowset. */
typedef struct {
    size_t column;
    Shortcut shortcut;
    Target target; /* of the first row */
    SQLLEN data_stride, length_stride;
} Binding;

static void *moved(void *pointer, SQLLEN distance) {
    return pointer ? (char *)pointer + distance : NULL;
}

static void move_target(Target *target, SQLLEN data_distance, SQLLEN length_distance) {
    target->data = moved(target->data, data_distance);
    target->length = moved(target->length, length_distance);
    target->indicator = moved(target->indicator, length_distance);
}

static Binding plan_binding(const Statement *self, size_t column) {
    const Descriptor *ard = self->ard;
    SqlType type = self->columns[column].type;
    Target target = record_target(&ard->records[column]);
    apply_settings(self, &target);
    if (ard->bind_offset)
        move_target(&target, *ard->bind_offset, *ard->bind_offset);
    bool by_column = ard->bind_type == SQL_BIND_BY_COLUMN;
    return (Binding){column, shortcut_for(&target, type), target,
                     by_column ? (SQLLEN)target_size(&target, type) : ard->bind_type,
                     by_column ? (SQLLEN)sizeof(SQLLEN) : ard->bind_type};
}

static bool plan_bindings(Statement *self) {
    Buffer *bindings = &self->cursor.bindings;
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
    const Target *first = &binding->target;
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
    Rows *rows = self->cursor.rows;
    Value value;
    if (!rows->value(rows, binding->column, &value, diagnostics))
        return false;
    if (take_shortcut(binding, &value, row))
        return true;
    Target target = binding->target;
    move_target(&target, row * binding->data_stride, row * binding->length_stride);
    return convert_value(&value, self->columns[binding->column].type, target, &(Progress){0},
                         diagnostics);
}

static SQLUSMALLINT fill_row(Statement *self, SQLLEN row) {
    const Binding *bindings = (const Binding *)(const void *)self->cursor.bindings.bytes;
    size_t count = self->cursor.bindings.length / sizeof *bindings;
    const Value *values = self->cursor.rows->values;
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

static Step next_row(Statement *self) {
    Cursor *cursor = &self->cursor;
    cursor->ended |= self->settings.max_rows > 0 && cursor->rows_given >= self->settings.max_rows;
    if (cursor->ended)
        return STEP_END;
    Step step = cursor->rows->next(cursor->rows, &self->handle.diagnostics);
    cursor->ended = step != STEP_ROW;
    cursor->rows_given += step == STEP_ROW;
    return step;
}

Rowset fetch_described_rowset(const Statement *statement) {
    return (Rowset){statement->ard->array_size, statement->ird.rows_processed,
                    statement->ird.statuses};
}

bool fetch_rowset(Statement *statement, SQLLEN orientation, Rowset rowset) {
    Diagnostics *diagnostics = &statement->handle.diagnostics;
    Cursor *cursor = &statement->cursor;
    if (!cursor->rows)
        return REFUSE(diagnostics, "24000", "the statement has no result to fetch from");
    if (orientation != SQL_FETCH_NEXT)
        return REFUSE(diagnostics, "HY106", "the cursor only moves to the next row");
    if (!plan_bindings(statement))
        return false;

    SQLLEN count = 0;
    SQLLEN errors = 0;
    Step step = STEP_END;
    for (; count < rowset.size && (step = next_row(statement)) == STEP_ROW; count++) {
        SQLUSMALLINT status = statement->settings.retrieve_data == SQL_RD_OFF
                                  ? SQL_ROW_SUCCESS
                                  : fill_row(statement, count);
        errors += status == SQL_ROW_ERROR;
        if (rowset.statuses)
            rowset.statuses[count] = status;
    }
    for (SQLLEN i = count; rowset.statuses && i < rowset.size; i++)
        rowset.statuses[i] = SQL_ROW_NOROW;
    if (rowset.fetched)
        *rowset.fetched = (SQLULEN)count;
    cursor->on_row = count == 1 && step == STEP_ROW;
    cursor->row_number = count ? cursor->rows_given - count + 1 : 0;
    cursor->piece_column = 0;

    /* Without an array of statuses, only failure can tell the application of a bad row. */
    if (step == STEP_FAILED || (errors && (errors == count || !rowset.statuses)))
        return false;
    return count > 0 || NO_MORE_DATA(diagnostics);
}

bool fetch_column(Statement *statement, SQLLEN number, SQLSMALLINT c_type, void *data,
                  SQLLEN capacity, SQLLEN *indicator) {
    Diagnostics *diagnostics = &statement->handle.diagnostics;
    Cursor *cursor = &statement->cursor;
    if (!cursor->on_row)
        return REFUSE(diagnostics, "24000", "the cursor is not on a single row");
    if (!data)
        return REFUSE(diagnostics, "HY009", "no buffer was given");
    if (capacity < 0)
        return REFUSE(diagnostics, "HY090", "the length of a buffer is negative");
    if (!descriptor_record(&statement->ird, number, diagnostics))
        return false;

    Target target = {.c_type = c_type};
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

    if (cursor->piece_column != number)
        cursor->piece = (Progress){0};
    cursor->piece_column = number;
    if (cursor->piece.finished)
        return NO_MORE_DATA(diagnostics);
    size_t column = (size_t)number - 1;
    Value value;
    return cursor->rows->value(cursor->rows, column, &value, diagnostics) &&
           convert_value(&value, statement->columns[column].type, target, &cursor->piece,
                         diagnostics);
}
