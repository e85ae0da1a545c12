/* One column of a harvest. Its quick loop takes as many values as it can, and hands each of the
 * others to the general reader. */
#include <string.h>

#include "src/core/field/column_loop.h"
#include "src/core/scan/harvest.h"
#include "src/core/table/condition.h"

/* ---- Listeners belong to the dataset's thread, so what they should hear is kept for them ---- */

/* It is followed by its bytes. */
typedef struct {
    const Field *field;
    size_t size;
} Overheard;

typedef struct {
    FieldListener listener;
    const Field *field;
    Buffer *overheard;
} StandIn;

static bool overhear(FieldListener *listener, const Field *field, const uint8_t *bytes,
                     const Value *value) {
    (void)value;
    StandIn *self = (StandIn *)listener;
    buffer_add(self->overheard, &(Overheard){self->field, field->size}, sizeof(Overheard));
    buffer_add(self->overheard, bytes, field->size);
    return true;
}

void harvest_tell_listeners(Harvest *harvest) {
    const uint8_t *kept = (const uint8_t *)harvest->overheard.bytes;
    Overheard next;
    for (size_t at = 0; at < harvest->overheard.length; at += sizeof next + next.size) {
        memcpy(&next, kept + at, sizeof next);
        Field field = *next.field;
        field.size = next.size;
        Value value;
        field_read(&field, kept + at + sizeof next, &harvest->row.scratch, &value);
    }
}

/* ---- One value ---- */

typedef struct {
    Harvest *harvest;
    const Column *column;
    Batch *batch;
    size_t index;
    Vector *vector;
    bool lists_unreadable;
    const uint8_t *null_bytes; /* the latest that were no value, as many others will be */
} Reaping;

static RecordOrigin show(Harvest *harvest, size_t row) {
    return stretch_show(&harvest->stretch, harvest->records[row], &harvest->row);
}

static const char *path_of(const Harvest *harvest, RecordOrigin origin) {
    return harvest->crop->dataset->files.items[origin.file];
}

static void list_unreadable(Reaping *self, size_t row, const char *reason) {
    RecordOrigin origin = show(self->harvest, row);
    Problem problem = {path_of(self->harvest, origin), reason, .record = origin.number};
    problem.raw = row_raw(&self->harvest->row, self->column, &problem.offset, &problem.length);
    batch_add_unreadable(self->batch, (UnreadableCell){row, self->index, problem});
}

static inline void add_value(Reaping *self, size_t row, const Value *value) {
    if (value->kind == VALUE_MOMENT && self->vector->type.kind == TYPE_TEXT) {
        char iso[MOMENT_TEXT_SIZE];
        Value text = text_value(iso, moment_text(&value->moment, iso));
        vector_append(self->vector, &text);
        return;
    }
    vector_append(self->vector, value);
    if (value->kind == VALUE_INVALID && self->lists_unreadable)
        list_unreadable(self, row, value->reason);
}

/* Of a field that lies whole at its own offset in `record`, unless that is NULL. */
static inline void add_in_place(Reaping *self, size_t row, const uint8_t *record) {
    const Field *field = &self->column->field;
    const uint8_t *bytes = record ? record + self->column->offset : NULL;
    const uint8_t *null_bytes = self->null_bytes;
    Value value;
    value.kind = VALUE_NULL;
    if (bytes &&
        !(null_bytes && *bytes == *null_bytes && memcmp(bytes, null_bytes, field->size) == 0)) {
        field_read(field, bytes, &self->harvest->row.scratch, &value);
        self->null_bytes = value.kind == VALUE_NULL ? bytes : null_bytes;
    }
    add_value(self, row, &value);
}

static void add_from_row(Reaping *self, size_t row) {
    RecordOrigin origin = show(self->harvest, row);
    Value value;
    if (self->column->role == COLUMN_FIELD)
        row_value(&self->harvest->row, self->column, &value);
    else
        value = pseudo_value(self->column, origin.number, origin.stored,
                             path_of(self->harvest, origin));
    add_value(self, row, &value);
}

/* ---- Many ---- */

static void add_all_in_place(Reaping *self, const uint8_t *const *records, size_t row, size_t end) {
    const Field *field = &self->column->field;
    ColumnLoop *loop = field_column_loop(field, self->vector);
    for (; row < end; row++) {
        if (loop && self->vector->layout != VECTOR_MIXED && !self->vector->failed)
            row +=
                loop(field, (Cells){records + row, end - row, self->column->offset}, self->vector);
        if (row == end)
            break;
        add_in_place(self, row, records[row]);
    }
}

/* The counts that decide whether an occurrence is in use, if they are plain numbers. */
static const Vector *counts_for(Harvest *harvest, const Condition *when) {
    if (!when || when->kind != CONDITION_COUNT || !column_is_fixed(when->subject) ||
        when->subject->counts || when->subject->type.kind != TYPE_INTEGER)
        return NULL;
    size_t index = harvest->tested.column_count - 1;
    Vector *counts = &harvest->tested.columns[index];
    if (harvest->counted != when->subject) {
        vector_truncate(counts, 0);
        harvest_column(harvest, when->subject, &harvest->tested, index, false);
        harvest->counted = when->subject;
    }
    return counts->layout == VECTOR_INT64 && !counts->failed ? counts : NULL;
}

static inline Verdict verdict_on(Harvest *harvest, const Condition *when, const Vector *counts,
                                 size_t row) {
    if (!when)
        return VERDICT_TRUE;
    if (counts && !vector_is_null(counts, row) && (uint64_t)counts->integers[row] <= when->most)
        return (uint64_t)counts->integers[row] >= when->occurrence ? VERDICT_TRUE : VERDICT_FALSE;
    show(harvest, row);
    return row_verdict(&harvest->row, when);
}

/* Sets `cells`, and flags the rows in which the column is neither in place nor plainly NULL. */
static void find_cells(Harvest *harvest, const Column *column) {
    const Vector *counts = counts_for(harvest, column->when);
    size_t end = column->offset + column->field.size;
    for (size_t row = 0, count = harvest->row_count; row < count; row++) {
        Verdict verdict = verdict_on(harvest, column->when, counts, row);
        bool is_whole = harvest->stretch.places[harvest->records[row]].length >= end;
        bool is_true = verdict == VERDICT_TRUE;
        harvest->cells[row] = is_true ? harvest->starts[row] : NULL;
        harvest->flags[row] = (verdict == VERDICT_BROKEN) | (is_true & !is_whole);
    }
}

static bool has_one_offset(const Harvest *harvest, const Column *column) {
    return column->role == COLUMN_FIELD && !column->shape && !column->length &&
           harvest->stretch.character_starts.length == 0;
}

static void add_all(Reaping *self) {
    Harvest *harvest = self->harvest;
    size_t count = harvest->row_count;
    if (self->column->fixed_end <= harvest->stretch.plain_length) {
        add_all_in_place(self, harvest->starts, 0, count);
        return;
    }
    if (has_one_offset(harvest, self->column))
        find_cells(harvest, self->column);
    else
        memset(harvest->flags, true, count);
    for (size_t row = 0; row < count;) {
        const bool *flagged = memchr(harvest->flags + row, true, count - row);
        size_t end = flagged ? (size_t)(flagged - harvest->flags) : count;
        if (row < end)
            add_all_in_place(self, harvest->cells, row, end);
        for (row = end; row < count && harvest->flags[row]; row++)
            add_from_row(self, row);
    }
}

void harvest_column(Harvest *harvest, const Column *column, Batch *batch, size_t index,
                    bool lists_unreadable) {
    StandIn stand_in = {{overhear}, &column->field, &harvest->overheard};
    Column own = *column;
    own.field.listener = column->field.listener ? &stand_in.listener : NULL;
    Reaping reaping = {harvest, &own, batch, index, &batch->columns[index], lists_unreadable, NULL};
    if (vector_reserve(reaping.vector, harvest->row_count))
        add_all(&reaping);
}
