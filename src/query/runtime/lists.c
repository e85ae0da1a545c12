/* STRING_AGG with an order or with DISTINCT, neither of which SQLite 3.40 can do; and in a window,
 * where SQLite loses track of empty text. */
#include <stdlib.h>

#include "src/query/runtime/cells.h"

enum { TEXT, SEPARATOR, IS_DISTINCT, FIRST_KEY };

typedef struct {
    Cell text, separator;
    size_t arrival; /* to keep ties in the order in which they came */
    size_t key_count;
    Cell keys[];
} Item;

typedef struct {
    Arena arena;
    List items;      /* of Item */
    size_t departed; /* items that have left a window; only an unsorted list has any */
    bool is_distinct;
} Listing;

static bool read_item(const Call *call, Arena *arena, Item *item, Error *error) {
    for (size_t i = 0; i < item->key_count; i++) {
        int index = FIRST_KEY + 2 * (int)i;
        if (!argument_cell(call, index, arena, &item->keys[i], error))
            return false;
        item->keys[i].order = sqlite3_value_int(call->arguments[index + 1]);
    }
    return argument_cell(call, TEXT, arena, &item->text, error) &&
           argument_cell(call, SEPARATOR, arena, &item->separator, error);
}

static bool add_row(const Call *call, Error *error) {
    if (sqlite3_value_type(call->arguments[TEXT]) != SQLITE_TEXT)
        return true;
    Listing *listing = sqlite3_aggregate_context(call->context, sizeof *listing);
    if (!have_memory(listing != NULL, error))
        return false;
    listing->is_distinct = sqlite3_value_int(call->arguments[IS_DISTINCT]);
    size_t key_count = (size_t)(call->count - FIRST_KEY) / 2;
    Item *item = arena_alloc(&listing->arena, sizeof *item + key_count * sizeof(Cell), error);
    if (!item)
        return false;
    item->arrival = listing->items.count;
    item->key_count = key_count;
    return read_item(call, &listing->arena, item, error) &&
           list_add(&listing->items, &listing->arena, item, error);
}

static bool remove_row(const Call *call, Error *error) {
    (void)error;
    Listing *listing = sqlite3_aggregate_context(call->context, 0);
    if (listing && sqlite3_value_type(call->arguments[TEXT]) == SQLITE_TEXT)
        listing->departed++;
    return true;
}

static const Item *item_at(const void *slot) {
    return *(void *const *)slot;
}

static int by_keys(const void *left, const void *right) {
    const Item *a = item_at(left);
    const Item *b = item_at(right);
    for (size_t i = 0; i < a->key_count; i++) {
        int side = cell_compare(&a->keys[i], &b->keys[i]);
        if (side != 0)
            return side;
    }
    return (a->arrival > b->arrival) - (a->arrival < b->arrival);
}

static int by_text(const void *left, const void *right) {
    int side = cell_compare(&item_at(left)->text, &item_at(right)->text);
    return side != 0 ? side : by_keys(left, right);
}

static void sort(List *items, int (*compare)(const void *, const void *)) {
    qsort((void *)items->items, items->count, sizeof(void *), compare);
}

/* Of equal texts it keeps the one that comes first by the keys. Ties then go by the text. */
static void drop_repeats(List *items) {
    sort(items, by_text);
    const Item *last = NULL;
    size_t kept = 0;
    for (size_t i = 0; i < items->count; i++) {
        Item *item = items->items[i];
        if (last && cell_compare(&last->text, &item->text) == 0)
            continue;
        item->arrival = kept;
        items->items[kept++] = item;
        last = item;
    }
    items->count = kept;
}

static void give(sqlite3_context *context) {
    Listing *listing = sqlite3_aggregate_context(context, 0);
    if (!listing || listing->departed >= listing->items.count)
        return;
    if (listing->is_distinct)
        drop_repeats(&listing->items);
    if (item_at((const void *)listing->items.items)->key_count > 0)
        sort(&listing->items, by_keys);
    Buffer out = {0};
    for (size_t i = listing->departed; i < listing->items.count; i++) {
        const Item *item = listing->items.items[i];
        if (i > listing->departed && item->separator.type == SQLITE_TEXT)
            buffer_add(&out, item->separator.string.bytes, item->separator.string.length);
        buffer_add(&out, item->text.string.bytes, item->text.string.length);
    }
    Error error;
    if (!result_buffer(&(Call){.context = context}, &out, &error))
        result_failure(context, &error);
}

static void release(void *state) {
    Listing *listing = state;
    arena_free(&listing->arena);
}

const Aggregate RUNTIME_LISTS[] = {
    {{"string_agg", "tti?a*", RETURNS_UNTYPED, FUNCTION_PURE | FUNCTION_SEES_NULL, add_row, 0},
     remove_row,
     give,
     release},
    {.function = {0}},
};
