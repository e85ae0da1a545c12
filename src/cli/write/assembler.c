#include "src/cli/write/assembler.h"

#include <string.h>

#include "src/core/table/condition.h"

static bool ends_with_its_table(const Shape *shape) {
    const Repeat *first = shape->repeats.items[0];
    return shape->repeats.count == 1 && first->inner.count == 0 &&
           first->offset + first->stride * first->most == shape->size;
}

static bool study_layout(Assembler *self, const Layout *layout, Error *error) {
    self->is_moving = arena_array(&self->arena, layout->shapes.count, sizeof(bool), error);
    self->gaps = arena_array(&self->arena, layout->tables.count, sizeof(Gaps), error);
    if (!self->is_moving || !self->gaps)
        return false;
    for (size_t t = 0; t < layout->tables.count; t++) {
        const Table *table = layout->tables.items[t];
        if (!(self->gaps[t].is_missing =
                  arena_array(&self->arena, table->columns.count, sizeof(bool), error)))
            return false;
        for (size_t c = 0; c < table->columns.count; c++)
            if (table_column(table, c)->shape && !table_column(table, c)->hidden)
                self->is_moving[table_column(table, c)->shape->id] = true;
    }
    /* In the only record, even FILLER moves. */
    const Shape *only =
        layout->extents.count == 1 ? ((const Extent *)layout->extents.items[0])->shape : NULL;
    if (only && only->repeats.count && !ends_with_its_table(only))
        self->is_moving[only->id] = true;
    return list_limits(layout, &self->limits, &self->arena, error);
}

bool assembler_open(Assembler *assembler, const Dataset *dataset, const Table *table,
                    Error *error) {
    *assembler = (Assembler){.table = table};
    bool ok = records_open(&assembler->checker, dataset, error);
    assembler->checker.reader.path = "the new record";
    return ok && draft_open(&assembler->draft, dataset, error) &&
           study_layout(assembler, dataset->layout, error);
}

void assembler_close(Assembler *assembler) {
    if (assembler->checker.dataset)
        records_close(&assembler->checker);
    draft_close(&assembler->draft);
    buffer_free(&assembler->record);
    arena_free(&assembler->arena);
}

void assembler_observe(Assembler *assembler, Row *row) {
    const List *tables = &row->layout->tables;
    for (size_t t = 0; t < tables->count; t++) {
        const Table *table = tables->items[t];
        row_enter(row, &(Occurrence){table, {0}});
        for (size_t c = 0; !table->when && c < table->columns.count; c++) {
            const Column *column = table_column(table, c);
            if (!column->field.is_signed || column_is_excused(column) ||
                row_verdict(row, column->when) != VERDICT_TRUE)
                continue;
            size_t length;
            const uint8_t *bytes = row_bytes(row, column, &length);
            if (length == column->field.size)
                encoder_observe(&assembler->draft.encoder, &column->field, bytes);
        }
    }
}

/* The shape by which this record's items move, or NULL. */
static const Shape *shape_of(const Assembler *self, Row *row) {
    const Shape *largest = NULL;
    for (size_t i = 0; i < row->layout->extents.count; i++) {
        const Extent *extent = row->layout->extents.items[i];
        const Shape *shape = extent->shape;
        if (shape && self->is_moving[shape->id] && (!largest || shape->size > largest->size) &&
            row_verdict(row, extent->when) == VERDICT_TRUE)
            largest = shape;
    }
    return largest;
}

/* A NULL for a column that does not apply yet is kept, in case another value makes it apply. */
static size_t keep_changes(Assembler *self, Row *old, Assignments *given) {
    size_t kept = 0;
    size_t changed = 0;
    for (size_t i = 0; i < given->count; i++) {
        const Assignment *assignment = &given->items[i];
        bool holds = assignment_holds(assignment, old, &self->draft);
        changed += !holds;
        if (!holds || row_verdict(old, assignment->column->when) == VERDICT_FALSE)
            given->items[kept++] = *assignment;
    }
    given->count = kept;
    return changed;
}

static bool put_value(Draft *draft, const Assignment *assignment, Error *error) {
    if (!draft_encode(draft, assignment->column, &assignment->value, error))
        return false;
    draft_store(draft, assignment->column, MARK_GIVEN, MARK_GIVEN);
    return true;
}

static bool imply_occurrence(Draft *draft, const Occurrence *at, Error *error) {
    for (size_t i = 0; at && i < at->table->levels.count; i++) {
        const Level *level = at->table->levels.items[i];
        /* Its id is that of no condition of the layout, for which a Row has room. */
        Condition counted = {CONDITION_COUNT, draft->dataset->layout->condition_count,
                             .subject = level->count, .occurrence = at->indexes[i] + 1,
                             .most = level->most};
        row_enter(&draft->row, at);
        if (!imply_condition(draft, level->when, error) ||
            (level->count && !imply_condition(draft, &counted, error)))
            return false;
    }
    return true;
}

static bool make_room(Draft *draft, const Assignment *assignment, Error *error) {
    const Column *column = assignment->column;
    return imply_condition(draft, column->when, error) &&
           imply_indicator(draft, column->when, false, error) && imply_length(draft, column, error);
}

/* Whether it applies, or would but for its own null indicator. */
static bool may_apply(Row *row, const Condition *when) {
    if (when && when->kind == CONDITION_AND)
        return may_apply(row, when->left) && may_apply(row, when->right);
    return !when || when->is_null_if || row_verdict(row, when) == VERDICT_TRUE;
}

static bool put_blank(Draft *draft, const Assignment *assignment, Error *error) {
    const Column *column = assignment->column;
    bool is_null = assignment->value.kind == VALUE_NULL;
    Mark mark = draft_mark(draft, column);
    if (((column->hidden || column_is_area(column)) && mark != MARK_KEPT) ||
        (column->when && !may_apply(draft_row(draft), column->when)))
        return true;
    if (mark < MARK_IMPLIED && !imply_indicator(draft, column->when, is_null, error))
        return false;
    bool applies = !column->when || row_verdict(draft_row(draft), column->when) == VERDICT_TRUE;
    if (!applies && mark >= MARK_KEPT)
        return true;
    /* A binary field has no NULL, but it may be another's bytes, or a count that is left to us. */
    if (!draft_encode(draft, column, applies ? &assignment->value : NULL, error))
        return mark >= MARK_IMPLIED ||
               (mark != MARK_KEPT && column_governs(draft->dataset->layout, column));
    draft_store(draft, column, MARK_BLANK, MARK_BLANK);
    return imply_length(draft, column, error);
}

typedef bool AssignmentStep(Draft *draft, const Assignment *assignment, Error *error);

static bool apply(AssignmentStep *step, bool to_blanks, Draft *draft, Assignments given,
                  Error *error) {
    for (size_t i = 0; i < given.count; i++) {
        const Assignment *assignment = &given.items[i];
        if (value_is_blank(&assignment->value) != to_blanks)
            continue;
        row_enter(&draft->row, assignment->occurrence);
        if (!step(draft, assignment, error))
            return assignment_fail(assignment, error);
    }
    return true;
}

static bool fill_draft(Assembler *self, Assignments given, Error *error) {
    Draft *draft = &self->draft;
    bool ok = apply(put_value, false, draft, given, error) &&
              imply_condition(draft, self->table->when, error);
    for (size_t i = 0; ok && i < given.count; i++)
        if (i == 0 || given.items[i].occurrence != given.items[i - 1].occurrence)
            ok = imply_occurrence(draft, given.items[i].occurrence, error);
    return ok && apply(make_room, false, draft, given, error) &&
           apply(put_blank, true, draft, given, error) &&
           imply_initial_values(draft, self->gaps, error) &&
           check_limits(given, &self->limits, draft, error);
}

/* Bytes past the shape never move, and those that the counts no longer reach stay as they were. */
static void close_up(Draft *draft, const Shape *shape, const Row *old) {
    memset(draft->spare, draft->row.space, draft->size);
    if (old)
        memcpy(draft->spare, old->bytes, old->length);
    Expansion expansion = {.bytes = draft->bytes};
    shape_collapse(shape, &expansion, &draft->row.scratch, draft->spare);
    if (!expansion.is_broken)
        memcpy(draft->bytes, draft->spare, shape->size);
}

static size_t own_length(Row *row, size_t otherwise) {
    size_t length;
    return row_own_length(row, &length) ? length : otherwise;
}

/* A short record grows to hold its new values. */
static size_t reach_of(Row *row, Assignments given, size_t length) {
    for (size_t i = 0; length < row->length && i < given.count; i++) {
        size_t offset;
        size_t size;
        row_enter(row, given.items[i].occurrence);
        row_raw(row, given.items[i].column, &offset, &size);
        length = value_is_blank(&given.items[i].value) ? length : max_size(length, offset + size);
    }
    return length;
}

/* Under record_length=FIELD, the field follows the length unless it was given. */
static bool state_length(Draft *draft, bool is_new_length, size_t *length, Error *error) {
    const Column *column = draft->dataset->layout->length_column;
    int64_t addend = draft->dataset->settings.length_addend;
    Value value = scaled_value((int64_t)*length - addend, 0);
    if (draft_mark(draft, column) != MARK_GIVEN)
        return !is_new_length ||
               field_write(&draft->encoder, &column->field, &value, draft->bytes + column->offset,
                           BYTES_ARE_OLD, error) ||
               FAIL_AT(error, "%s", column->cobol_name);
    row_value(&draft->row, column, &value);
    bool is_count = count_of_value(&value, MAX_RECORD_SIZE, length);
    int64_t total = (int64_t)*length + addend;
    *length = (size_t)total;
    return (is_count && total > 0 && *length <= draft->size) ||
           FAIL(error, STATUS_REFUSED, "%s must give the record a length of 1 to %zu bytes",
                column->cobol_name, draft->size);
}

static size_t columns_in(const Draft *draft, Span stored) {
    size_t count = stored.length;
    for (size_t i = 0; draft->counts_characters && i < stored.length; i++)
        count -= (stored.bytes[i] & 0xC0) == 0x80;
    return count;
}

static size_t without_spaces(const Draft *draft, size_t length, size_t least) {
    while (length > least && draft->bytes[length - 1] == draft->row.space)
        length--;
    return max_size(length, least);
}

/* An old record keeps its length, and any padding, unless its counts give it another. */
static size_t changed_length(Draft *draft, Records *old, Assignments given, bool has_moved) {
    const Container *container = draft->dataset->framing.container;
    size_t own = own_length(&draft->row, own_length(&old->row, 0));
    size_t old_own = own_length(&old->row, own);
    /* Another type alone changes no length, unless nothing else tells it. */
    if (draft->dataset->layout->shapes.count == 0 && !container->is_measured)
        own = old_own;
    size_t kept = columns_in(draft, old->stored);
    if (own < old_own && (has_moved || !container->has_one_length))
        memset(draft->bytes + own, draft->row.space, old_own - own);
    if (own != old_own && kept <= old_own && !container->has_one_length)
        kept = 0;
    if (!container->drops_trailing_spaces)
        return own == old_own ? reach_of(&draft->row, given, kept) : max_size(kept, own);
    return without_spaces(draft, reach_of(&draft->row, given, own), kept);
}

/* The area that all types share may reach past this one's end, with only spaces there. */
static size_t new_length(Draft *draft, Assignments given) {
    const Dataset *dataset = draft->dataset;
    if (dataset->framing.container->has_one_length || dataset->settings.record_length)
        return dataset->framing.record_size;
    size_t own = own_length(&draft->row, dataset->framing.record_size);
    return without_spaces(draft, reach_of(&draft->row, given, own), own);
}

static bool cut_record(Assembler *self, Records *old, Assignments given, bool has_moved,
                       Error *error) {
    Draft *draft = &self->draft;
    const Dataset *dataset = draft->dataset;
    size_t most = dataset->framing.record_size;
    row_set_record(&draft->row, draft->bytes, draft->size);
    size_t length = old ? changed_length(draft, old, given, has_moved) : new_length(draft, given);
    if (dataset->layout->length_column &&
        !state_length(draft, !old || length != old->stored.length, &length, error))
        return false;
    buffer_truncate(&self->record, 0);
    draft_spell(draft, draft->bytes, min_size(length, most), &self->record);
    size_t reach = old ? min_size(length, columns_in(draft, old->stored)) : 0;
    size_t surplus = reach - min_size(reach, most);
    if (surplus)
        buffer_add(&self->record, old->stored.bytes + old->stored.length - surplus, surplus);
    return buffer_ok(&self->record, error);
}

/* An old line is changed as it was read. Where it shows nothing, Unicode suggests characters. */
static bool counts_characters(const Dataset *dataset, const Records *old) {
    if (!dataset->framing.container->drops_trailing_spaces || dataset->framing.binary_end ||
        !code_page_is_utf8(dataset->code_page))
        return false;
    if (!old)
        return dataset->text_columns == COLUMNS_OF_CHARACTERS;
    const Value line = text_value((const char *)old->stored.bytes, old->stored.length);
    if (value_is_foreign(&line))
        return old->row.character_starts != NULL;
    return old->columns ? old->columns == COLUMNS_OF_CHARACTERS : old->reader.is_unicode;
}

/* An old record whose counts are bad is changed in place. */
static const Shape *start_draft(Assembler *self, Records *old) {
    Draft *draft = &self->draft;
    size_t length;
    const Shape *shape =
        old && row_own_length(&old->row, &length) ? shape_of(self, &old->row) : NULL;
    draft->counts_characters = counts_characters(draft->dataset, old);
    if (old)
        draft_start_from(draft, &old->row, shape);
    else
        draft_start_blank(draft);
    return shape;
}

bool assemble(Assembler *assembler, Records *old, Assignments given, Span *record, Error *error) {
    Draft *draft = &assembler->draft;
    assembler->changed = old ? keep_changes(assembler, &old->row, &given) : given.count;
    if (old && assembler->changed == 0) {
        *record = old->stored;
        return true;
    }
    bool is_in_place = !start_draft(assembler, old) && old && shape_of(assembler, &old->row);
    if (!fill_draft(assembler, given, error))
        return false;
    const Shape *shape = is_in_place ? NULL : shape_of(assembler, draft_row(draft));
    if (shape && draft->counts_characters)
        return FAIL(error, STATUS_REFUSED,
                    "lines whose columns count characters cannot be written where a count moves "
                    "later items; set text_columns=bytes");
    if (shape)
        close_up(draft, shape, old ? &old->row : NULL);
    if (!cut_record(assembler, old, given, shape != NULL, error))
        return false;
    *record = span_of(&assembler->record);
    Records *checker = &assembler->checker;
    checker->columns = draft->counts_characters ? COLUMNS_OF_CHARACTERS : COLUMNS_OF_BYTES;
    if (!records_show(checker, *record, error) ||
        !check_assignments(given, &checker->row, draft, error))
        return false;
    return old || row_verdict(&checker->row, assembler->table->when) == VERDICT_TRUE ||
           FAIL(error, STATUS_REFUSED,
                "its values do not meet the WHEN of the table %s; give the field that tells the "
                "record's type",
                assembler->table->name);
}
