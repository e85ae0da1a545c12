#include "src/query/totals.h"

#include <stdlib.h>
#include <string.h>

#include "src/query/formulas.h"
#include "src/query/key_trie.h"

/* For the groups' keys and cells. Growing and finishing take as much again. */
enum { MOST_BYTES = 5 << 20 };

/* One part of one group, so far. */
typedef struct {
    int64_t count; /* of its values that are not NULL */
    union {
        struct {
            int64_t units;
            int64_t laps; /* a sum is the units, and so many times 2^64 */
        };
        struct {
            char *text;
            uint32_t length, room;
        };
    };
} Running;

struct Totals {
    const TotalsPlan *plan;
    Arena arena;
    size_t text_bytes; /* in that */
    Figures *figures;
    KeyTrie keys;
    Batch rows;                           /* until the end, only the keys' columns are filled */
    Buffer *cells;                        /* for each other part, a Running for each group */
    uint32_t groups[BATCH_ROWS];          /* of the rows at hand */
    uint32_t node_groups[MOST_KEY_NODES]; /* from 1; 0 where no key has ended */
};

static const Part *part_at(const Totals *self, size_t index) {
    return self->plan->parts.items[index];
}

static Running *cells_of(const Totals *self, size_t index) {
    return (Running *)(void *)self->cells[index].bytes;
}

Totals *totals_open(const TotalsPlan *plan, const int64_t *constants) {
    Error ignored;
    Totals *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    self->plan = plan;
    self->figures = figures_new(&plan->sheet, constants, &self->arena, &ignored);
    self->cells = arena_array(&self->arena, plan->parts.count, sizeof *self->cells, &ignored);
    if (!self->figures || !self->cells || !batch_open(&self->rows, plan->parts.count, &ignored)) {
        totals_close(self);
        return NULL;
    }
    for (size_t i = 0; i < plan->parts.count; i++)
        self->rows.columns[i] = vector_of(part_at(self, i)->type);
    return self;
}

void totals_close(Totals *totals) {
    if (!totals)
        return;
    for (size_t i = 0; totals->cells && i < totals->plan->parts.count; i++)
        buffer_free(&totals->cells[i]);
    key_trie_free(&totals->keys);
    batch_free(&totals->rows);
    arena_free(&totals->arena);
    free(totals);
}

/* ---- Groups ---- */

static bool add_group(Totals *self, const Batch *batch, size_t row) {
    size_t bytes = self->text_bytes;
    bool failed = false;
    for (size_t i = 0; i < self->plan->parts.count; i++) {
        const Part *part = part_at(self, i);
        Vector *keys = &self->rows.columns[i];
        if (part->kind == PART_KEY)
            vector_append_rows(keys, &batch->columns[part->column], row, 1);
        else
            buffer_add_repeated(&self->cells[i], 0, sizeof(Running));
        bytes += vector_size(keys) + self->cells[i].length;
        failed |= keys->failed || self->cells[i].failed;
    }
    self->rows.row_count++;
    return !failed && bytes <= MOST_BYTES;
}

static bool find_groups(Totals *self, const Batch *batch) {
    size_t count = batch->row_count;
    memset(self->groups, 0, count * sizeof *self->groups);
    for (size_t i = 0; i < self->plan->parts.count; i++)
        if (part_at(self, i)->kind == PART_KEY &&
            !key_trie_descend(&self->keys, &batch->columns[part_at(self, i)->column], self->groups))
            return false;
    for (size_t row = 0; row < count; row++) {
        uint32_t *group = &self->node_groups[self->groups[row]];
        if (*group == 0) {
            if (!add_group(self, batch, row))
                return false;
            *group = (uint32_t)self->rows.row_count;
        }
        self->groups[row] = *group - 1;
    }
    return true;
}

/* ---- Adding up ---- */

/* One part's share of a batch. */
typedef struct {
    Running *cells;
    const uint32_t *groups;
    const uint8_t *validity;
    size_t count;
} Entries;

static void add_counts(Entries in) {
    for (size_t row = 0; row < in.count; row++)
        in.cells[in.groups[row]].count += is_present(in.validity, row);
}

/* False if the sum has passed 64 bits at some time. */
static bool add_sums(Entries in, const int64_t *units) {
    bool fits = true;
    for (size_t row = 0; row < in.count; row++) {
        if (!is_present(in.validity, row))
            continue;
        Running *cell = &in.cells[in.groups[row]];
        int64_t addend = units[row];
        int64_t sum;
        if (__builtin_expect(__builtin_add_overflow(cell->units, addend, &sum), 0)) {
            cell->laps += addend < 0 ? -1 : 1;
            fits = false;
        }
        cell->units = sum;
        cell->count++;
    }
    return fits;
}

static void add_extremes(Entries in, const int64_t *units, bool wants_most) {
    for (size_t row = 0; row < in.count; row++) {
        Running *cell = &in.cells[in.groups[row]];
        if (is_present(in.validity, row) &&
            (cell->count++ == 0 || (units[row] > cell->units) == wants_most))
            cell->units = units[row];
    }
}

static bool keep_text(Totals *self, Running *cell, const Value *value) {
    Error ignored;
    if (!cell->text || value->text.length > cell->room) {
        cell->room = (uint32_t)max_size(value->text.length, 2 * (size_t)cell->room);
        self->text_bytes += cell->room + sizeof(max_align_t);
        cell->text = arena_alloc(&self->arena, cell->room, &ignored);
    }
    if (!cell->text || self->text_bytes > MOST_BYTES)
        return false;
    memcpy(cell->text, value->text.bytes, value->text.length);
    cell->length = (uint32_t)value->text.length;
    return true;
}

static bool add_text_extremes(Totals *self, Entries in, const Vector *vector, bool wants_most) {
    bool ok = vector->layout == VECTOR_STRING;
    for (size_t row = 0; ok && row < in.count; row++) {
        if (!is_present(in.validity, row))
            continue;
        Running *cell = &in.cells[in.groups[row]];
        Value best = text_value(cell->text, cell->length);
        Value value = {.kind = VALUE_TEXT};
        value.text.bytes = vector_string(vector, row, &value.text.length);
        if (cell->count++ == 0 || (value_compare(&value, &best) > 0) == wants_most)
            ok = keep_text(self, cell, &value);
    }
    return ok;
}

/* SQLite's own sum of integers fails if it ever passes 64 bits. */
static bool add_part(Totals *self, size_t index, const Batch *batch) {
    const Part *part = part_at(self, index);
    Entries in = {cells_of(self, index), self->groups, NULL, batch->row_count};
    const Figures *figures = part->formula ? &self->figures[part->formula->place] : NULL;
    if (figures || part->has_column)
        in.validity = figures ? figures->validity : validity_of(&batch->columns[part->column]);
    if (part->kind == PART_COUNT)
        add_counts(in);
    else if (!figures)
        return add_text_extremes(self, in, &batch->columns[part->column], part->kind == PART_MAX);
    else if (part->kind == PART_SUM)
        return add_sums(in, figures->units) || part->type.kind != TYPE_INTEGER;
    else
        add_extremes(in, figures->units, part->kind == PART_MAX);
    return true;
}

bool totals_add(Totals *totals, const Batch *batch) {
    if (batch->row_count == 0)
        return true;
    bool ok =
        figures_compute(totals->figures, &totals->plan->sheet, batch) && find_groups(totals, batch);
    for (size_t i = 0; ok && i < totals->plan->parts.count; i++)
        ok = part_at(totals, i)->kind == PART_KEY || add_part(totals, i, batch);
    return ok;
}

/* ---- The rows ---- */

static void append_result(Vector *results, const Part *part, const Running *cell) {
    Value value = {.kind = VALUE_NULL};
    if (part->kind == PART_COUNT) {
        value = scaled_value(cell->count, 0);
    } else if (cell->count > 0 && !part->formula) {
        value = text_value(cell->text, cell->length);
    } else if (cell->count > 0) { /* a vector of one cell gives it the form of its type */
        Vector one = vector_of(part->type);
        Int128 wide = {(uint64_t)cell->units, cell->laps - (cell->units < 0)};
        int64_t units = cell->units;
        int32_t days = (int32_t)units;
        uint8_t validity = UINT8_MAX;
        one.validity = &validity;
        one.cells = one.layout == VECTOR_INT128
                        ? &wide
                        : (one.layout == VECTOR_DAYS ? (void *)&days : &units);
        vector_get(&one, 0, &value);
    }
    vector_append(results, &value);
}

bool totals_finish(Totals *totals, Batch *rows) {
    Error ignored;
    *rows = totals->rows;
    totals->rows = (Batch){0};
    key_trie_free(&totals->keys);
    for (size_t i = 0; i < rows->column_count; i++) {
        const Part *part = part_at(totals, i);
        for (size_t group = 0; part->kind != PART_KEY && group < rows->row_count; group++)
            append_result(&rows->columns[i], part, &cells_of(totals, i)[group]);
        buffer_free(&totals->cells[i]);
    }
    return batch_ok(rows, &ignored);
}
