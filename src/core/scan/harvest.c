#include "src/core/scan/harvest.h"

#include <stdlib.h>
#include <string.h>

#include "src/core/scan/unreadable.h"

static bool open_batches(Harvest *self, Error *error) {
    const Crop *crop = self->crop;
    if (!batch_open(&self->batch, crop->columns.count, error) ||
        !batch_open(&self->tested, crop->filter_count + 1, error))
        return false;
    for (size_t i = 0; i < crop->columns.count; i++) {
        const Column *column = crop->columns.items[i];
        if (!crop->is_for_preview || !type_is_moment(column->type))
            self->batch.columns[i] = vector_of(column->type);
    }
    for (size_t i = 0; i < crop->filter_count; i++)
        self->tested.columns[i] = vector_of(crop->filters[i].column->type);
    self->tested.columns[crop->filter_count] = vector_of((SqlType){.kind = TYPE_INTEGER});
    return true;
}

Harvest *harvest_new(const Crop *crop, Error *error) {
    Harvest *self = calloc(1, sizeof *self);
    if (!have_memory(self != NULL, error))
        return NULL;
    self->crop = crop;
    if (row_open(&self->row, crop->dataset->layout, crop->dataset->code_page, error) &&
        open_batches(self, error))
        return self;
    harvest_free(self);
    return NULL;
}

void harvest_free(Harvest *harvest) {
    if (!harvest)
        return;
    stretch_free(&harvest->stretch);
    batch_free(&harvest->batch);
    batch_free(&harvest->tested);
    row_close(&harvest->row);
    buffer_free(&harvest->overheard);
    free(harvest);
}

/* Keeps the rows whose flags are set, without a branch. */
static void keep_flagged(Harvest *self) {
    size_t kept = 0;
    for (size_t row = 0, count = self->row_count; row < count; row++) {
        self->records[kept] = self->records[row];
        self->starts[kept] = self->starts[row];
        kept += self->flags[row];
    }
    self->row_count = kept;
    self->counted = NULL;
}

static void take_all_records(Harvest *self) {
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

static void keep_those_of_table(Harvest *self) {
    for (size_t row = 0; row < self->row_count; row++) {
        stretch_show(&self->stretch, row, &self->row);
        self->flags[row] = row_verdict(&self->row, self->crop->table->when) == VERDICT_TRUE;
    }
    keep_flagged(self);
}

static void keep_passed(Harvest *self) {
    for (size_t row = 0;
         self->has_doubts && unreadable_is_error(self->crop->dataset) && row < self->row_count;
         row++)
        self->flags[row] |= self->is_in_doubt[self->records[row]];
    keep_flagged(self);
}

static void apply_filter(Harvest *self, size_t index) {
    const Filter *filter = &self->crop->filters[index];
    Batch *tested = &self->tested;
    if (filter->column->fixed_end <= self->stretch.plain_length &&
        filter_sift_stored(filter, self->starts, self->row_count, self->flags))
        keep_passed(self);
    batch_truncate(tested, 0);
    harvest_column(self, filter->column, tested, index, true);
    if (tested->columns[index].count < self->row_count) { /* memory ran out */
        self->row_count = 0;
        return;
    }
    filter_sift(filter, &tested->columns[index], self->flags);
    for (size_t i = 0; i < batch_unreadable_count(tested); i++) {
        size_t row = batch_unreadable(tested, i).row;
        self->flags[row] = self->is_in_doubt[self->records[row]] = self->has_doubts = true;
    }
    keep_passed(self);
}

void harvest_reap(Harvest *harvest) {
    const Crop *crop = harvest->crop;
    Batch *batch = &harvest->batch;
    batch_truncate(batch, 0);
    buffer_truncate(&harvest->overheard, 0);
    take_all_records(harvest);
    if (crop->table->when)
        keep_those_of_table(harvest);
    for (size_t i = 0; i < crop->filter_count; i++)
        apply_filter(harvest, i);
    for (size_t i = 0; i < crop->columns.count; i++) {
        const Column *column = crop->columns.items[i];
        bool is_excused = crop->excuses_hidden && column_is_excused(column);
        harvest_column(harvest, column, batch, i, !is_excused && !crop->is_for_preview);
    }
    batch->row_count = harvest->row_count;
    batch_sort_unreadable(batch, 0);
}

bool harvest_finish(Harvest *harvest, Error *error) {
    if (!buffer_ok(&harvest->overheard, error))
        return false;
    harvest_tell_listeners(harvest);
    return batch_ok(&harvest->batch, error) && batch_ok(&harvest->tested, error) &&
           scratch_ok(&harvest->row.scratch, error);
}
