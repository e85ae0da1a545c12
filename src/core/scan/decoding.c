#include "src/core/scan/decoding.h"

#include <stdlib.h>
#include <string.h>

size_t decoded_row_size(const List *columns, const Dataset *dataset) {
    size_t size = 1;
    for (size_t i = 0; i < columns->count; i++)
        size +=
            sizeof(int64_t) + column_longest_value(columns->items[i], dataset->framing.record_size);
    return size;
}

static bool open_batches(Decoding *self, Error *error) {
    const DecodingPlan *plan = self->plan;
    self->ended = calloc(plan->columns.count + 1, sizeof *self->ended);
    if (!have_memory(self->ended != NULL, error) ||
        !batch_open(&self->batch, plan->columns.count, error) ||
        !batch_open(&self->tested, plan->filter_count + 1, error))
        return false;
    for (size_t i = 0; i < plan->columns.count; i++) {
        const Column *column = plan->columns.items[i];
        if (!plan->is_for_preview || !type_is_moment(column->type))
            self->batch.columns[i] = vector_of(column->type);
    }
    for (size_t i = 0; i < plan->filter_count; i++)
        self->tested.columns[i] = vector_of(plan->filters[i].column->type);
    self->tested.columns[plan->filter_count] = vector_of((SqlType){.kind = TYPE_INTEGER});
    return true;
}

Decoding *decoding_new(const DecodingPlan *plan, Error *error) {
    Decoding *self = calloc(1, sizeof *self);
    if (!have_memory(self != NULL, error))
        return NULL;
    self->plan = plan;
    if (row_open(&self->row, plan->dataset->layout, plan->dataset->code_page, error) &&
        open_batches(self, error))
        return self;
    decoding_free(self);
    return NULL;
}

void decoding_free(Decoding *decoding) {
    if (!decoding)
        return;
    stretch_free(&decoding->stretch);
    for (size_t i = 0; i < decoding->batch.column_count; i++)
        buffer_free(&decoding->ended[i]);
    free(decoding->ended);
    batch_free(&decoding->batch);
    batch_free(&decoding->tested);
    row_close(&decoding->row);
    buffer_free(&decoding->faults);
    buffer_free(&decoding->overheard);
    free(decoding);
}

/* Keeps the rows whose flags are set, without a branch. */
static void keep_flagged(Decoding *self) {
    size_t kept = 0;
    for (size_t row = 0, count = self->row_count; row < count; row++) {
        self->records[kept] = self->records[row];
        self->starts[kept] = self->starts[row];
        kept += self->flags[row];
    }
    self->row_count = kept;
    self->counted = NULL;
}

static void take_all_records(Decoding *self) {
    const Stretch *stretch = &self->stretch;
    size_t count = stretch->count;
    const uint8_t *bytes = (const uint8_t *)stretch->bytes.bytes;
    for (size_t i = 0; i < count; i++) {
        self->records[i] = (uint16_t)i;
        self->starts[i] = bytes + stretch->places[i].offset;
    }
    memset(self->is_in_doubt, false, count);
    self->row_count = count;
    self->has_doubts = false;
    self->counted = NULL;
}

static void keep_those_of_table(Decoding *self) {
    for (size_t row = 0; row < self->row_count; row++) {
        stretch_show(&self->stretch, row, &self->row);
        self->flags[row] = row_verdict(&self->row, self->plan->table->when) == VERDICT_TRUE;
    }
    keep_flagged(self);
}

static void keep_passed(Decoding *self) {
    for (size_t row = 0; self->has_doubts && self->plan->keeps_doubts && row < self->row_count;
         row++)
        self->flags[row] |= self->is_in_doubt[self->records[row]];
    keep_flagged(self);
}

static void apply_filter(Decoding *self, size_t index) {
    const Filter *filter = &self->plan->filters[index];
    Batch *tested = &self->tested;
    if (filter->column->fixed_end <= self->stretch.plain_length &&
        filter_sift_stored(filter, self->starts, self->row_count, self->flags))
        keep_passed(self);
    batch_truncate(tested, 0);
    decoding_column(self, filter->column, tested, index, true);
    if (tested->columns[index].count < self->row_count) { /* memory ran out */
        self->row_count = 0;
        return;
    }
    filter_sift(filter, &tested->columns[index], self->flags);
    for (size_t i = 0; i < decoding_fault_count(self); i++) {
        size_t row = decoding_faults(self)[i].row;
        self->flags[row] = self->is_in_doubt[self->records[row]] = self->has_doubts = true;
    }
    buffer_truncate(&self->faults, 0);
    keep_passed(self);
}

/* Text costs the most to decode, so where their order is free its filters go last. */
static void apply_filters(Decoding *self) {
    const DecodingPlan *plan = self->plan;
    for (int turn = 0; turn < 2; turn++)
        for (size_t i = 0; i < plan->filter_count; i++)
            if ((!plan->keeps_doubts && plan->filters[i].column->type.kind == TYPE_TEXT) == turn)
                apply_filter(self, i);
}

static int compare_faults(const void *left, const void *right) {
    const Fault *a = left;
    const Fault *b = right;
    return a->row != b->row ? (a->row > b->row) - (a->row < b->row)
                            : (a->column > b->column) - (a->column < b->column);
}

void decoding_run(Decoding *decoding) {
    const DecodingPlan *plan = decoding->plan;
    Batch *batch = &decoding->batch;
    batch_truncate(batch, 0);
    buffer_truncate(&decoding->faults, 0);
    buffer_truncate(&decoding->overheard, 0);
    take_all_records(decoding);
    if (plan->table->when)
        keep_those_of_table(decoding);
    apply_filters(decoding);
    for (size_t i = 0; i < plan->columns.count; i++) {
        const Column *column = plan->columns.items[i];
        bool is_excused = plan->excuses_hidden && column_is_excused(column);
        decoding_column(decoding, column, batch, i, !is_excused && !plan->is_for_preview);
        if (plan->ends_text)
            vector_end_strings(&batch->columns[i], &decoding->ended[i]);
    }
    batch->row_count = decoding->row_count;
    if (decoding_fault_count(decoding) > 1)
        qsort(decoding->faults.bytes, decoding_fault_count(decoding), sizeof(Fault),
              compare_faults);
}

bool decoding_finish(Decoding *decoding, Error *error) {
    if (!buffer_ok(&decoding->faults, error) || !buffer_ok(&decoding->overheard, error))
        return false;
    decoding_tell_listeners(decoding);
    return batch_ok(&decoding->batch, error) && batch_ok(&decoding->tested, error) &&
           scratch_ok(&decoding->row.scratch, error);
}
