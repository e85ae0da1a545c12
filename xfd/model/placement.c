#include "xfd/model/placement.h"

#include "src/core/base/limits.h"
#include "xfd/model/storage.h"

typedef struct {
    StorageRules rules;
    Error *error;
} Placer;

static size_t round_up(size_t size, size_t boundary) {
    return (size + boundary - 1) / boundary * boundary;
}

/* Once this has passed, item_extent() cannot overflow a size_t of 32 bits. */
static bool check_limit(const Item *item, Error *error) {
    return item->offset + (uint64_t)item->size * max_size(item->occurs, 1) <= MAX_RECORD_SIZE ||
           FAIL_IN(item->place, error, "%s takes the record past the limit of %d bytes",
                   item_label(item), MAX_RECORD_SIZE);
}

static bool place_item(const Placer *placer, Item *item, size_t offset, bool may_move,
                       size_t *strictest);

static bool place_children(const Placer *placer, Item *group, bool may_move, size_t *strictest) {
    bool follows_first = placer->rules.dialect->aligns_groups;
    size_t end = group->offset;
    size_t alignment = 1;
    for (size_t i = 0; i < group->children.count; i++) {
        Item *child = group->children.items[i];
        bool is_pinned = child->redefines || (i == 0 && follows_first && !may_move);
        if (!place_item(placer, child, child->redefines ? child->redefines->offset : end,
                        !is_pinned, &alignment))
            return false;
        if (i == 0 && follows_first)
            group->offset = child->offset;
        end = max_size(end, child->offset + item_extent(child));
    }
    /* Slack bytes at the end keep every later occurrence aligned like the first. */
    group->size = round_up(end - group->offset, group->occurs > 1 ? alignment : 1);
    group->field = (Field){.storage = STORAGE_TEXT, .size = group->size};
    *strictest = max_size(*strictest, alignment);
    return true;
}

/* Puts the item at `offset`, or after slack bytes if it `may_move`. Raises `strictest` to the
 * largest boundary that anything in it asks for. */
static bool place_item(const Placer *placer, Item *item, size_t offset, bool may_move,
                       size_t *strictest) {
    item->offset = offset;
    if (item_is_group(item)) {
        if (!place_children(placer, item, may_move, strictest))
            return false;
    } else {
        if (!storage_of(item, &placer->rules, &item->field, placer->error))
            return false;
        size_t alignment = storage_alignment(item, &item->field, placer->rules.dialect);
        item->offset = round_up(offset, may_move ? alignment : 1);
        item->size = item->field.size;
        *strictest = max_size(*strictest, alignment);
    }
    return check_limit(item, placer->error);
}

/* A level 66 item is another name for one item, or text that spans several. */
static bool place_renames(Item *item, Error *error) {
    const Item *first = item->redefines;
    const Item *last = item->depending ? item->depending : first;
    size_t end = last->offset + item_extent(last);
    if (end <= first->offset)
        return FAIL_IN(item->place, error,
                       "%s RENAMES %s THRU %s, which comes before it; swap them", item_label(item),
                       item_label(first), item_label(last));
    item->offset = first->offset;
    item->size = end - first->offset;
    item->field = last == first && item->size == first->size
                      ? first->field
                      : (Field){.storage = STORAGE_TEXT, .size = item->size};
    return true;
}

static bool adjust_fields(const Placer *placer, const List *items) {
    for (size_t i = 0; i < items->count; i++) {
        Item *item = items->items[i];
        if (!storage_adjust(item, &placer->rules, &item->field, placer->error) ||
            !adjust_fields(placer, &item->children))
            return false;
    }
    return true;
}

bool place_items(Description *description, const Settings *settings, const Dialect *dialect,
                 Error *error) {
    Placer placer = {storage_rules(description, settings, dialect), error};
    size_t alignment = 1;
    for (size_t i = 0; i < description->records.count && !description->is_compiled; i++)
        if (!place_item(&placer, description->records.items[i], 0, false, &alignment))
            return false;
    for (size_t i = 0; i < description->renames.count; i++)
        if (!place_renames(description->renames.items[i], error))
            return false;
    return adjust_fields(&placer, &description->records) &&
           adjust_fields(&placer, &description->renames);
}

bool item_field(const Item *item, const Description *description, const Settings *settings,
                const Dialect *dialect, Field *field, Error *error) {
    StorageRules rules = storage_rules(description, settings, dialect);
    return storage_of(item, &rules, field, error) && storage_adjust(item, &rules, field, error);
}
