#include "src/cli/parcel.h"

static size_t size_of_cells(const Vector *vector, size_t first, size_t end) {
    size_t count = end - first;
    if (vector->layout == VECTOR_STRING)
        return count * sizeof(uint32_t) + (vector->offsets[end] - vector->offsets[first]);
    if (vector->layout != VECTOR_MIXED)
        return count * (vector->layout == VECTOR_INT128 ? sizeof(Int128) : sizeof(int64_t));
    size_t stop = end < vector->count ? vector->mixed[end].start : vector->bytes.length;
    return count * sizeof(MixedCell) + (stop - vector->mixed[first].start);
}

static size_t size_of_rows(const Batch *batch, size_t first, size_t end) {
    size_t size = 0;
    for (size_t i = 0; i < batch->column_count; i++)
        size += size_of_cells(&batch->columns[i], first, end);
    return size;
}

/* The end of the fewest rows from `first` that fill the room, or else of them all. */
static size_t end_of_filling(const Batch *batch, size_t first, size_t room) {
    size_t high = batch->row_count;
    for (size_t low = first + 1; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (size_of_rows(batch, first, middle) < room)
            low = middle + 1;
        else
            high = middle;
    }
    return high;
}

bool parcel_fill(Parcel *parcel, const Batch *batch, size_t *next, size_t limit, Error *error) {
    Batch *rows = &parcel->rows;
    if (!rows->columns && !batch_open_like(rows, batch, error))
        return false;
    size_t first = *next;
    *next = end_of_filling(batch, first, limit - parcel->size);
    for (size_t i = 0; i < batch->column_count; i++)
        vector_append_rows(&rows->columns[i], &batch->columns[i], first, *next - first);
    rows->row_count += *next - first;
    parcel->size += size_of_rows(batch, first, *next);
    return batch_ok(rows, error);
}

/* Long text may move from column to column, and each would keep room for the longest. */
void parcel_empty(Parcel *parcel, size_t limit) {
    size_t kept = 0;
    for (size_t i = 0; i < parcel->rows.column_count; i++)
        kept += parcel->rows.columns[i].bytes.capacity;
    for (size_t i = 0; kept > 3 * limit && i < parcel->rows.column_count; i++)
        vector_free(&parcel->rows.columns[i]);
    batch_truncate(&parcel->rows, 0);
    parcel->size = 0;
}

void parcel_free(Parcel *parcel) {
    batch_free(&parcel->rows);
}
