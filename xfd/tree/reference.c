#include "xfd/tree/reference.h"

#include <string.h>

#include "src/core/base/ascii.h"

static size_t word_length(const char *at) {
    return strcspn(at, " \t\r\n");
}

static bool is_called(const Item *item, const char *word) {
    const char *alias = item->directives.name;
    size_t length = word_length(word);
    return (item->name && span_is_word(word, length, item->name)) ||
           (alias && span_is_word(word, length, alias));
}

static const char *next_word(const char *word) {
    return skip_spaces(word + word_length(word));
}

/* Whether groups above `item` bear the names in "OF GROUP IN RECORD". */
static bool is_within(const Item *item, const char *qualifiers) {
    size_t length = word_length(qualifiers);
    if (!span_is_word(qualifiers, length, "OF") && !span_is_word(qualifiers, length, "IN"))
        return length == 0;
    const char *name = next_word(qualifiers);
    for (const Item *group = item->parent; group; group = group->parent)
        if (is_called(group, name))
            return is_within(group, next_word(name));
    return false;
}

static void report_missing(const Description *description, const char *reference, Place place,
                           Error *error) {
    Nearest nearest = {.wanted = reference};
    for (size_t i = 0; i < description->items.count; i++)
        nearest_offer(&nearest, item_label(description->items.items[i]));
    place_error(place, error, "the layout has no item %.80s", reference);
    if (nearest.likely)
        error_append(error, "; did you mean %s?", nearest.likely);
}

/* The deeper the group that holds both, the higher; 0 if none does. */
static int closeness(const Item *item, const Item *near) {
    for (; near; near = near->parent)
        for (const Item *group = item; group; group = group->parent)
            if (group == near)
                return near->level + 1;
    return 0;
}

Item *find_item_near(const Description *description, const char *reference, const Item *near,
                     Place place, Error *error) {
    Item *found = NULL;
    const Item *rival = NULL;
    for (size_t i = 0; i < description->items.count; i++) {
        Item *item = description->items.items[i];
        if (!is_called(item, reference) || !is_within(item, next_word(reference)))
            continue;
        int lead = found ? closeness(item, near) - closeness(found, near) : 1;
        if (lead > 0) {
            found = item;
            rival = NULL;
        } else if (lead == 0 &&
                   !(near && item->offset == found->offset && item->size == found->size)) {
            rival = item;
        }
    }
    if (!found)
        report_missing(description, reference, place, error);
    else if (rival)
        place_error(place, error,
                    "%.80s names the items on lines %d and %d; say which, as in %s OF %s",
                    reference, found->place.line, rival->place.line, item_label(rival),
                    rival->parent ? item_label(rival->parent) : "GROUP");
    return rival ? NULL : found;
}

Item *find_item(const Description *description, const char *reference, Place place, Error *error) {
    return find_item_near(description, reference, NULL, place, error);
}
