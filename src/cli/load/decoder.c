#include "src/cli/load/decoder.h"

#include "sqlite-ext/sql/stored.h"
#include "src/core/value/value_text.h"

bool decoder_open(Decoder *decoder, const SourceTable *source, Copy *copy, size_t group_rows,
                  Error *error) {
    *decoder =
        (Decoder){.copy = copy, .decimals_as_text = source->dataset->settings.decimals_as_text};
    ScanRequest request = {source->dataset, source->table, .excuses_hidden = true};
    if (list_add_all(&request.columns, &decoder->arena, copy->columns, error) &&
        list_add(&request.columns, &decoder->arena, pseudo_column(COLUMN_ROWID), error))
        decoder->scan = batch_scan_open(&request, error);
    if (!decoder->scan || !batch_scan_new_batch(decoder->scan, &decoder->moments, error))
        return false;
    size_t rows = batch_scan_rows_in(decoder->scan, BATCH_BYTES);
    decoder->batch_rows = rows < group_rows ? rows : rows - rows % group_rows;
    for (size_t b = 0; b < COUNT_OF(decoder->batches); b++) {
        Batch *batch = &decoder->batches[b];
        if (!batch_open(batch, request.columns.count, error))
            return false;
        for (size_t i = 0; i < batch->column_count; i++)
            if (!type_is_moment(decoder->moments.columns[i].type))
                batch->columns[i] = vector_of(decoder->moments.columns[i].type);
    }
    return true;
}

void decoder_close(Decoder *decoder) {
    batch_scan_close(decoder->scan);
    batch_free(&decoder->moments);
    for (size_t i = 0; i < COUNT_OF(decoder->batches); i++)
        batch_free(&decoder->batches[i]);
    arena_free(&decoder->arena);
}

/* Gives the batch the scan's vectors of dates and times in place of its own of text, or back. */
static void exchange_moments(Batch *batch, Batch *aside) {
    for (size_t i = 0; i < batch->column_count; i++) {
        Vector own = batch->columns[i];
        if (type_is_moment(own.type) || type_is_moment(aside->columns[i].type)) {
            batch->columns[i] = aside->columns[i];
            aside->columns[i] = own;
        }
    }
}

static void spell_moments(Vector *moments, Vector *texts) {
    for (size_t row = 0; row < moments->count; row++) {
        Value value;
        char iso[VALUE_TEXT_SIZE];
        vector_get(moments, row, &value);
        if (value.kind != VALUE_NULL)
            value = text_value(iso, value_text(&value, iso));
        vector_append(texts, &value);
    }
    vector_truncate(moments, 0);
}

static void add_to_total(Total *total, const Vector *amounts) {
    for (size_t row = 0; row < amounts->count; row++) {
        Value value;
        vector_get(amounts, row, &value);
        if (value.kind != VALUE_NULL)
            (void)total_add(total, &value);
    }
}

static void finish_column(Decoder *self, size_t index) {
    const Copy *copy = self->copy;
    const Column *column = copy->columns->items[index];
    Vector *vector = &self->batch->columns[index];
    if (type_is_moment(column->type))
        spell_moments(&self->moments.columns[index], vector);
    else if (is_amount(column))
        add_to_total(&copy->totals[index], vector);
    for (size_t row = 0; column->role == COLUMN_PARENT && row < vector->count; row++)
        vector->integers[row] += copy->parent_offset;
}

void decoder_run(void *decoder) {
    Decoder *self = decoder;
    Batch *batch = self->batch = &self->batches[self->batch == self->batches];
    batch_truncate(batch, 0);
    exchange_moments(batch, &self->moments);
    do
        self->step =
            batch_scan_fill(self->scan, batch, self->batch_rows - batch->row_count, &self->error);
    while (self->step == STEP_ROW && batch->row_count < self->batch_rows);
    exchange_moments(batch, &self->moments);
    if (self->step == STEP_FAILED)
        return;
    for (size_t i = 0; i < self->copy->columns->count; i++)
        finish_column(self, i);
    if (!self->decimals_as_text)
        self->copy->wide_text_count += count_wide_text(batch);
    if (!batch_ok(batch, &self->error))
        self->step = STEP_FAILED;
}
