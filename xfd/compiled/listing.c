#include "xfd/compiled/listing.h"

#include <inttypes.h>
#include <string.h>

#include "src/core/base/ascii.h"
#include "src/core/base/limits.h"
#include "xfd/compiled/field_types.h"
#include "xfd/compiled/groups.h"
#include "xfd/compiled/keys.h"

enum { NOT_A_COLUMN = 999, MAX_LEVEL = 49, MAX_CONDITION_DEPTH = 16 };
enum { USER_DATE = 1, USER_BINARY = 2, USER_VARIABLE_LENGTH = 3, USER_SECONDARY_TABLE = 16 };

static Arena *arena_of(const Listing *listing) {
    return &listing->description->arena;
}

bool listing_integer(Listing *listing, const char *text, const char *what, int64_t *value) {
    if (!text)
        return DAMAGED(listing, "%s is missing", what);
    return (parse_integer(text, strlen(text), value) && *value >= -INT32_MAX &&
            *value <= INT32_MAX) ||
           DAMAGED(listing, "expected a number for %s, but found '%.40s'", what, text);
}

bool listing_count(Listing *listing, const char *text, const char *what, size_t *value) {
    int64_t number = 0;
    if (!listing_integer(listing, text, what, &number))
        return false;
    *value = (size_t)number;
    return number >= 0 || DAMAGED(listing, "%s is negative", what);
}

static Item *new_item(Listing *listing, size_t size) {
    Item item = {.place = listing->place,
                 .parent = listing->open,
                 .size = size,
                 .field = {.storage = STORAGE_TEXT, .size = size}};
    Item *copy = arena_copy(arena_of(listing), &item, sizeof item, listing->error);
    List *list = listing->open ? &listing->open->children : &listing->description->records;
    return copy && list_add(list, arena_of(listing), copy, listing->error) ? copy : NULL;
}

/* Identification and keys */

bool listing_start(Listing *listing) {
    Description *description = listing->description;
    description->is_compiled = true;
    return list_add(&description->paths, arena_of(listing), listing->place.file, listing->error);
}

bool listing_check_version(Listing *listing, size_t version) {
    return (version >= OLDEST_XFD_VERSION && version <= NEWEST_XFD_VERSION) ||
           FAIL_IN(listing->place, listing->error,
                   "this .xfd file is of version %zu, but only %d to %d can be read; use the "
                   "copybook",
                   version, OLDEST_XFD_VERSION, NEWEST_XFD_VERSION);
}

bool listing_identify(Listing *listing, const Identification *identification) {
    Description *description = listing->description;
    description->file_name = identification->table_name;
    description->organization = identification->organization;
    description->stated_most = max_size(identification->sizes[0], identification->sizes[1]);
    if (identification->decimal_point_is_comma)
        description->decimal_point = DECIMAL_POINT_COMMA;
    if (!description->file_name || !*description->file_name)
        return DAMAGED(listing, "the table's name is missing");
    if (description->stated_most == 0 || description->stated_most > MAX_RECORD_SIZE)
        return DAMAGED(listing, "the record size is %zu, but must be 1 to %d",
                       description->stated_most, MAX_RECORD_SIZE);
    listing->open = new_item(listing, description->stated_most);
    return listing->open &&
           (identification->sign_code == 0 ||
            place_warn(listing->place, &description->warnings, arena_of(listing), listing->error,
                       "sign compatibility %zu is not applied; check the signs of a few values",
                       identification->sign_code));
}

ListedKey *listing_add_key(Listing *listing, bool allows_duplicates) {
    ListedKey key = {.allows_duplicates = allows_duplicates, .place = listing->place};
    ListedKey *copy = arena_copy(arena_of(listing), &key, sizeof key, listing->error);
    return copy && list_add(&listing->keys, arena_of(listing), copy, listing->error) ? copy : NULL;
}

bool listing_add_segment(Listing *listing, ListedKey *key, KeySegment segment) {
    size_t most = listing->description->stated_most;
    if (segment.size == 0 || segment.offset + segment.size > most)
        return DAMAGED(listing, "a key of %zu bytes at offset %zu does not fit the record of %zu",
                       segment.size, segment.offset, most);
    const KeySegment *copy =
        arena_copy(arena_of(listing), &segment, sizeof segment, listing->error);
    return copy && list_add(&key->segments, arena_of(listing), copy, listing->error);
}

/* Conditions */

const When *listing_condition(Listing *listing, size_t number) {
    if (number >= 1 && number <= listing->conditions.count)
        return listing->conditions.items[number - 1];
    (void)DAMAGED(listing, "condition %zu is used, but has not been defined", number);
    return NULL;
}

/* Conditions share their parts, so a few lines could stand for a vast expression. */
static bool is_shallower_than(const When *when, int depth) {
    return !when || (depth > 0 && is_shallower_than(when->left, depth - 1) &&
                     is_shallower_than(when->right, depth - 1));
}

bool listing_add_condition(Listing *listing, size_t number, When when) {
    if (number != listing->conditions.count + 1)
        return DAMAGED(listing, "expected condition %zu, but found %zu",
                       listing->conditions.count + 1, number);
    bool compares = !when.left && when.kind != WHEN_OTHER;
    if (!when.left && (!when.field || !*when.field))
        return DAMAGED(listing, "condition %zu names no field", number);
    if (compares && !when.value)
        return DAMAGED(listing, "condition %zu has no value", number);
    if (!is_shallower_than(&when, MAX_CONDITION_DEPTH))
        return DAMAGED(listing, "conditions are nested more than %d deep", MAX_CONDITION_DEPTH);
    if (when.table_name && !*when.table_name)
        when.table_name = NULL;
    when.place = listing->place;
    const When *copy = arena_copy(arena_of(listing), &when, sizeof when, listing->error);
    return copy && list_add(&listing->conditions, arena_of(listing), copy, listing->error);
}

/* A value stands without quotes, so its field must tell text from a number. */
static void mark_text_values(const Listing *listing) {
    const List *items = &listing->description->items;
    for (size_t i = 0; i < listing->conditions.count; i++) {
        When *when = listing->conditions.items[i];
        for (size_t k = 0; when->value && k < items->count; k++) {
            const Item *item = items->items[k];
            if (item->name && same_word(item->name, when->field) &&
                item->picture.kind != PICTURE_NUMBER)
                when->quote = '"';
        }
    }
}

/* Fields */

static bool apply_user_type(Listing *listing, const ListedField *field, Directives *directives) {
    size_t type = field->user_type & ~(size_t)USER_SECONDARY_TABLE;
    directives->binary = type == USER_BINARY;
    directives->is_date = type == USER_DATE;
    if (directives->is_date) {
        directives->date_format = field->format && *field->format ? field->format : NULL;
        directives->date_place = listing->place;
    }
    return type <= USER_VARIABLE_LENGTH ||
           place_warn(listing->place, &listing->description->warnings, arena_of(listing),
                      listing->error, "%s has the unknown user type %zu, which is ignored",
                      field->name, field->user_type);
}

static bool apply_condition(Listing *listing, size_t number, Directives *directives) {
    directives->hidden = number == NOT_A_COLUMN;
    if (number == 0 || directives->hidden)
        return true;
    const When *when = listing_condition(listing, number);
    return when && list_add(&directives->whens, arena_of(listing), when, listing->error);
}

/* Checks that every occurrence lies in the record, and counts them. */
static bool count_field(Listing *listing, const ListedField *field) {
    uint64_t end = (uint64_t)field->offset + field->size;
    uint64_t occurrences = 1;
    for (const Item *table = listing->open; table->occurs; table = table->parent) {
        end += (table->occurs - 1) * table->size;
        occurrences *= table->occurs;
    }
    if (field->size == 0)
        return DAMAGED(listing, "%.60s has no bytes", field->name);
    if (end > listing->description->stated_most)
        return DAMAGED(listing, "%.60s ends at byte %" PRIu64 ", outside the record of %zu",
                       field->name, end, listing->description->stated_most);
    listing->totals[TOTAL_ITEMS]++;
    listing->totals[TOTAL_ITEMS_WITH_OCCURS] += occurrences;
    if (field->condition != NOT_A_COLUMN) {
        listing->totals[TOTAL_COLUMNS]++;
        listing->totals[TOTAL_COLUMNS_WITH_OCCURS] += occurrences;
    }
    return true;
}

bool listing_add_field(Listing *listing, const ListedField *field) {
    if (!field->name || !*field->name)
        return DAMAGED(listing, "the field's name is missing");
    Item *item = count_field(listing, field) ? new_item(listing, field->size) : NULL;
    if (!item)
        return false;
    item->name = same_word(field->name, "FILLER") ? NULL : field->name;
    item->level = (int)min_size(field->level, MAX_LEVEL);
    item->offset = field->offset;
    return apply_field_type(listing, field, item) &&
           apply_user_type(listing, field, &item->directives) &&
           apply_condition(listing, field->condition, &item->directives);
}

bool listing_start_occurs(Listing *listing, size_t count, size_t element_size) {
    if (count == 0 || element_size == 0 || (uint64_t)count * element_size > listing->open->size)
        return DAMAGED(listing, "%zu occurrences of %zu bytes do not fit in %zu", count,
                       element_size, listing->open->size);
    int depth = 0;
    for (const Item *table = listing->open; table->occurs; table = table->parent)
        depth++;
    if (depth == MAX_OCCURS_DEPTH)
        return DAMAGED(listing, "OCCURS is nested more than %d deep", MAX_OCCURS_DEPTH);
    Item *table = new_item(listing, element_size);
    if (!table)
        return false;
    table->occurs = count;
    listing->open = table;
    return true;
}

bool listing_end_occurs(Listing *listing) {
    Item *table = listing->open;
    if (!table->occurs)
        return DAMAGED(listing, "an OCCURS ends here, but none has started");
    listing->open = table->parent;
    if (!item_is_group(table)) /* it held only FILLER */
        listing->open->children.count--;
    return true;
}

bool listing_check_total(Listing *listing, Total total, size_t stated) {
    static const char *const NAMES[TOTAL_KINDS] = {"fields", "fields with their occurrences",
                                                   "items", "items with their occurrences"};
    return stated == listing->totals[total] ||
           DAMAGED(listing, "the file promises %zu %s, but lists %" PRIu64, stated, NAMES[total],
                   listing->totals[total]);
}

bool listing_finish(Listing *listing) {
    Item *record = listing->open;
    if (record->occurs) {
        listing->place = record->place;
        return DAMAGED(listing, "this OCCURS never ends");
    }
    if (!item_is_group(record))
        return DAMAGED(listing, "the file lists no fields");
    if (!arrange_groups(listing, record))
        return false;
    mark_text_values(listing);
    return resolve_keys(listing);
}
