#include "xfd/model/build.h"

#include <stdlib.h>

#include "src/core/base/ascii.h"
#include "xfd/model/overlays.h"
#include "xfd/model/placement.h"
#include "xfd/model/tables.h"

/* Keeps NULL as NULL. */
static bool copy_string(Builder *builder, const char *string, const char **copy) {
    *copy = string ? arena_string(&builder->layout->arena, string, builder->error) : NULL;
    return !string || *copy;
}

static bool copy_strings(Builder *builder, const List *strings, List *copies) {
    for (size_t i = 0; i < strings->count; i++) {
        const char *copy;
        if (!copy_string(builder, strings->items[i], &copy) ||
            !list_add(copies, &builder->layout->arena, copy, builder->error))
            return false;
    }
    return true;
}

static size_t occurs_span_of(const Item *item) {
    size_t occurs_span = 0;
    for (; item; item = item->parent)
        occurs_span += item_extent(item) - item->size;
    return occurs_span;
}

static bool add_value(Builder *builder, const char *name, const When *when, Entry *entry) {
    if (!when || when->kind != WHEN_EQUAL || when->quote == 'X' ||
        (!when->quote && ascii_is_letter(*when->value)))
        return true;
    Arena *arena = &builder->layout->arena;
    StatedValue *stated = arena_alloc(arena, sizeof *stated, builder->error);
    return stated && copy_string(builder, name, &stated->name) &&
           copy_string(builder, when->value, &stated->value) &&
           list_add(&entry->values, arena, stated, builder->error);
}

static bool add_values(Builder *builder, const Item *item, Entry *entry) {
    bool ok = add_value(builder, NULL, item->value, entry);
    for (size_t n = 0; ok && n < item->condition_names.count; n++) {
        const ConditionName *name = item->condition_names.items[n];
        for (size_t i = 0; ok && i < name->values.count; i++)
            ok = add_value(builder, name->name, name->values.items[i], entry);
    }
    return ok;
}

static bool add_entry(Builder *builder, const Item *item) {
    Layout *layout = builder->layout;
    const Item *owner = usage_owner(item);
    const char *usage = item_is_group(item) ? NULL : "DISPLAY";
    Entry *entry = arena_alloc(&layout->arena, sizeof *entry, builder->error);
    if (!entry)
        return false;
    *entry = (Entry){.level = item->level,
                     .offset = item->offset,
                     .size = item->size,
                     .occurs = item->occurs,
                     .occurs_span = occurs_span_of(item),
                     .is_hidden = item->plan->is_hidden,
                     .table = item->plan->table,
                     .column = item->plan->column,
                     .line = item->place.line,
                     .has_when = item->directives.whens.count > 0};
    return add_values(builder, item, entry) &&
           copy_string(builder, item_label(item), &entry->name) &&
           copy_string(builder, item->picture_text, &entry->picture) &&
           copy_string(builder, owner ? owner->usage_text : usage, &entry->usage) &&
           list_add(&layout->entries, &layout->arena, entry, builder->error);
}

/* Compilers that allow this disagree on what it means for the items that follow. */
static bool check_redefinition(Builder *builder, const Item *item) {
    if (!item->parent || !item->redefines || item_extent(item) <= item_extent(item->redefines))
        return true;
    return place_warn(
        item->place, &builder->layout->warnings, &builder->layout->arena, builder->error,
        "%s has %zu bytes but redefines %zu; later items start after the longer of the two",
        item_label(item), item_extent(item), item_extent(item->redefines));
}

static bool add_entries(Builder *builder) {
    const List *items = &builder->description->items;
    for (size_t i = 0; i < items->count; i++)
        if (!add_entry(builder, items->items[i]) || !check_redefinition(builder, items->items[i]))
            return false;
    return true;
}

static bool copy_facts(Builder *builder) {
    const Description *description = builder->description;
    Layout *layout = builder->layout;
    layout->stated_size = description->stated_most;
    layout->organization = description->organization;
    return copy_string(builder, description->date_style ? description->date_style : "S-",
                       &layout->date_style) &&
           copy_strings(builder, &description->paths, &layout->paths) &&
           copy_strings(builder, &description->warnings, &layout->warnings);
}

Layout *build_layout(Description *description, const Settings *settings, const Dialect *dialect,
                     Varchar varchar, Error *error) {
    Layout *layout = calloc(1, sizeof *layout);
    if (!have_memory(layout != NULL, error))
        return NULL;
    layout->dialect = dialect;
    Builder builder = {.layout = layout,
                       .description = description,
                       .settings = settings,
                       .varchars_are_compact = varchar == VARCHAR_COMPACT,
                       .error = error};
    bool done = copy_facts(&builder) && place_items(description, settings, dialect, error) &&
                plan_items(&builder) && plan_overlays(&builder) && plan_shapes(&builder) &&
                plan_extents(&builder) && add_tables(&builder) && add_entries(&builder);
    arena_free(&builder.scratch);
    if (done)
        return layout;
    layout_free(layout);
    return NULL;
}
