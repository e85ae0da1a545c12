/* A scan of the base table steps through the records, and is turned to each table that a record has
 * rows in. A lone table with one slice is left to a batch scan, which is quicker. */
#include "src/core/scan/pass.h"

#include <stdlib.h>
#include <string.h>

#include "src/core/base/hash.h"
#include "src/core/scan/dispatch.h"
#include "src/core/scan/scan_state.h"
#include "src/core/scan/unreadable.h"

enum { MOST_STEPS_IN_A_FILL = 65536 };

typedef struct TableState {
    const Table *table;
    bool is_wanted;                  /* or else it is followed only for the sake of its children */
    const struct TableState *parent; /* under PARENT= */
    int64_t latest, previous;        /* the numbers of its last two records; 0 for none */
    BadCounts bad_counts;
} TableState;

struct Pass {
    PassRequest request;
    Arena arena;
    List tables; /* of TableState: those of the request first */
    List slices;
    BatchScan *lone;
    Scan *scan;
    Dispatch *dispatch;
    /* The slices whose guards hold for the current record. Those from `next` on are still to come,
     * and if the scan is within an occurrence, so are more rows of that one. */
    uint32_t *chosen;
    size_t chosen_count, next;
    size_t size; /* of the rows in this fill */
    uint64_t hash;
    int64_t last_record;
};

static const Slice *slice_at(const Pass *self, size_t index) {
    return self->slices.items[index];
}

/* ---- Opening ---- */

static bool finds_parent_earlier(const Table *table) {
    return table->parent && table->levels.count == 0;
}

bool layout_looks_back(const Layout *layout) {
    for (size_t i = 0; i < layout->tables.count; i++)
        if (finds_parent_earlier(layout->tables.items[i]))
            return true;
    return false;
}

/* `columns` is NULL for a table whose rows are not wanted. */
static TableState *add_table(Pass *self, const Table *table, const List *columns, Error *error) {
    Arena *arena = &self->arena;
    TableState *state =
        arena_copy(arena, &(TableState){table, .is_wanted = columns != NULL}, sizeof *state, error);
    return state &&
                   slices_add(&self->slices, self->tables.count, table,
                              columns ? columns : &(List){0}, arena, error) &&
                   list_add(&self->tables, arena, state, error)
               ? state
               : NULL;
}

static const TableState *find_or_follow(Pass *self, const Table *table, Error *error) {
    for (size_t i = 0; i < self->tables.count; i++)
        if (((const TableState *)self->tables.items[i])->table == table)
            return self->tables.items[i];
    return add_table(self, table, NULL, error);
}

static bool add_tables(Pass *self, Error *error) {
    const PassRequest *request = &self->request;
    for (size_t i = 0; i < request->table_count; i++)
        if (!add_table(self, request->tables[i].table, &request->tables[i].columns, error))
            return false;
    for (size_t i = 0; i < request->table_count; i++) {
        TableState *state = self->tables.items[i];
        if (finds_parent_earlier(state->table) &&
            !(state->parent = find_or_follow(self, state->table->parent, error)))
            return false;
    }
    return true;
}

static bool open_lone(Pass *self, Error *error) {
    const PassRequest *request = &self->request;
    self->lone = batch_scan_open(
        &(ScanRequest){request->dataset, request->tables[0].table, request->tables[0].columns,
                       .tolerance = request->tolerance, .excuses_hidden = true,
                       .spares_a_thread = request->spares_a_thread},
        error);
    return self->lone != NULL;
}

static bool open_general(Pass *self, Error *error) {
    const Layout *layout = self->request.dataset->layout;
    List guards = {0};
    for (size_t i = 0; i < self->slices.count; i++)
        if (!list_add(&guards, &self->arena, slice_at(self, i)->guard, error))
            return false;
    if (!(self->chosen = arena_array(&self->arena, guards.count, sizeof *self->chosen, error)) ||
        !(self->dispatch = dispatch_open(&guards, error)) ||
        !(self->scan = scan_open(self->request.dataset, layout->tables.items[0], error)))
        return false;
    self->scan->allows_bad_counts = self->request.tolerance == TOLERATE_ANYTHING;
    self->scan->records.gives_all_parts = layout_looks_back(layout);
    return true;
}

Pass *pass_open(const PassRequest *request, Error *error) {
    Pass *self = calloc(1, sizeof *self);
    if (!have_memory(self != NULL, error))
        return NULL;
    self->request = *request;
    self->hash = HASH_START;
    if (add_tables(self, error) &&
        (self->slices.count == 1 && !request->wants_digest ? open_lone : open_general)(self, error))
        return self;
    pass_close(self);
    return NULL;
}

void pass_close(Pass *pass) {
    if (!pass)
        return;
    batch_scan_close(pass->lone);
    scan_close(pass->scan);
    dispatch_close(pass->dispatch);
    arena_free(&pass->arena);
    free(pass);
}

/* ---- One row ---- */

static bool note_unreadable(Pass *self, Batch *main_batch, const Column *column, size_t place,
                            const char *reason, Error *error) {
    Problem problem = scan_problem(self->scan, column, reason);
    batch_add_unreadable(main_batch, (UnreadableCell){main_batch->row_count, place, problem});
    self->size += sizeof(UnreadableCell) + problem.length;
    return self->request.tolerance != APPLY_POLICY ||
           unreadable_value_allowed(self->request.dataset, column, &problem, error);
}

static bool decode_slice(Pass *self, const Slice *slice, Batch *batch, Batch *main_batch,
                         Error *error) {
    self->size += slice->row_size;
    for (size_t i = 0; i < batch->column_count; i++) {
        const Column *column = slice->columns.items[i];
        Value value;
        scan_value(self->scan, column, &value);
        vector_append(&batch->columns[i], &value);
        if (value.kind == VALUE_INVALID && !column_is_excused(column) &&
            !note_unreadable(self, main_batch, column, slice->places[i], value.reason, error))
            return false;
    }
    return true;
}

/* The slices that follow a main one in `chosen`, up to another table's, are the row's pieces. */
static bool add_row(Pass *self, Delivery *delivery, Error *error) {
    uint32_t first = self->chosen[self->next];
    Batch *main_batch = &delivery->batches[first];
    if (!decode_slice(self, slice_at(self, first), main_batch, main_batch, error))
        return false;
    for (size_t i = self->next + 1; i < self->chosen_count; i++) {
        const Slice *slice = slice_at(self, self->chosen[i]);
        if (slice->table != slice_at(self, first)->table)
            break;
        Batch *batch = &delivery->batches[self->chosen[i]];
        Piece piece = {self->chosen[i], (uint32_t)batch->row_count++,
                       (uint32_t)main_batch->row_count};
        buffer_add(&delivery->pieces[first], &piece, sizeof piece);
        row_assume(scan_row(self->scan), slice->guard);
        if (!decode_slice(self, slice, batch, main_batch, error))
            return false;
    }
    main_batch->row_count++;
    return true;
}

/* ---- One record ---- */

/* STEP_ROW if the record is a row of the table. */
static Step enter_record(Pass *self, TableState *state) {
    Scan *scan = self->scan;
    if (row_verdict(scan_row(scan), state->table->when) != VERDICT_TRUE)
        return STEP_END;
    int64_t number = scan->records.number;
    state->previous = state->latest;
    state->latest = number;
    const TableState *parent = state->parent;
    if (parent)
        scan->parent = parent->latest < number ? parent->latest : parent->previous;
    return state->is_wanted && !scan->records.is_foreign ? STEP_ROW : STEP_END;
}

static Step enter_occurrence(Pass *self, TableState *state, Error *error) {
    Scan *scan = self->scan;
    if (scan->records.is_foreign)
        return STEP_END;
    scan->bad_counts = state->bad_counts;
    Step step = scan_next_occurrence(scan, error);
    state->bad_counts = scan->bad_counts;
    return step;
}

/* Adds a row of the table that is next, if it has one. */
static bool take_row(Pass *self, Delivery *delivery, Error *error) {
    const Slice *slice = slice_at(self, self->chosen[self->next]);
    Step step = STEP_END;
    if (slice->is_main) {
        TableState *state = self->tables.items[slice->table];
        self->scan->table = state->table;
        row_assume(scan_row(self->scan), slice->guard);
        step = state->table->levels.count ? enter_occurrence(self, state, error)
                                          : enter_record(self, state);
    }
    if (step == STEP_FAILED || (step == STEP_ROW && !add_row(self, delivery, error)))
        return false;
    self->next += self->scan->depth == 0;
    return true;
}

static uint64_t mix(uint64_t hash, uint64_t word) {
    hash = (hash ^ word) * UINT64_C(0x9E3779B97F4A7C15);
    return hash ^ hash >> 29;
}

/* Databases keep the result, so the way in which it is made must not change. */
static void digest_record(Pass *self, const Records *records) {
    Span rest = records->stored;
    uint64_t hash = mix(mix(self->hash, (uint64_t)records->number), rest.length);
    for (uint64_t word; rest.length >= sizeof word; rest.length -= sizeof word) {
        memcpy(&word, rest.bytes, sizeof word);
        rest.bytes += sizeof word;
        hash = mix(hash, word);
    }
    self->hash = hash_bytes(hash, rest.bytes, rest.length);
    self->last_record = records->number;
}

static Step take_record(Pass *self, Error *error) {
    Scan *scan = self->scan;
    scan->table = self->request.dataset->layout->tables.items[0];
    Step step = scan_next(scan, error);
    if (step != STEP_ROW)
        return step;
    if (self->request.wants_digest)
        digest_record(self, &scan->records);
    self->chosen_count = dispatch_record(self->dispatch, scan_row(scan), self->chosen);
    self->next = 0;
    return STEP_ROW;
}

/* ---- Filling ---- */

static Step fill_general(Pass *self, Delivery *delivery, Error *error) {
    Step step = STEP_ROW;
    self->size = 0;
    for (size_t steps = 0;
         step == STEP_ROW && self->size < BATCH_BYTES && steps < MOST_STEPS_IN_A_FILL; steps++) {
        if (self->next == self->chosen_count)
            step = take_record(self, error);
        else if (!take_row(self, delivery, error))
            step = STEP_FAILED;
    }
    if (step == STEP_FAILED || !delivery_ok(delivery, error) ||
        !scratch_ok(&scan_row(self->scan)->scratch, error))
        return STEP_FAILED;
    for (size_t i = 0; i < delivery->count; i++)
        batch_sort_unreadable(&delivery->batches[i], 0);
    return step;
}

static Step fill_lone(BatchScan *scan, Batch *batch, Error *error) {
    size_t rows = batch_scan_rows_in(scan, BATCH_BYTES);
    Step step = STEP_ROW;
    for (size_t before = SIZE_MAX;
         step == STEP_ROW && batch->row_count < rows && batch->row_count != before;) {
        before = batch->row_count;
        step = batch_scan_fill(scan, batch, rows - before, error);
    }
    return step;
}

Step pass_fill(Pass *pass, Delivery *delivery, Error *error) {
    delivery_clear(delivery);
    return pass->lone ? fill_lone(pass->lone, &delivery->batches[0], error)
                      : fill_general(pass, delivery, error);
}

const List *pass_slices(const Pass *pass) {
    return &pass->slices;
}

double pass_fraction(const Pass *pass) {
    return pass->lone ? batch_scan_fraction(pass->lone) : records_fraction(&pass->scan->records);
}

BadCounts pass_bad_counts(const Pass *pass, size_t table) {
    return pass->lone ? batch_scan_bad_counts(pass->lone)
                      : ((const TableState *)pass->tables.items[table])->bad_counts;
}

Digest pass_digest(const Pass *pass) {
    if (!pass->request.wants_digest)
        return (Digest){0};
    return (Digest){(int64_t)(pass->hash >> 1 | 1), pass->last_record};
}
