#include "src/cli/load/batch.h"

#include "sqlite-ext/sql/stored.h"

/* A batch of long texts ends early, to keep memory small. */
enum { TEXT_BYTES_PER_BATCH = 1 << 20 };

static bool is_full(const Filler *filler) {
    const Batch *batch = filler->batch;
    return batch->count == batch->capacity ||
           (batch->texts.length >= TEXT_BYTES_PER_BATCH && batch->count % filler->group_rows == 0);
}

static void keep_value(const Filler *filler, size_t index, Value *value) {
    Copy *copy = filler->copy;
    const Column *column = copy->columns->items[index];
    Buffer *texts = &filler->batch->texts;
    if (is_amount(column))
        statistics_add(&copy->totals[index], value);
    if (column->type.kind == TYPE_DECIMAL && !type_fits_double(column->type))
        copy->wide_text_count += is_stored_as_wide_text(
            value, &column->type, filler->ledger->source->dataset->settings.decimals_as_text);
    if (column->role == COLUMN_PARENT && value->kind == VALUE_SCALED) {
        value->scaled.units += copy->parent_offset;
    } else if (has_bytes(value)) {
        buffer_add(texts, value->text.bytes, value->text.length);
    } else if (value->kind == VALUE_MOMENT) {
        char iso[MOMENT_TEXT_SIZE];
        size_t length = moment_text(&value->moment, iso);
        buffer_add(texts, iso, length);
        value->kind = VALUE_TEXT;
        value->text.length = length;
    }
}

static Value *next_row(const Filler *filler) {
    return filler->batch->values + filler->batch->count * filler->copy->columns->count;
}

static void decode_row(Filler *filler, size_t first_column) {
    const List *columns = filler->copy->columns;
    Value *row = next_row(filler);
    for (size_t i = first_column; i < columns->count; i++) {
        const Column *column = columns->items[i];
        scan_value(filler->scan, column, &row[i]);
        keep_value(filler, i, &row[i]);
        /* A hidden column is another view of the same bytes, and is expected to fit only some rows.
         */
        if (row[i].kind == VALUE_INVALID && !column->hidden) {
            filler->is_paused = true;
            filler->next_column = i + 1;
            return;
        }
    }
    Batch *batch = filler->batch;
    batch->rowids[batch->count++] = filler->ledger->rowid_offset + scan_rowid(filler->scan);
}

static void fill(Filler *filler) {
    while (!filler->is_paused && !is_full(filler) &&
           (filler->step = scan_next(filler->scan, &filler->error)) == STEP_ROW)
        decode_row(filler, 0);
}

void batch_fill_ahead(void *filler) {
    Batch *batch = ((Filler *)filler)->batch;
    batch->count = 0;
    buffer_truncate(&batch->texts, 0);
    fill(filler);
}

static bool note_unreadable(const Filler *filler, size_t index, Error *error) {
    const Column *column = filler->copy->columns->items[index];
    const Value *value = &next_row(filler)[index];
    filler->copy->has_unreadable[index] = true;
    if (!filler->ledger->source->dataset->settings.invalid_is_error)
        return ledger_add_problem(filler->ledger, filler->scan, column, value->reason, error);
    scan_report(filler->scan, column, value, error);
    return false;
}

bool batch_finish(Filler *filler, Error *error) {
    while (filler->is_paused) {
        if (!note_unreadable(filler, filler->next_column - 1, error))
            return false;
        filler->is_paused = false;
        decode_row(filler, filler->next_column);
        fill(filler);
    }
    if (filler->step == STEP_ROW || filler->step == STEP_END)
        return buffer_ok(&filler->batch->texts, error);
    *error = filler->error;
    return false;
}
