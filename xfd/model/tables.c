#include "xfd/model/tables.h"

#include <stdlib.h>

#include "xfd/model/dates.h"
#include "xfd/model/names.h"
#include "xfd/model/placement.h"

typedef struct {
    Layout *layout;
    const Settings *settings;
    Table *table;
    NameSet names;
    Error *error;
} Builder;

static const char *describe_picture(Arena *arena, const Item *item, Error *error) {
    const Item *owner = usage_owner(item);
    if (item_is_group(item))
        return "group";
    if (!owner || owner->usage == USAGE_DISPLAY)
        return arena_string(arena, item->picture_text, error);
    if (!item->picture_text)
        return arena_string(arena, owner->usage_text, error);
    return arena_printf(arena, error, "%s %s", item->picture_text, owner->usage_text);
}

static bool add_column(Builder *builder, const Item *item, const Field *field, bool hidden) {
    Arena *arena = &builder->layout->arena;
    Error *error = builder->error;
    Column *column = arena_alloc(arena, sizeof *column, error);
    if (!column)
        return false;
    *column = (Column){.name = claim_name(&builder->names, arena, item, error),
                       .cobol_name = arena_string(arena, item_label(item), error),
                       .picture = describe_picture(arena, item, error),
                       .offset = item->offset,
                       .field = *field,
                       .hidden = hidden};
    if (!column->name || !column->cobol_name || !column->picture)
        return false;
    column->type = field_type(&column->field);
    return list_add(&builder->table->columns, arena, column, error);
}

static bool add_columns(Builder *builder, const Item *item, bool hidden) {
    const Directives *directives = &item->directives;
    hidden |= item->parent && item->redefines;
    Field field = item->field;
    if (!apply_dates(builder->layout, builder->settings, item, &field, builder->error))
        return false;
    /* A group with a DATE FORMAT is a column, and so are the items under it. */
    bool is_whole = !item_is_group(item) || directives->use_group;
    if ((is_whole || field_is_date(&field)) && (item->name || directives->name) &&
        !add_column(builder, item, &field, hidden))
        return false;
    for (size_t i = 0; !is_whole && i < item->children.count; i++)
        if (!add_columns(builder, item->children.items[i], hidden))
            return false;
    return true;
}

static const Item *largest_record(const List *records) {
    const Item *largest = records->items[0];
    for (size_t i = 1; i < records->count; i++) {
        const Item *record = records->items[i];
        if (record->size > largest->size)
            largest = record;
    }
    return largest;
}

static bool build_base_table(Builder *builder, const Description *description) {
    Layout *layout = builder->layout;
    const Item *largest = largest_record(&description->records);
    layout->record_size = largest->size;
    Table *table = builder->table = arena_alloc(&layout->arena, sizeof *table, builder->error);
    if (!table || !list_add(&layout->tables, &layout->arena, table, builder->error))
        return false;
    const char *file = description->file_name ? description->file_name : builder->settings->data;
    table->name = table_name_from_path(&layout->arena, file, builder->error);
    for (size_t i = 0; table->name && i < description->records.count; i++) {
        const Item *record = description->records.items[i];
        if (!add_columns(builder, record, record != largest))
            return false;
    }
    return table->name != NULL;
}

/* Compilers that allow this disagree on what it means for the items that follow. */
static bool warn_of_overlong_redefines(Layout *layout, const Description *description,
                                       Error *error) {
    for (size_t i = 0; i < description->items.count; i++) {
        const Item *item = description->items.items[i];
        if (item->parent && item->redefines && item->size > item->redefines->size &&
            !place_warn(
                item->place, &layout->warnings, &layout->arena, error,
                "%s has %zu bytes but redefines %zu; later items start after the longer of the two",
                item_label(item), item->size, item->redefines->size))
            return false;
    }
    return true;
}

static bool copy_strings(List *to, Arena *arena, const List *from, Error *error) {
    for (size_t i = 0; i < from->count; i++) {
        const char *copy = arena_string(arena, from->items[i], error);
        if (!copy || !list_add(to, arena, copy, error))
            return false;
    }
    return true;
}

Layout *build_layout(Description *description, const Settings *settings, const Dialect *dialect,
                     Error *error) {
    Layout *layout = calloc(1, sizeof *layout);
    if (!have_memory(layout != NULL, error))
        return NULL;
    layout->dialect = dialect;
    Builder builder = {.layout = layout, .settings = settings, .error = error};
    const char *style = description->date_style ? description->date_style : "S-";
    layout->date_style = arena_string(&layout->arena, style, error);
    if (layout->date_style && place_items(description, settings, dialect, error) &&
        build_base_table(&builder, description) &&
        copy_strings(&layout->paths, &layout->arena, &description->paths, error) &&
        copy_strings(&layout->warnings, &layout->arena, &description->warnings, error) &&
        warn_of_overlong_redefines(layout, description, error))
        return layout;
    layout_free(layout);
    return NULL;
}
