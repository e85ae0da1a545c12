#include "src/core/suggest/field_sample.h"

#include <string.h>

#include "src/core/base/ascii.h"
#include "src/core/base/random.h"
#include "src/core/scan/scan.h"

enum {
    SHORTEST = 4,
    MOST_EACH = 1500,
    FEWEST_EACH = 50,
    MOST_IN_ALL = 200000,
    MOST_READS = 20000000
};

static const Entry *entry_at(const Layout *layout, size_t index) {
    return layout->entries.items[index];
}

/* A group can be read as one date if it is all characters, with no date or table inside it. Gives
 * its first part that has a column. */
static const Entry *first_part(const Layout *layout, size_t index) {
    const Entry *group = entry_at(layout, index);
    const Entry *first = NULL;
    for (size_t i = index + 1;
         i < layout->entries.count && entry_at(layout, i)->level > group->level; i++) {
        const Entry *part = entry_at(layout, i);
        bool counts =
            part->column && part->level != RENAMES_LEVEL && (group->is_hidden || !part->is_hidden);
        const Field *field = counts ? &part->column->field : NULL;
        if (part->occurs ||
            (field && (!field_is_display(field) || field_is_date(field) ||
                       field->size == group->size || field->is_signed || field->scale)))
            return NULL;
        first = field && !first ? part : first;
    }
    return first;
}

static bool make_candidate(const Dataset *dataset, size_t index, FieldSample *candidate) {
    const Entry *entry = entry_at(dataset->layout, index);
    const Entry *model = entry->column || entry->size >= SAMPLE_TEXT_SIZE
                             ? entry
                             : first_part(dataset->layout, index);
    if (!model || !model->column || entry->level == RENAMES_LEVEL ||
        strcmp(entry->name, "FILLER") == 0)
        return false;
    *candidate = (FieldSample){.layout = dataset->layout,
                               .index = index,
                               .entry = entry,
                               .table = model->table,
                               .column = *model->column,
                               .is_group = model != entry};
    Column *column = &candidate->column;
    if (candidate->is_group) {
        column->offset -= model->offset - entry->offset;
        column->field = (Field){.storage = STORAGE_TEXT, .size = entry->size};
        field_bind(&column->field, model->column->field.code_page);
        column->fixed_end = SIZE_MAX;
        column->type = field_type(&column->field);
    }
    SqlType type = column->type;
    candidate->is_number = type.kind != TYPE_TEXT;
    bool could_hold = type.kind == TYPE_TEXT
                          ? column->field.storage == STORAGE_TEXT
                          : type.kind == TYPE_INTEGER || type.kind == TYPE_DECIMAL;
    return could_hold && !field_is_date(&column->field) && column->field.scale == 0 &&
           type.precision >= SHORTEST && type.precision < SAMPLE_TEXT_SIZE;
}

/* False for a value that says nothing. One that no date could be becomes "?". */
static bool spell(const Value *value, SampleText out) {
    char digits[DECIMAL_TEXT_SIZE];
    const char *text = "?";
    size_t length = 1;
    if (value->kind == VALUE_TEXT) {
        text = value->text.bytes;
        length = value->text.length;
    } else if (value->kind == VALUE_SCALED || value->kind == VALUE_WIDE) {
        Decimal number = value_decimal(value);
        length = decimal_text(&number, digits);
        text = digits;
    }
    length = min_size(length, SAMPLE_TEXT_SIZE - 1);
    memcpy(out, text, length);
    out[length] = '\0';
    return value->kind != VALUE_NULL && strspn(out, "0 ") < length;
}

/* Reservoir sampling: each value has the same chance to be kept. */
static void draw(FieldSample *sample, Scan *scan, uint64_t *random) {
    Value value;
    SampleText spelling;
    scan_value(scan, &sample->column, &value);
    if (value.kind == VALUE_INVALID && sample->column.hidden) {
        sample->misfits++;
        return;
    }
    if (!spell(&value, spelling))
        return;
    uint64_t place = sample->seen < sample->capacity ? sample->count++
                                                     : next_random(random) % (sample->seen + 1);
    sample->seen++;
    if (place < sample->capacity)
        memcpy(sample->values[place], spelling, strlen(spelling) + 1);
}

/* A file that breaks off further on is for `check` to report; what came before it still counts. */
static bool draw_from_table(const Dataset *dataset, const Table *table, const List *own,
                            size_t most_records, Error *error) {
    Scan *scan = scan_open(dataset, table, error);
    uint64_t random = 1;
    Step step = scan ? STEP_ROW : STEP_FAILED;
    for (size_t n = 0; scan && n < most_records && (step = scan_next(scan, error)) == STEP_ROW; n++)
        for (size_t i = 0; i < own->count; i++)
            draw(own->items[i], scan, &random);
    scan_close(scan);
    return step != STEP_FAILED || error->status == STATUS_BAD_FILE;
}

static bool gather_table(const Dataset *dataset, const Table *table, const List *all,
                         size_t most_records, Arena *arena, Error *error) {
    List own = {0};
    for (size_t i = 0; i < all->count; i++) {
        FieldSample *sample = all->items[i];
        if (sample->table != table)
            continue;
        sample->capacity = min_size(MOST_EACH, max_size(MOST_IN_ALL / all->count, FEWEST_EACH));
        sample->values = arena_array(arena, sample->capacity, sizeof(SampleText), error);
        if (!sample->values || !list_add(&own, arena, sample, error))
            return false;
    }
    return own.count == 0 ||
           draw_from_table(dataset, table, &own, min_size(most_records, MOST_READS / all->count),
                           error);
}

bool sample_fields(const Dataset *dataset, size_t most_records, Arena *arena, List *all,
                   Error *error) {
    const Layout *layout = dataset->layout;
    for (size_t i = 0; i < layout->entries.count; i++) {
        FieldSample candidate;
        if (!make_candidate(dataset, i, &candidate))
            continue;
        const FieldSample *copy = arena_copy(arena, &candidate, sizeof candidate, error);
        if (!copy || !list_add(all, arena, copy, error))
            return false;
    }
    for (size_t i = 0; i < layout->tables.count; i++)
        if (!gather_table(dataset, layout->tables.items[i], all, most_records, arena, error))
            return false;
    return true;
}

const char *sample_reference(const FieldSample *sample, Arena *arena, Error *error) {
    const Layout *layout = sample->layout;
    const char *reference = sample->entry->name;
    size_t namesakes = 0;
    for (size_t i = 0; i < layout->entries.count; i++)
        namesakes += same_word(entry_at(layout, i)->name, reference);
    int level = sample->entry->level;
    for (size_t i = sample->index; namesakes > 1 && reference && i-- > 0;) {
        const Entry *group = entry_at(layout, i);
        if (group->level < level && strcmp(group->name, "FILLER") != 0)
            reference = arena_printf(arena, error, "%s OF %s", reference, group->name);
        level = group->level < level ? group->level : level;
    }
    return reference;
}
