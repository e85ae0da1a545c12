/* Finds the items that a DEPENDING ON moves, and describes the movement for src/core/table/shape.h.
 */
#include "src/core/table/shape.h"
#include "xfd/model/plan.h"

typedef struct {
    Builder *builder;
    Shape *shape;
    bool has_varied; /* something earlier in the record has a varying length */
} Shaper;

static bool varies_within(const Item *item) {
    for (size_t i = 0; i < item->children.count; i++) {
        const Item *child = item->children.items[i];
        if (child->depending || varies_within(child))
            return true;
    }
    return false;
}

static bool varies(const Item *item) {
    return item->depending || varies_within(item);
}

static bool is_overlaid(const Item *item) {
    const List *siblings = item->parent ? &item->parent->children : NULL;
    for (size_t i = 0; siblings && i < siblings->count; i++)
        if (((const Item *)siblings->items[i])->redefines == item)
            return true;
    return siblings && item->redefines;
}

/* Whether all that varies in the item does so at its very end, and so moves nothing inside it. */
static bool varies_only_at_end(const Item *item) {
    if (item->occurs)
        return !varies_within(item);
    for (size_t i = 0; i < item->children.count; i++) {
        const Item *child = item->children.items[i];
        if (varies(child))
            return i + 1 == item->children.count && varies_only_at_end(child);
    }
    return true;
}

static void mark_subtree(const Item *item, const Shape *shape) {
    item->plan->shape = shape;
    for (size_t i = 0; i < item->children.count; i++)
        mark_subtree(item->children.items[i], shape);
}

static bool attach_count(Shaper *shaper, const Item *item, const Occurrence *within,
                         Repeat *repeat) {
    Builder *builder = shaper->builder;
    const Item *count = item->depending;
    if (count->offset + count->size > item->offset)
        return FAIL_IN(item->place, builder->error,
                       "%s depends on %s, which does not come before it; set odo=padded if the "
                       "table always takes its full length",
                       item_label(item), item_label(count));
    repeat->count = make_operand(builder, count, within, item->place);
    repeat->count_depth = repeat->count ? repeat->count->depth : 0;
    return repeat->count != NULL;
}

static bool shape_item(Shaper *shaper, const Item *item, const Occurrence *within, List *repeats);

static bool shape_children(Shaper *shaper, const Item *item, const Occurrence *within,
                           List *repeats) {
    for (size_t i = 0; i < item->children.count; i++)
        if (!shape_item(shaper, item->children.items[i], within, repeats))
            return false;
    return true;
}

static bool shape_repeat(Shaper *shaper, const Item *item, const Occurrence *within,
                         List *repeats) {
    Arena *arena = &shaper->builder->layout->arena;
    Error *error = shaper->builder->error;
    Repeat *repeat = arena_alloc(arena, sizeof *repeat, error);
    if (!repeat || !list_add(repeats, arena, repeat, error))
        return false;
    *repeat = (Repeat){.offset = item->offset, .stride = item->size, .most = item->occurs};
    /* The second occurrence is moved by what varies in the first. */
    shaper->has_varied |= varies_within(item);
    item->plan->shape = shaper->has_varied ? shaper->shape : NULL;
    Occurrence inside = {item, 0, (within ? within->depth : 0) + 1, within};
    bool done = (!item->depending || attach_count(shaper, item, within, repeat)) &&
                shape_children(shaper, item, &inside, &repeat->inner);
    shaper->has_varied = true;
    return done;
}

static bool shape_varying(Shaper *shaper, const Item *item, const Occurrence *within,
                          List *repeats) {
    if (item->occurs)
        return shape_repeat(shaper, item, within, repeats);
    item->plan->shape = shaper->shape;
    return shape_children(shaper, item, within, repeats);
}

/* Gives an item a shape of its own, which starts as `earlier` does. */
static bool start_shape(Builder *builder, const Item *item, const List *earlier) {
    Layout *layout = builder->layout;
    Shape *shape = arena_alloc(&layout->arena, sizeof *shape, builder->error);
    if (!shape)
        return false;
    *shape = (Shape){.id = layout->shapes.count, .size = item->offset + item_extent(item)};
    return list_add(&layout->shapes, &layout->arena, shape, builder->error) &&
           list_add_all(&shape->repeats, &layout->arena, earlier, builder->error) &&
           shape_varying(&(Shaper){builder, shape, earlier->count > 0}, item, NULL,
                         &shape->repeats);
}

static bool shape_item(Shaper *shaper, const Item *item, const Occurrence *within, List *repeats) {
    if (varies(item) && !is_overlaid(item))
        return shape_varying(shaper, item, within, repeats);
    /* Storage that several items describe keeps its full length, and each moves only its own. */
    mark_subtree(item, shaper->has_varied ? shaper->shape : NULL);
    if (!within)
        return !varies(item) || start_shape(shaper->builder, item, repeats);
    return varies_only_at_end(item) ||
           FAIL_IN(item->place, shaper->builder->error,
                   "%s shares its bytes through REDEFINES inside an OCCURS, and has items after a "
                   "DEPENDING ON; that can be read only with odo=padded",
                   item_label(item));
}

bool plan_shapes(Builder *builder) {
    const List *records = &builder->description->records;
    for (size_t i = 0; !builder->settings->odo_is_padded && i < records->count; i++)
        if (varies(records->items[i]) && !start_shape(builder, records->items[i], &(List){0}))
            return false;
    /* A level 66 moves if the last item that it spans does. */
    const List *renames = &builder->description->renames;
    for (size_t i = 0; i < renames->count; i++) {
        const Item *alias = renames->items[i];
        alias->plan->shape = alias->depending->plan->shape;
    }
    return true;
}
