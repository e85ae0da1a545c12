#include "xfd/model/placement.h"

#include "src/table/limits.h"

const Item *usage_owner(const Item *item) {
    while (item && item->usage == USAGE_UNSTATED)
        item = item->parent;
    return item;
}

static SignClause sign_of(const Item *item) {
    /* A group's clause passes over the unsigned items under it. */
    bool inherits = item->picture.is_signed;
    while (inherits && !item->sign.stated && item->parent)
        item = item->parent;
    return item->sign;
}

static Field number_field(const Item *item, Usage usage, const Dialect *dialect) {
    const Picture *picture = &item->picture;
    Field field = {
        .digits = picture->digits, .scale = picture->scale, .is_signed = picture->is_signed};
    if (usage == USAGE_PACKED) {
        field.storage = STORAGE_PACKED;
        field.size = picture->size / 2 + 1;
    } else if (usage == USAGE_DISPLAY) {
        SignClause sign = sign_of(item);
        field.storage = STORAGE_ZONED;
        field.is_signed |= sign.stated;
        field.sign_leading = sign.leading;
        field.sign_separate = sign.separate;
        field.size = picture->size + sign.separate;
    } else {
        field.storage = STORAGE_BINARY;
        field.size = binary_size(dialect->binary_sizes, picture->digits, picture->is_signed);
        field.little_endian = usage == USAGE_NATIVE && dialect->little_endian_host;
    }
    return field;
}

static bool size_binary_date(Item *item, Error *error) {
    item->size = BINDATE_SIZE;
    item->field = (Field){.storage = STORAGE_TEXT, .size = item->size};
    return !item->picture_text ||
           FAIL_IN(item->place, error,
                   "%s is USAGE DATE, which takes no picture; remove one of the two",
                   item_label(item));
}

static bool size_elementary(Item *item, const Dialect *dialect, Error *error) {
    const Item *owner = usage_owner(item);
    Usage usage = owner ? owner->usage : USAGE_DISPLAY;
    if (usage == USAGE_DATE)
        return size_binary_date(item, error);
    if (item->picture.kind == PICTURE_NONE)
        return FAIL_IN(item->place, error, "%s has neither a picture nor items under it; add a PIC",
                       item_label(item));
    if (item->picture.kind == PICTURE_TEXT && owner && usage != USAGE_DISPLAY)
        return FAIL_IN(item->place, error, "%s is %s, which needs a numeric picture, not %s",
                       item_label(item), owner->usage_text, item->picture_text);
    item->field = item->picture.kind == PICTURE_NUMBER
                      ? number_field(item, usage, dialect)
                      : (Field){.storage = STORAGE_TEXT, .size = item->picture.size};
    item->size = item->field.size;
    return true;
}

static bool place_item(Item *item, size_t offset, const Dialect *dialect, Error *error) {
    item->offset = offset;
    if (!item_is_group(item))
        return size_elementary(item, dialect, error);
    size_t end = offset;
    for (size_t i = 0; i < item->children.count; i++) {
        Item *child = item->children.items[i];
        if (!place_item(child, child->redefines ? child->redefines->offset : end, dialect, error))
            return false;
        end = max_size(end, child->offset + child->size);
        if (end > MAX_RECORD_SIZE)
            return FAIL_IN(child->place, error, "%s takes the record past the limit of %d bytes",
                           item_label(child), MAX_RECORD_SIZE);
    }
    item->size = end - offset;
    item->field = (Field){.storage = STORAGE_TEXT, .size = item->size};
    return true;
}

bool place_items(Description *description, const Settings *settings, const Dialect *dialect,
                 Error *error) {
    (void)settings;
    for (size_t i = 0; i < description->records.count; i++)
        if (!place_item(description->records.items[i], 0, dialect, error))
            return false;
    return true;
}
