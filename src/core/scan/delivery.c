#include "src/core/scan/delivery.h"

#include <stdlib.h>

#include "src/core/scan/dispatch.h"

static Slice *add_slice(List *slices, Slice slice, Arena *arena, Error *error) {
    Slice *copy = arena_copy(arena, &slice, sizeof slice, error);
    return copy && list_add(slices, arena, copy, error) ? copy : NULL;
}

static const Condition *guard_of_rows(const Table *table) {
    const Level *outermost = table->levels.count ? table->levels.items[0] : NULL;
    return dispatch_guard(outermost ? outermost->when : table->when);
}

/* The columns of one guard lie together, but for those of the guards within it. */
static Slice *slice_for(List *slices, Slice *main_slice, const Condition *guard, Arena *arena,
                        Error *error) {
    Slice *last = slices->items[slices->count - 1];
    if (!guard)
        return main_slice;
    if (last != main_slice && last->guard == guard)
        return last;
    return add_slice(slices, (Slice){main_slice->table, .guard = guard}, arena, error);
}

static bool number_columns(Slice *slice, const List *columns, size_t *next, Arena *arena,
                           Error *error) {
    slice->places = arena_array(arena, slice->columns.count, sizeof *slice->places, error);
    slice->row_size = sizeof(Piece);
    for (size_t i = 0; slice->places && i < slice->columns.count; i++) {
        const Column *column = slice->columns.items[i];
        while (columns->items[*next] != column)
            ++*next;
        slice->places[i] = *next;
        slice->row_size += sizeof(int64_t) + column->field.size;
    }
    return slice->places != NULL;
}

bool slices_add(List *slices, size_t place, const Table *table, const List *columns, Arena *arena,
                Error *error) {
    size_t first = slices->count;
    Slice *main_slice =
        add_slice(slices, (Slice){place, true, .guard = guard_of_rows(table)}, arena, error);
    bool ok = main_slice != NULL;
    for (size_t i = 0; ok && i < columns->count; i++) {
        const Column *column = columns->items[i];
        Slice *slice = slice_for(slices, main_slice, dispatch_guard(column->when), arena, error);
        ok = slice && list_add(&slice->columns, arena, column, error);
    }
    ok = ok && number_columns(main_slice, columns, &(size_t){0}, arena, error);
    for (size_t i = first + 1, next = 0; ok && i < slices->count; i++)
        ok = number_columns(slices->items[i], columns, &next, arena, error);
    return ok;
}

bool delivery_open(Delivery *delivery, const List *slices, Error *error) {
    *delivery = (Delivery){.batches = calloc(slices->count + 1, sizeof *delivery->batches),
                           .pieces = calloc(slices->count + 1, sizeof *delivery->pieces)};
    if (!have_memory(delivery->batches && delivery->pieces, error))
        return false;
    delivery->count = slices->count;
    for (size_t s = 0; s < slices->count; s++) {
        const List *columns = &((const Slice *)slices->items[s])->columns;
        if (!batch_open(&delivery->batches[s], columns->count, error))
            return false;
        for (size_t i = 0; i < columns->count; i++)
            delivery->batches[s].columns[i] = vector_of(((const Column *)columns->items[i])->type);
    }
    return true;
}

void delivery_free(Delivery *delivery) {
    for (size_t i = 0; i < delivery->count; i++) {
        batch_free(&delivery->batches[i]);
        buffer_free(&delivery->pieces[i]);
    }
    free(delivery->batches);
    free(delivery->pieces);
    *delivery = (Delivery){0};
}

enum { FAIR_SHARE = 8, SPARE_ROWS = 16 };

/* Empties a vector. It keeps its memory only if it used a fair share of that, since in a sorted
 * file each table in turn has a whole delivery to itself. */
static void recycle_vector(Vector *vector) {
    if (vector->capacity > vector->count * FAIR_SHARE + (vector->count ? SPARE_ROWS : 0))
        vector_free(vector);
    else
        vector_truncate(vector, 0);
}

static void clear_slice(Batch *batch, Buffer *pieces) {
    for (size_t i = 0; i < batch->column_count; i++)
        recycle_vector(&batch->columns[i]);
    batch->row_count = 0;
    buffer_free(&batch->unreadable);
    buffer_free(&batch->raw);
    buffer_free(pieces);
}

void delivery_clear(Delivery *delivery) {
    for (size_t i = 0; i < delivery->count; i++)
        clear_slice(&delivery->batches[i], &delivery->pieces[i]);
}

bool delivery_ok(const Delivery *delivery, Error *error) {
    for (size_t i = 0; i < delivery->count; i++)
        if (!batch_ok(&delivery->batches[i], error) || !buffer_ok(&delivery->pieces[i], error))
            return false;
    return true;
}
