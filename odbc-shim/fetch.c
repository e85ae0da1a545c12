#include "odbc-shim/fetch.h"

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

/* The place for row `row` in an array that is bound by column or by row. */
static void *element(const Descriptor *ard, void *first, size_t size, SQLLEN row) {
    if (!first)
        return NULL;
    SQLLEN stride = ard->bind_type == SQL_BIND_BY_COLUMN ? (SQLLEN)size : ard->bind_type;
    return (char *)first + (ard->bind_offset ? *ard->bind_offset : 0) + row * stride;
}

static bool read_column(Statement *self, size_t column, Target target, Progress *progress,
                        Diagnostics *diagnostics) {
    Rows *rows = self->cursor.rows;
    target.max_length = (size_t)self->settings.max_length;
    target.version = self->connection->version;
    Value value;
    return rows->value(rows, column, &value, diagnostics) &&
           convert_value(&value, self->columns[column].type, target, progress, diagnostics);
}

static SQLUSMALLINT fill_row(Statement *self, SQLLEN row) {
    const Descriptor *ard = self->ard;
    bool failed = false;
    bool warned = false;
    for (SQLLEN i = 0; i < ard->count && i < self->ird.count; i++) {
        Target target = record_target(&ard->records[i]);
        if (!target.data)
            continue;
        target.version = self->connection->version;
        target.data = element(ard, target.data, target_size(&target, self->columns[i].type), row);
        target.length = element(ard, target.length, sizeof(SQLLEN), row);
        target.indicator = element(ard, target.indicator, sizeof(SQLLEN), row);

        Diagnostics cell = {0};
        failed |= !read_column(self, (size_t)i, target, &(Progress){0}, &cell);
        if (diagnostics_count(&cell)) {
            warned = true;
            diagnostics_move(&self->handle.diagnostics, &cell, row + 1, i + 1);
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

    if (cursor->piece_column != number)
        cursor->piece = (Progress){0};
    cursor->piece_column = number;
    if (cursor->piece.finished)
        return NO_MORE_DATA(diagnostics);
    return read_column(statement, (size_t)number - 1, target, &cursor->piece, diagnostics);
}
