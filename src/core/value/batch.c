#include "src/core/value/batch.h"

#include <stdlib.h>
#include <string.h>

/* The batch's `raw` may move as it grows, so a cell knows its bytes by their place. */
typedef struct {
    UnreadableCell cell;
    size_t raw_start;
} KeptCell;

static KeptCell *kept_cells(const Batch *batch) {
    return (KeptCell *)(void *)batch->unreadable.bytes;
}

bool batch_open(Batch *batch, size_t column_count, Error *error) {
    *batch = (Batch){.columns = calloc(column_count + 1, sizeof *batch->columns)};
    if (!have_memory(batch->columns != NULL, error))
        return false;
    for (; batch->column_count < column_count; batch->column_count++)
        batch->columns[batch->column_count] = vector_of((SqlType){.kind = TYPE_TEXT});
    return true;
}

bool batch_open_like(Batch *batch, const Batch *model, Error *error) {
    if (!batch_open(batch, model->column_count, error))
        return false;
    for (size_t i = 0; i < model->column_count; i++)
        batch->columns[i] = vector_of(model->columns[i].type);
    return true;
}

void batch_free(Batch *batch) {
    for (size_t i = 0; i < batch->column_count; i++)
        vector_free(&batch->columns[i]);
    free(batch->columns);
    buffer_free(&batch->unreadable);
    buffer_free(&batch->raw);
    *batch = (Batch){0};
}

bool batch_ok(const Batch *batch, Error *error) {
    bool failed = batch->unreadable.failed || batch->raw.failed;
    for (size_t i = 0; i < batch->column_count; i++)
        failed |= batch->columns[i].failed;
    return have_memory(!failed, error);
}

size_t batch_size(const Batch *batch) {
    size_t size = batch->unreadable.length + batch->raw.length;
    for (size_t i = 0; i < batch->column_count; i++)
        size += vector_size(&batch->columns[i]);
    return size;
}

size_t batch_unreadable_count(const Batch *batch) {
    return batch->unreadable.length / sizeof(KeptCell);
}

static int compare_places(const void *left, const void *right) {
    const UnreadableCell *a = left;
    const UnreadableCell *b = right;
    return a->row != b->row ? (a->row > b->row) - (a->row < b->row)
                            : (a->column > b->column) - (a->column < b->column);
}

/* The index of the first unreadable cell that is not before this place. */
static size_t first_unreadable_from(const Batch *batch, size_t row, size_t column) {
    const UnreadableCell sought = {.row = row, .column = column};
    size_t low = 0;
    for (size_t high = batch_unreadable_count(batch); low < high;) {
        size_t middle = low + (high - low) / 2;
        if (compare_places(&kept_cells(batch)[middle].cell, &sought) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

void batch_truncate(Batch *batch, size_t row_count) {
    for (size_t i = 0; i < batch->column_count; i++)
        vector_truncate(&batch->columns[i], row_count);
    batch->row_count = min_size(batch->row_count, row_count);
    buffer_truncate(&batch->unreadable,
                    first_unreadable_from(batch, row_count, 0) * sizeof(KeptCell));
    if (batch->unreadable.length == 0)
        buffer_truncate(&batch->raw, 0);
}

void batch_add_row(Batch *batch, const Value *values) {
    for (size_t i = 0; i < batch->column_count; i++)
        vector_append(&batch->columns[i], &values[i]);
    batch->row_count++;
}

void batch_copy_rows(Batch *batch, const Batch *from, size_t first, size_t count) {
    for (size_t i = 0; i < batch->column_count; i++)
        vector_append_rows(&batch->columns[i], &from->columns[i], first, count);
    size_t end = first_unreadable_from(from, first + count, 0);
    for (size_t i = first_unreadable_from(from, first, 0); i < end; i++) {
        UnreadableCell cell = batch_unreadable(from, i);
        cell.row = cell.row - first + batch->row_count;
        batch_add_unreadable(batch, cell);
    }
    batch->row_count += count;
}

void batch_add_unreadable(Batch *batch, UnreadableCell cell) {
    KeptCell kept = {cell, batch->raw.length};
    buffer_add(&batch->raw, cell.problem.raw, cell.problem.length);
    buffer_add(&batch->unreadable, &kept, sizeof kept);
}

void batch_sort_unreadable(Batch *batch, size_t first) {
    size_t count = batch_unreadable_count(batch) - first;
    if (count > 1)
        qsort(kept_cells(batch) + first, count, sizeof(KeptCell), compare_places);
}

UnreadableCell batch_unreadable(const Batch *batch, size_t index) {
    KeptCell kept = kept_cells(batch)[index];
    kept.cell.problem.raw = (const uint8_t *)buffer_string(&batch->raw) + kept.raw_start;
    return kept.cell;
}

bool batch_find_problem(const Batch *batch, size_t row, size_t column, Problem *problem) {
    size_t index = first_unreadable_from(batch, row, column);
    if (index == batch_unreadable_count(batch))
        return false;
    UnreadableCell cell = batch_unreadable(batch, index);
    *problem = cell.problem;
    return cell.row == row && cell.column == column;
}

typedef struct {
    uint32_t row_count, unreadable_size, raw_size;
} SavedBatch;

void batch_save(const Batch *batch, Buffer *out) {
    SavedBatch header = {(uint32_t)batch->row_count, (uint32_t)batch->unreadable.length,
                         (uint32_t)batch->raw.length};
    buffer_add(out, &header, sizeof header);
    for (size_t i = 0; i < batch->column_count; i++)
        vector_save(&batch->columns[i], out);
    buffer_add(out, batch->unreadable.bytes, batch->unreadable.length);
    buffer_add(out, batch->raw.bytes, batch->raw.length);
}

void batch_restore(Batch *batch, const char *saved) {
    SavedBatch header;
    memcpy(&header, saved, sizeof header);
    saved += sizeof header;
    batch_truncate(batch, 0);
    batch->row_count = header.row_count;
    for (size_t i = 0; i < batch->column_count; i++)
        saved = vector_restore(&batch->columns[i], saved);
    buffer_add(&batch->unreadable, saved, header.unreadable_size);
    buffer_add(&batch->raw, saved + header.unreadable_size, header.raw_size);
}
