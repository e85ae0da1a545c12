/* One column of a stretch. Its quick loop takes as many values as it can, and hands each of the
 * others to the general reader. */
#include <string.h>

#include "src/core/field/column_loop.h"
#include "src/core/scan/decoding.h"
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
} Recorder;

static bool overhear(FieldListener *listener, const Field *field, const uint8_t *bytes,
                     const Value *value) {
    (void)value;
    Recorder *self = (Recorder *)listener;
    buffer_add(self->overheard, &(Overheard){self->field, field->size}, sizeof(Overheard));
    buffer_add(self->overheard, bytes, field->size);
    return true;
}

void decoding_tell_listeners(Decoding *decoding) {
    const uint8_t *kept = (const uint8_t *)decoding->overheard.bytes;
    Overheard next;
    for (size_t at = 0; at < decoding->overheard.length; at += sizeof next + next.size) {
        memcpy(&next, kept + at, sizeof next);
        Field field = *next.field;
        field.size = next.size;
        Value value;
        field_read(&field, kept + at + sizeof next, &decoding->row.scratch, &value);
    }
}

/* ---- One value ---- */

typedef struct {
    Decoding *decoding;
    const Column *column;
    size_t index;
    Vector *vector;
    bool lists_unreadable;
    const uint8_t *null_bytes; /* the latest that were no value, as many others will be */
} ColumnWork;

static RecordOrigin show(Decoding *decoding, size_t row) {
    return stretch_show(&decoding->stretch, decoding->records[row], &decoding->row);
}

static const char *path_of(const Decoding *decoding, RecordOrigin origin) {
    return decoding->plan->dataset->files.items[origin.file];
}

static inline void add_value(ColumnWork *self, size_t row, const Value *value) {
    if (value->kind == VALUE_MOMENT && self->vector->type.kind == TYPE_TEXT) {
        char iso[MOMENT_TEXT_SIZE];
        Value text = text_value(iso, moment_text(&value->moment, iso));
        vector_append(self->vector, &text);
        return;
    }
    vector_append(self->vector, value);
    if (value->kind == VALUE_INVALID && self->lists_unreadable)
        buffer_add(&self->decoding->faults,
                   &(Fault){(uint32_t)row, (uint32_t)self->index, value->reason}, sizeof(Fault));
}

/* Of a field that lies whole at its own offset in `record`, unless that is NULL. */
static inline void add_in_place(ColumnWork *self, size_t row, const uint8_t *record) {
    const Field *field = &self->column->field;
    const uint8_t *bytes = record ? record + self->column->offset : NULL;
    const uint8_t *null_bytes = self->null_bytes;
    Value value;
    value.kind = VALUE_NULL;
    if (bytes &&
        !(null_bytes && *bytes == *null_bytes && memcmp(bytes, null_bytes, field->size) == 0)) {
        field_read(field, bytes, &self->decoding->row.scratch, &value);
        self->null_bytes = value.kind == VALUE_NULL ? bytes : null_bytes;
    }
    add_value(self, row, &value);
}

static void add_from_row(ColumnWork *self, size_t row) {
    RecordOrigin origin = show(self->decoding, row);
    Value value;
    if (self->column->role == COLUMN_FIELD)
        row_value(&self->decoding->row, self->column, &value);
    else
        value = pseudo_value(self->column, origin.number, origin.stored,
                             path_of(self->decoding, origin));
    add_value(self, row, &value);
}

/* ---- Many ---- */

static void add_all_in_place(ColumnWork *self, const uint8_t *const *records, size_t row,
                             size_t end) {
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
static const Vector *counts_for(Decoding *decoding, const Condition *when) {
    if (!when || when->kind != CONDITION_COUNT || !column_is_fixed(when->subject) ||
        when->subject->counts || when->subject->type.kind != TYPE_INTEGER)
        return NULL;
    size_t index = decoding->tested.column_count - 1;
    Vector *counts = &decoding->tested.columns[index];
    if (decoding->counted != when->subject) {
        vector_truncate(counts, 0);
        decoding_column(decoding, when->subject, &decoding->tested, index, false);
        decoding->counted = when->subject;
    }
    return counts->layout == VECTOR_INT64 && !counts->failed ? counts : NULL;
}

static inline Verdict verdict_on(Decoding *decoding, const Condition *when, const Vector *counts,
                                 size_t row) {
    if (!when)
        return VERDICT_TRUE;
    if (counts && !vector_is_null(counts, row) && (uint64_t)counts->integers[row] <= when->most)
        return (uint64_t)counts->integers[row] >= when->occurrence ? VERDICT_TRUE : VERDICT_FALSE;
    show(decoding, row);
    return row_verdict(&decoding->row, when);
}

/* Sets `cells`, and flags the rows in which the column is neither in place nor plainly NULL. */
static void find_cells(Decoding *decoding, const Column *column) {
    const Vector *counts = counts_for(decoding, column->when);
    size_t end = column->offset + column->field.size;
    for (size_t row = 0, count = decoding->row_count; row < count; row++) {
        Verdict verdict = verdict_on(decoding, column->when, counts, row);
        bool is_whole = decoding->stretch.places[decoding->records[row]].length >= end;
        bool is_true = verdict == VERDICT_TRUE;
        decoding->cells[row] = is_true ? decoding->starts[row] : NULL;
        decoding->flags[row] = (verdict == VERDICT_BROKEN) | (is_true & !is_whole);
    }
}

static bool has_one_offset(const Decoding *decoding, const Column *column) {
    return column->role == COLUMN_FIELD && !column->shape && !column->length &&
           decoding->stretch.character_starts.length == 0;
}

static void add_rowids(const Decoding *decoding, Vector *vector) {
    int64_t *rowids = vector->integers + vector->count;
    for (size_t row = 0, count = decoding->row_count; row < count; row++)
        rowids[row] = decoding->stretch.first_number + decoding->records[row];
    vector->count += decoding->row_count;
}

static void add_all(ColumnWork *self) {
    Decoding *decoding = self->decoding;
    size_t count = decoding->row_count;
    if (self->column->fixed_end <= decoding->stretch.plain_length) {
        add_all_in_place(self, decoding->starts, 0, count);
        return;
    }
    if (self->column->role == COLUMN_ROWID && stretch_is_cut(&decoding->stretch)) {
        add_rowids(decoding, self->vector);
        return;
    }
    if (has_one_offset(decoding, self->column))
        find_cells(decoding, self->column);
    else
        memset(decoding->flags, true, count);
    for (size_t row = 0; row < count;) {
        const bool *flagged = memchr(decoding->flags + row, true, count - row);
        size_t end = flagged ? (size_t)(flagged - decoding->flags) : count;
        if (row < end)
            add_all_in_place(self, decoding->cells, row, end);
        for (row = end; row < count && decoding->flags[row]; row++)
            add_from_row(self, row);
    }
}

void decoding_column(Decoding *decoding, const Column *column, Batch *batch, size_t index,
                     bool lists_unreadable) {
    Recorder recorder = {{overhear}, &column->field, &decoding->overheard};
    Column own = *column;
    own.field.listener = column->field.listener ? &recorder.listener : NULL;
    ColumnWork work = {decoding, &own, index, &batch->columns[index], lists_unreadable, NULL};
    if (vector_reserve(work.vector, decoding->row_count))
        add_all(&work);
}
