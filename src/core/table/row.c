#include "src/core/table/row.h"

#include <stdlib.h>
#include <string.h>

#include "src/core/table/type_field.h"

typedef struct KeptVerdict {
    uint64_t stamp;
    Verdict verdict;
} KeptVerdict;

typedef struct KeptHash {
    uint64_t stamp, hash;
} KeptHash;

typedef struct KeptExpansion {
    uint64_t stamp;
    Expansion expansion;
} KeptExpansion;

static bool open_expansions(Row *row, Error *error) {
    const List *shapes = &row->layout->shapes;
    for (size_t i = 0; i < shapes->count; i++) {
        const Shape *shape = shapes->items[i];
        row->expansions[i].expansion.bytes = malloc(shape->size);
        if (!have_memory(row->expansions[i].expansion.bytes != NULL, error))
            return false;
    }
    return true;
}

bool row_open(Row *row, const Layout *layout, const CodePage *code_page, Error *error) {
    *row = (Row){.layout = layout,
                 .space = code_page_byte(code_page, ' '),
                 .verdicts = calloc(layout->condition_count + 1, sizeof *row->verdicts),
                 .hashes = calloc(layout->type_fields.count + 1, sizeof *row->hashes),
                 .expansions = calloc(layout->shapes.count + 1, sizeof *row->expansions)};
    /* Room for every column of the layout, so that reading one of those cannot fail. */
    return have_memory(row->verdicts && row->hashes && row->expansions &&
                           scratch_reserve(&row->scratch, layout->scratch_size),
                       error) &&
           open_expansions(row, error);
}

void row_close(Row *row) {
    for (size_t i = 0; row->expansions && i < row->layout->shapes.count; i++)
        free(row->expansions[i].expansion.bytes);
    free(row->expansions);
    free(row->hashes);
    free(row->verdicts);
    scratch_free(&row->scratch);
}

void row_set_longest_form(Row *row, const uint8_t *bytes, size_t length) {
    row_set_record(row, bytes, length);
    for (size_t i = 0; i < row->layout->shapes.count; i++) {
        KeptExpansion *kept = &row->expansions[i];
        size_t size = min_size(length, ((const Shape *)row->layout->shapes.items[i])->size);
        kept->expansion = (Expansion){memcpy(kept->expansion.bytes, bytes, size), .length = size};
        kept->stamp = row->record_stamp;
    }
}

void row_set_occurrence(Row *row, size_t depth, const Level *level, size_t index) {
    row->shifts[depth + 1] = row->shifts[depth] + index * level->stride;
    row->stamp++;
}

static Expansion *expansion_of(Row *row, const Shape *shape) {
    KeptExpansion *kept = &row->expansions[shape->id];
    if (kept->stamp != row->record_stamp)
        shape_expand(shape, row->bytes, row->length, row->space, &row->scratch, &kept->expansion);
    kept->stamp = row->record_stamp;
    return &kept->expansion;
}

static void set_bad_count(Value *value) {
    value_set_invalid(value, "a DEPENDING ON count is unreadable or too large");
}

static void read_line_text(Row *row, const Column *column, Value *value) {
    Field field = column->field;
    size_t offset;
    const uint8_t *bytes = row_raw(row, column, &offset, &field.size);
    field_read(&field, bytes, &row->scratch, value);
}

static void set_misplaced(const Expansion *expansion, Value *value) {
    if (expansion->is_broken_by_text)
        value_set_invalid(value, "a VARCHAR before it has an impossible length");
    else
        set_bad_count(value);
}

/* As much of the room for a column as the record has. */
static const uint8_t *room_of(Row *row, const Column *column, size_t *length) {
    const Expansion *expansion = column->shape ? expansion_of(row, column->shape) : NULL;
    size_t total = expansion ? expansion->length : row->length;
    size_t start = min_size(column->offset + row->shifts[column->depth], total);
    *length = min_size(column->field.size, total - start);
    return (expansion ? expansion->bytes : row->bytes) + start;
}

static bool counts_characters(const Row *row, const Column *column) {
    return row->character_starts && column->field.storage == STORAGE_TEXT &&
           column->type.kind == TYPE_TEXT;
}

static void read_varchar(Row *row, const Column *column, Value *value);

/* What is stored, whatever the column's condition. */
static void read_stored(Row *row, const Column *column, Value *value) {
    size_t offset = column->offset + row->shifts[column->depth];
    const Expansion *expansion = column->shape ? expansion_of(row, column->shape) : NULL;
    if (column->length)
        read_varchar(row, column, value);
    else if (expansion && expansion->is_broken && offset + column->field.size > expansion->length)
        set_misplaced(expansion, value);
    else if (counts_characters(row, column))
        read_line_text(row, column, value);
    else if (!expansion)
        field_read_at(&column->field, row->bytes, row->length, offset, &row->scratch, value);
    else
        field_read_at(&column->field, expansion->bytes, expansion->length, offset, &row->scratch,
                      value);
}

/* Narrows `*size`, the room that a VARCHAR's text has, to what its `length` says is in use. */
static bool cut_to_length(const Column *column, const Value *length, size_t *size) {
    size_t characters;
    if (!count_of_value(length, *size / column->character_size, &characters))
        return false;
    *size = characters * column->character_size;
    return true;
}

static bool is_all_spaces(Row *row, const Column *column) {
    size_t length;
    const uint8_t *bytes = room_of(row, column, &length);
    while (length > 0 && bytes[length - 1] == row->space)
        length--;
    return length == 0;
}

/* A date or a number must have its field's whole size, so it is read as if spaces followed. */
static void read_part(Row *row, const Column *column, const uint8_t *bytes, size_t size,
                      Value *value) {
    Field field = column->field;
    size_t reserved = field_scratch_size(&field);
    if (column->type.kind == TYPE_TEXT || column->type.kind == TYPE_BLOB) {
        field.size = size;
    } else if (scratch_reserve(&row->scratch, reserved + field.size)) {
        uint8_t *padded = (uint8_t *)row->scratch.bytes + reserved;
        memset(padded, code_page_byte(field.code_page, ' '), field.size);
        bytes = memcpy(padded, bytes, size);
    } else {
        value_set_invalid(value, "memory ran out");
        return;
    }
    field_read(&field, bytes, &row->scratch, value);
}

static void read_varchar(Row *row, const Column *column, Value *value) {
    read_stored(row, column->length, value);
    if (value->kind == VALUE_NULL || value->kind == VALUE_INVALID)
        return;
    size_t size;
    const uint8_t *bytes = room_of(row, column, &size);
    bool is_possible = cut_to_length(column, value, &size);
    if (is_possible && counts_characters(row, column))
        read_line_text(row, column, value);
    else if (is_possible)
        read_part(row, column, bytes, size, value);
    else if (is_all_spaces(row, column->length) && is_all_spaces(row, column))
        value->kind = VALUE_NULL;
    else
        value_set_invalid(value, "its length is negative, or more than there is room for");
}

const uint8_t *row_bytes(Row *row, const Column *column, size_t *length) {
    const uint8_t *bytes = room_of(row, column, length);
    if (column->length) {
        /* A binary number needs no scratch space, so text that the caller holds stays good. */
        Value stated;
        read_stored(row, column->length, &stated);
        cut_to_length(column, &stated, length);
    }
    return bytes;
}

static bool read_count(Row *row, const Column *column, size_t most, size_t *count) {
    Value value;
    read_stored(row, column, &value);
    size_t length = 0;
    const uint8_t *bytes = column->counts ? row_bytes(row, column, &length) : NULL;
    return count_of_column(column, &value, bytes, length, most, count);
}

static Verdict judge_subject(Row *row, const Condition *condition) {
    size_t number;
    if (condition->kind == CONDITION_COUNT) {
        if (!read_count(row, condition->subject, condition->most, &number))
            return VERDICT_BROKEN;
        return number >= condition->occurrence ? VERDICT_TRUE : VERDICT_FALSE;
    }
    Value value;
    read_stored(row, condition->subject, &value);
    const uint8_t *bytes = row_bytes(row, condition->subject, &number);
    int order =
        literal_order(&condition->literal, &condition->subject->field, &value, bytes, number);
    return condition->orders & order ? VERDICT_TRUE : VERDICT_FALSE;
}

static Verdict judge(Row *row, const Condition *condition) {
    if (condition->subject)
        return judge_subject(row, condition);
    if (condition->kind == CONDITION_NOT)
        return row_verdict(row, condition->left) == VERDICT_FALSE ? VERDICT_TRUE : VERDICT_FALSE;
    if (condition->kind == CONDITION_ALWAYS)
        return VERDICT_TRUE;
    /* A loop, since a chain of alternatives can be longer than the stack is deep. */
    ConditionKind kind = condition->kind;
    Verdict undecided = kind == CONDITION_OR ? VERDICT_FALSE : VERDICT_TRUE;
    for (; condition->kind == kind; condition = condition->right) {
        Verdict left = row_verdict(row, condition->left);
        if (left != undecided)
            return left;
    }
    return row_verdict(row, condition);
}

/* Whether it is known to be false without judging it. */
static bool is_ruled_out(const Row *row, const Condition *condition) {
    if (!condition->type_field)
        return false;
    const KeptHash *kept = &row->hashes[condition->type_field->id];
    return kept->stamp == row->stamp && kept->hash != condition->hash;
}

static void hash_type_field(Row *row, const TypeField *field) {
    KeptHash *kept = &row->hashes[field->id];
    if (kept->stamp == row->stamp)
        return;
    Value value;
    size_t length;
    read_stored(row, field->subject, &value);
    const uint8_t *bytes = row_bytes(row, field->subject, &length);
    *kept = (KeptHash){row->stamp, type_field_hash(field, &value, bytes, length)};
}

/* Kept out of line, so that a verdict which is known costs only a few instructions. */
static __attribute__((noinline)) Verdict judge_and_keep(Row *row, const Condition *condition) {
    if (type_field_is_hashed(condition->type_field))
        hash_type_field(row, condition->type_field);
    Verdict verdict = is_ruled_out(row, condition) ? VERDICT_FALSE : judge(row, condition);
    row->verdicts[condition->id] = (KeptVerdict){row->stamp, verdict};
    return verdict;
}

Verdict row_verdict(Row *row, const Condition *condition) {
    if (!condition)
        return VERDICT_TRUE;
    if (is_ruled_out(row, condition))
        return VERDICT_FALSE;
    const KeptVerdict *kept = &row->verdicts[condition->id];
    return kept->stamp == row->stamp ? kept->verdict : judge_and_keep(row, condition);
}

void row_assume(Row *row, const Condition *condition) {
    if (condition)
        row->verdicts[condition->id] = (KeptVerdict){row->stamp, VERDICT_TRUE};
}

bool row_count(Row *row, const Level *level, size_t *count) {
    Verdict verdict = row_verdict(row, level->when);
    *count = verdict == VERDICT_TRUE ? level->most : 0;
    if (verdict != VERDICT_TRUE || !level->count)
        return verdict != VERDICT_BROKEN;
    return read_count(row, level->count, level->most, count);
}

void row_value(Row *row, const Column *column, Value *value) {
    Verdict verdict = row_verdict(row, column->when);
    if (verdict == VERDICT_TRUE)
        read_stored(row, column, value);
    else if (verdict == VERDICT_FALSE)
        value->kind = VALUE_NULL;
    else
        set_bad_count(value);
}

/* Where an offset of the longest form lies in the record. */
static size_t origin_of(Row *row, const Shape *shape, size_t offset) {
    if (!shape)
        return offset;
    KeptExpansion *kept = &row->expansions[shape->id];
    kept->expansion.probe = offset;
    kept->stamp = 0;
    return expansion_of(row, shape)->probe_origin;
}

const uint8_t *row_raw(Row *row, const Column *column, size_t *offset, size_t *length) {
    *offset = origin_of(row, column->shape, column->offset + row->shifts[column->depth]);
    const uint8_t *bytes = row_bytes(row, column, length);
    if (!row->character_starts)
        return bytes;
    size_t start = row->character_starts[min_size(*offset, row->length)];
    *length = row->character_starts[min_size(*offset + *length, row->length)] - start;
    return row->line_bytes + start;
}

bool row_own_length(Row *row, size_t *length) {
    const List *extents = &row->layout->extents;
    size_t fallback = 0;
    bool is_chosen = false;
    bool needs_choice = false;
    *length = 0;
    for (size_t i = 0; i < extents->count; i++) {
        const Extent *extent = extents->items[i];
        needs_choice |= extent->has_rival;
        if (row_verdict(row, extent->when) != VERDICT_TRUE)
            continue;
        size_t end = origin_of(row, extent->shape, extent->end);
        bool is_broken = extent->shape && expansion_of(row, extent->shape)->is_broken;
        size_t *furthest = extent->is_fallback ? &fallback : length;
        *furthest = is_broken ? SIZE_MAX : max_size(*furthest, end);
        is_chosen |= extent->is_alternative;
    }
    if (!is_chosen)
        *length = max_size(*length, fallback);
    return *length != SIZE_MAX && (is_chosen || fallback || !needs_choice);
}
