#include "xfd/model/columns.h"

#include "src/core/base/ascii.h"
#include "src/core/base/limits.h"
#include "xfd/model/conditions.h"
#include "xfd/model/literals.h"
#include "xfd/model/operands.h"
#include "xfd/model/overlays.h"

static Column *append(TableMaker *maker, const Column *column) {
    Layout *layout = maker->builder->layout;
    Error *error = maker->builder->error;
    if (++layout->column_count > MAX_LAYOUT_COLUMNS) {
        error_set(error, STATUS_REFUSED,
                  "%s: the layout's tables have more than %d columns in all; leave some out with "
                  "the directive HIDDEN",
                  (const char *)maker->builder->settings->layouts.items[0], MAX_LAYOUT_COLUMNS);
        return NULL;
    }
    Column *copy = arena_copy(&layout->arena, column, sizeof *column, error);
    return copy && list_add(&maker->table->columns, &layout->arena, copy, error) ? copy : NULL;
}

const Column *add_fixed_column(TableMaker *maker, const Column *column) {
    Builder *builder = maker->builder;
    return reserve_name(&maker->names, &builder->scratch, column->name, builder->error)
               ? append(maker, column)
               : NULL;
}

static const char *describe_picture(Arena *arena, const Item *item, Error *error) {
    if (item->directives.storage)
        item = item->directives.storage;
    const Item *owner = usage_owner(item);
    const char *usage = owner && owner->usage != USAGE_DISPLAY ? owner->usage_text : NULL;
    if (item_is_group(item))
        return "group";
    if (usage && item->picture_text)
        return arena_printf(arena, error, "%s %s", item->picture_text, usage);
    return arena_string(arena, item->picture_text ? item->picture_text : (usage ? usage : ""),
                        error);
}

static bool add_column(TableMaker *maker, const Item *item, Spot spot) {
    Builder *builder = maker->builder;
    Arena *arena = &builder->layout->arena;
    Plan *plan = item->plan;
    const char *name =
        claim_name(&maker->names, &builder->scratch, item, spot.suffix, builder->error);
    const Column *first = plan->column;
    Column column = {.name = name ? arena_string(arena, name, builder->error) : NULL,
                     .cobol_name = first ? first->cobol_name
                                         : arena_string(arena, item_label(item), builder->error),
                     .picture =
                         first ? first->picture : describe_picture(arena, item, builder->error),
                     .offset = item->offset + (spot.within ? spot.within->shift : 0),
                     .field = plan->field,
                     .own_page = plan->own_page,
                     .type = field_type(&plan->field),
                     .hidden = plan->is_hidden,
                     .is_area_field = plan->is_area_field,
                     .when = spot.when,
                     .shape = plan->shape,
                     .depth = spot.within ? spot.within->depth : 0,
                     .overlay = overlay_of(item),
                     .initial = plan->initial};
    const Column *added = column.name && column.cobol_name && column.picture &&
                                  attach_length(builder, item, spot.within, &column)
                              ? append(maker, &column)
                              : NULL;
    builder->layout->moves_items |= plan->follows_count && !item_is_group(item);
    if (added && !first) {
        plan->table = maker->table;
        plan->column = added;
    }
    return added != NULL;
}

static bool plan_initial(Builder *builder, const Item *item) {
    if (!item->value || item->plan->initial)
        return true;
    When once = *item->value;
    Initial initial = {item->field, .is_repeated = once.is_repeated ||
                                                   (!once.quote && ascii_is_letter(once.value[0]))};
    once.is_repeated = false;
    return make_literal(builder, &once, item, &initial.value) &&
           (item->plan->initial =
                arena_copy(&builder->layout->arena, &initial, sizeof initial, builder->error));
}

/* The base table has all that a TABLENAME table has. */
static bool add_filler(TableMaker *maker, const Item *item, Spot spot) {
    const Plan *plan = item->plan;
    List *fillers = &maker->table->fillers;
    if (!plan->initial || plan->is_hidden || maker->when_name ||
        fillers->count == MAX_LAYOUT_COLUMNS)
        return true;
    Arena *arena = &maker->builder->layout->arena;
    Column filler = {.offset = item->offset + (spot.within ? spot.within->shift : 0),
                     .field = item->field,
                     .own_page = plan->own_page,
                     .when = spot.when,
                     .depth = spot.within ? spot.within->depth : 0,
                     .initial = plan->initial};
    const Column *copy = arena_copy(arena, &filler, sizeof filler, maker->builder->error);
    return copy && list_add(fillers, arena, copy, maker->builder->error);
}

bool add_occurrence(TableMaker *maker, const Item *item, Spot spot) {
    if (!require_not_null(maker->builder, item, spot.within, &spot.when) ||
        !plan_initial(maker->builder, item) ||
        !(item->plan->gives_column ? add_column : add_filler)(maker, item, spot))
        return false;
    return !item_opens(item) || add_columns(maker, &item->children, spot);
}

static bool gives_anything(const Item *item) {
    for (size_t i = 0; item_opens(item) && i < item->children.count; i++)
        if (gives_anything(item->children.items[i]))
            return true;
    return item->plan->gives_column;
}

static bool add_each_occurrence(TableMaker *maker, const Item *item, Spot outer) {
    Builder *builder = maker->builder;
    const Column *count = item->depending ? make_count(builder, item, outer.within) : NULL;
    if (item->depending && !count)
        return false;
    Occurrence occurrence = outer.within ? *outer.within : (Occurrence){0};
    occurrence.item = item;
    occurrence.outer = outer.within;
    for (size_t n = 1; n <= item->occurs; n++, occurrence.shift += item->size) {
        Spot spot = outer;
        spot.within = &occurrence;
        spot.suffix = arena_printf(&builder->scratch, builder->error, "%s_%zu", outer.suffix, n);
        if (!spot.suffix ||
            (count && !require_count(builder, count, n, item->occurs, &spot.when)) ||
            !add_occurrence(maker, item, spot))
            return false;
    }
    return true;
}

/* A TABLENAME table has the unconditional columns and those of its own condition. */
static bool is_of_other_table(const TableMaker *maker, const Item *item, const Spot *spot) {
    return maker->when_name && !spot->is_selected && item->directives.whens.count &&
           item->plan->leads_to != maker->when_name;
}

static void note_selection(const TableMaker *maker, const Item *item, Spot *spot) {
    spot->is_selected |= maker->when_name && item_names_table(item, maker->when_name);
}

static bool note_child(TableMaker *maker, const Item *item, Spot spot) {
    Builder *builder = maker->builder;
    const ChildSite *site =
        arena_copy(&builder->scratch, &(ChildSite){item, spot}, sizeof *site, builder->error);
    return site && list_add(&maker->children, &builder->scratch, site, builder->error);
}

static bool add_item(TableMaker *maker, const Item *item, Spot spot) {
    note_selection(maker, item, &spot);
    if (!govern_item(maker->builder, item, spot.within, &spot.when))
        return false;
    if (!item->occurs)
        return add_occurrence(maker, item, spot);
    if (!gives_anything(item))
        return true;
    return item->plan->is_child_table ? note_child(maker, item, spot)
                                      : add_each_occurrence(maker, item, spot);
}

bool add_columns(TableMaker *maker, const List *items, Spot spot) {
    for (size_t i = 0; i < items->count; i++)
        if (!is_of_other_table(maker, items->items[i], &spot) &&
            !add_item(maker, items->items[i], spot))
            return false;
    return true;
}

/* The innermost item that holds all that a level 66 renames. */
static const Item *holder_of(const Item *alias) {
    const Item *holder = alias->redefines;
    while (!item_contains(holder, alias->depending))
        holder = holder->parent;
    return holder;
}

/* Narrows the spot by the conditions of `item` and the groups above it. */
static bool enter_holders(TableMaker *maker, const Item *item, Spot *spot, bool *is_foreign) {
    if (!item)
        return true;
    if (!enter_holders(maker, item->parent, spot, is_foreign))
        return false;
    *is_foreign |= is_of_other_table(maker, item, spot);
    note_selection(maker, item, spot);
    return item->occurs || (require_whens(maker->builder, item, NULL, NULL, &spot->when) &&
                            require_not_null(maker->builder, item, NULL, &spot->when));
}

bool add_renaming_column(TableMaker *maker, const Item *alias) {
    Spot spot = {.suffix = ""};
    bool is_foreign = false;
    /* A hidden one is a view of every record's bytes, as a redefinition is. */
    if (!alias->plan->is_hidden && !alias->directives.whens.count &&
        !enter_holders(maker, holder_of(alias), &spot, &is_foreign))
        return false;
    return is_foreign || is_of_other_table(maker, alias, &spot) || add_item(maker, alias, spot);
}
