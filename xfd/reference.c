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

static bool matches(const Item *item, const char *reference) {
    if (!is_called(item, reference))
        return false;
    const Item *group = item;
    for (const char *word = next_word(reference); *word; word = next_word(word)) {
        size_t length = word_length(word);
        if (!span_is_word(word, length, "OF") && !span_is_word(word, length, "IN"))
            return false;
        word = next_word(word);
        do
            group = group->parent;
        while (group && !is_called(group, word));
        if (!group)
            return false;
    }
    return true;
}

static void report_missing(const Description *description, const char *reference, Place place,
                           Error *error) {
    Nearest nearest = {.wanted = reference};
    for (size_t i = 0; i < description->items.count; i++) {
        const Item *item = description->items.items[i];
        if (item->name)
            nearest_offer(&nearest, item->name);
    }
    place_error(place, error, "the layout has no item %.80s", reference);
    if (nearest.best)
        error_append(error, "; did you mean %s?", nearest.best);
}

Item *find_item(const Description *description, const char *reference, Place place, Error *error) {
    Item *found = NULL;
    for (size_t i = 0; i < description->items.count; i++) {
        Item *item = description->items.items[i];
        if (!matches(item, reference))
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
