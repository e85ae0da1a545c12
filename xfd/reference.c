#include "xfd/reference.h"

#include <string.h>

#include "src/base/ascii.h"

static size_t word_length(const char *at) {
    return strcspn(at, " \t\r\n");
}

static bool is_called(const Item *item, const char *word) {
    return item->name && span_is_word(word, word_length(word), item->name);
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
    if (nearest.best)
        error_append(error, "; did you mean %s?", nearest.best);
}

Item *find_item(const Description *description, const char *reference, Place place, Error *error) {
    Item *found = NULL;
    for (size_t i = 0; i < description->items.count; i++) {
        Item *item = description->items.items[i];
        if (!is_called(item, reference) || !is_within(item, next_word(reference)))
            continue;
        if (found) {
            place_error(place, error,
                        "%.80s names the items on lines %d and %d; say which, as in %s OF %s",
                        reference, found->place.line, item->place.line, item->name,
                        item->parent ? item_label(item->parent) : "GROUP");
            return NULL;
        }
        found = item;
    }
    if (!found)
        report_missing(description, reference, place, error);
    return found;
}
