#include "odbc-shim/handles/fetch.h"

#include "odbc-shim/buffers/shortcut.h"

static AppBuffer record_buffer(const DescriptorRecord *record) {
    bool is_settled = record->concise_type == SQL_C_DEFAULT && record->default_c_type;
    return (AppBuffer){is_settled ? record->default_c_type : record->concise_type,
                       record->data,
                       (size_t)record->octet_length,
                       record->length_pointer,
                       record->indicator,
                       record->scale_was_set,
                       (int)record->scale,
                       .precision = (int)record->precision};
}

static void apply_settings(const Statement *self, AppBuffer *buffer) {
    buffer->max_length = (size_t)self->settings.max_length;
    buffer->version = self->connection->version;
}

/* The parameters of a later execution may change the column's type, but not its buffer. */
bool fetch_bind(Statement *statement, SQLLEN number, SQLSMALLINT c_type, void *data,
                SQLLEN capacity, SQLLEN *indicator) {
    Descriptor *ard = statement->ard;
    if (!descriptor_bind(ard, number, c_type, data, capacity, indicator,
                         &statement->handle.diagnostics))
        return false;
    if (data && number <= statement->ird.count && statement_parameter_count(statement) > 0) {
        AppBuffer buffer = {SQL_C_DEFAULT, .version = statement->connection->version};
        ard->records[number - 1].default_c_type =
            buffer_c_type(&buffer, statement->columns[number - 1].type);
    }
    return true;
}

/* A bound column, as it stands for one rowset. */
typedef struct {
    size_t column;
    Shortcut *shortcut;
    AppArray array;
    size_t stored; /* how many of the rows at hand it has been given */
} BoundColumn;

static BoundColumn plan_binding(const Statement *self, size_t column) {
    const Descriptor *ard = self->ard;
    SqlType type = self->columns[column].type;
    AppBuffer buffer = record_buffer(&ard->records[column]);
    apply_settings(self, &buffer);
    if (ard->bind_offset)
        buffer = app_array_at(&(AppArray){buffer, *ard->bind_offset, *ard->bind_offset}, 1);
    bool by_column = ard->bind_type == SQL_BIND_BY_COLUMN;
    return (BoundColumn){
        column, shortcut_for(&buffer, type),
        .array = {buffer, by_column ? (SQLLEN)buffer_stride(&buffer, type) : ard->bind_type,
                  by_column ? (SQLLEN)sizeof(SQLLEN) : ard->bind_type}};
}

static bool plan_bindings(Statement *self) {
    Buffer *bindings = &self->fetching.bindings;
    buffer_truncate(bindings, 0);
    for (SQLLEN i = 0; i < self->ard->count && i < self->ird.count; i++) {
        if (!record_is_bound(&self->ard->records[i]))
            continue;
        BoundColumn binding = plan_binding(self, (size_t)i);
        buffer_add(bindings, &binding, sizeof binding);
    }
    bool ok = !bindings->failed;
    if (!ok)
        buffer_free(bindings);
    return got_memory(ok, &self->handle.diagnostics);
}

/* Some rows of a batch, on their way into a rowset. */
typedef struct {
    RowRange rows;
    size_t place; /* of the first of them in the rowset */
    BoundColumn *bindings;
    size_t binding_count;
} Transfer;

static void take_shortcut(const Transfer *transfer, BoundColumn *binding) {
    const RowRange *rows = &transfer->rows;
    size_t done = binding->stored;
    binding->stored +=
        binding->shortcut(&rows->batch->columns[binding->column], rows->first + done,
                          rows->count - done, &binding->array, transfer->place + done);
}

/* The cell at which the shortcut stopped. */
static bool convert_cell(const Statement *self, const Transfer *transfer, BoundColumn *binding,
                         Diagnostics *diagnostics) {
    size_t row = binding->stored++;
    Value value;
    vector_get(&transfer->rows.batch->columns[binding->column], transfer->rows.first + row, &value);
    return convert_value(&value, self->columns[binding->column].type,
                         app_array_at(&binding->array, transfer->place + row), &(Piece){0},
                         diagnostics);
}

/* Stores what the shortcuts have left of one row, so that diagnostics come in the order of rows. */
static SQLUSMALLINT finish_row(Statement *self, const Transfer *transfer, size_t row) {
    bool failed = false;
    bool warned = false;
    for (size_t i = 0; i < transfer->binding_count; i++) {
        BoundColumn *binding = &transfer->bindings[i];
        if (binding->stored > row)
            continue;
        Diagnostics cell = {0};
        failed |= !convert_cell(self, transfer, binding, &cell);
        if (diagnostics_count(&cell)) {
            warned = true;
            diagnostics_move(&self->handle.diagnostics, &cell, (SQLLEN)(transfer->place + row) + 1,
                             (SQLLEN)binding->column + 1);
        }
        if (binding->stored < transfer->rows.count)
            take_shortcut(transfer, binding);
    }
    if (failed)
        return SQL_ROW_ERROR;
    return warned ? SQL_ROW_SUCCESS_WITH_INFO : SQL_ROW_SUCCESS;
}

/* Gives the number of rows that failed. */
static SQLLEN store_rows(Statement *self, RowRange rows, size_t place, SQLUSMALLINT *statuses) {
    const Buffer *bindings = &self->fetching.bindings;
    Transfer transfer = {
        rows, place, (BoundColumn *)(void *)bindings->bytes,
        self->settings.retrieve_data == SQL_RD_OFF ? 0 : bindings->length / sizeof(BoundColumn)};
    size_t whole_rows = rows.count;
    for (size_t i = 0; i < transfer.binding_count; i++) {
        transfer.bindings[i].stored = 0;
        take_shortcut(&transfer, &transfer.bindings[i]);
        whole_rows = min_size(whole_rows, transfer.bindings[i].stored);
    }
    SQLLEN errors = 0;
    for (size_t row = statuses ? 0 : whole_rows; row < rows.count; row++) {
        SQLUSMALLINT status = row < whole_rows ? SQL_ROW_SUCCESS : finish_row(self, &transfer, row);
        errors += status == SQL_ROW_ERROR;
        if (statuses)
            statuses[place + row] = status;
    }
    return errors;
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
    RowRange *rows = &self->fetching.rows;
    while (filled.count < rowset.size) {
        filled.last =
            cursor_read(&self->cursor, start + filled.count, (size_t)(rowset.size - filled.count),
                        rows, &self->handle.diagnostics);
        if (filled.last != STEP_ROW)
            break;
        filled.errors += store_rows(self, *rows, (size_t)filled.count, rowset.statuses);
        filled.count += (SQLLEN)rows->count;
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

    AppBuffer buffer = {.c_type = c_type};
    if (c_type == SQL_ARD_TYPE) {
        const DescriptorRecord *record = descriptor_record(statement->ard, number, diagnostics);
        if (!record)
            return false;
        buffer = record_buffer(record);
    }
    buffer.data = data;
    buffer.capacity = (size_t)capacity;
    buffer.length = buffer.indicator = indicator;
    apply_settings(statement, &buffer);

    if (fetching->piece_column != number)
        fetching->piece = (Piece){0};
    fetching->piece_column = number;
    if (fetching->piece.finished)
        return NO_MORE_DATA(diagnostics);
    size_t column = (size_t)number - 1;
    Value value;
    vector_get(&fetching->rows.batch->columns[column], fetching->rows.first, &value);
    return convert_value(&value, statement->columns[column].type, buffer, &fetching->piece,
                         diagnostics);
}
