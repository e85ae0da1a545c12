#include "src/cli/load/decoder.h"

static const Slice *slice_at(const Decoder *self, size_t index) {
    return pass_slices(self->pass)->items[index];
}

static bool open_pass(Decoder *self, Error *error) {
    Siblings siblings = self->siblings;
    PassTable *tables = arena_array(&self->arena, siblings.count, sizeof *tables, error);
    bool ok = tables != NULL;
    for (size_t i = 0; ok && i < siblings.count; i++) {
        tables[i].table = siblings.items[i].source->table;
        ok = list_add_all(&tables[i].columns, &self->arena, &siblings.items[i].columns, error) &&
             list_add(&tables[i].columns, &self->arena, pseudo_column(COLUMN_ROWID), error);
    }
    const Dataset *dataset = siblings.items[0].source->dataset;
    PassRequest request = {dataset,
                           tables,
                           siblings.count,
                           APPLY_POLICY,
                           layout_has_links(dataset->layout),
                           .spares_a_thread = true};
    return ok && (self->pass = pass_open(&request, error)) != NULL;
}

static bool open_turn(Decoder *self, Decoded *decoded, Error *error) {
    const List *slices = pass_slices(self->pass);
    decoded->slices = arena_array(&self->arena, slices->count, sizeof *decoded->slices, error);
    for (size_t i = 0; decoded->slices && i < slices->count; i++) {
        const Slice *slice = slices->items[i];
        size_t count =
            slice->table < self->siblings.count ? slice->columns.count - slice->is_main : 0;
        decoded->slices[i] = (DecodedSlice){count, slice->places, 0};
    }
    return decoded->slices && delivery_open(&decoded->delivery, slices, error);
}

bool decoder_open(Decoder *decoder, Siblings siblings, Error *error) {
    *decoder = (Decoder){.siblings = siblings};
    return open_pass(decoder, error) && open_turn(decoder, &decoder->turns[0], error) &&
           open_turn(decoder, &decoder->turns[1], error);
}

static void close_turn(Decoded *decoded) {
    grid_free(&decoded->grid);
    delivery_free(&decoded->delivery);
}

void decoder_close(Decoder *decoder) {
    pass_close(decoder->pass);
    for (size_t i = 0; i < COUNT_OF(decoder->turns); i++)
        close_turn(&decoder->turns[i]);
    arena_free(&decoder->arena);
}

static void add_to_total(Total *total, const Vector *amounts) {
    for (size_t row = 0; row < amounts->count; row++) {
        Value value;
        vector_get(amounts, row, &value);
        if (value.kind != VALUE_NULL)
            (void)total_add(total, &value);
    }
}

static void shift(Vector *rowids, int64_t offset) {
    for (size_t row = 0; offset != 0 && row < rowids->count; row++)
        rowids->integers[row] += offset;
}

static bool finish_slice(Decoder *self, size_t index, Error *error) {
    const Slice *slice = slice_at(self, index);
    Destination *destination = &self->siblings.items[slice->table];
    Batch *batch = &self->latest->delivery.batches[index];
    for (size_t i = 0; i < batch->column_count; i++) {
        const Column *column = slice->columns.items[i];
        Vector *vector = &batch->columns[i];
        if (column->role == COLUMN_ROWID)
            shift(vector, destination->rowid_offset);
        else if (column->role == COLUMN_PARENT)
            shift(vector, destination->parent_offset);
        else if (is_amount(column))
            add_to_total(&destination->totals[slice->places[i]], vector);
    }
    bool as_text = destination->source->dataset->settings.decimals_as_text;
    DecodedSlice *stored = &self->latest->slices[index];
    Grid *grid = &self->latest->grid;
    int64_t texts_before = grid->decimal_texts;
    bool ok = grid_add(grid, batch, stored->count, as_text, &stored->first_cell, error);
    if (!as_text)
        destination->wide_text_count += grid->decimal_texts - texts_before;
    return ok;
}

void decoder_run(Decoder *self) {
    Decoded *decoded = self->latest = &self->turns[self->latest == self->turns];
    decoded->step = pass_fill(self->pass, &decoded->delivery, &decoded->error);
    grid_clear(&decoded->grid);
    decoded->fraction = pass_fraction(self->pass);
    for (size_t i = 0; decoded->step != STEP_FAILED && i < decoded->delivery.count; i++)
        if (slice_at(self, i)->table < self->siblings.count &&
            !finish_slice(self, i, &decoded->error))
            decoded->step = STEP_FAILED;
}
