#include "xfd/source.h"

#include <stdlib.h>
#include <string.h>

#include "src/core/base/ascii.h"
#include "src/core/base/path.h"
#include "src/core/options/catalog.h"

/* The options live behind the public part, which only borrows them. */
typedef struct {
    SourceTable entry;
    Options options;
} OwnedTable;

/* One data file on its way into a source. */
typedef struct {
    Source *source;
    const Options *options;
    const Catalog *catalog; /* with `entry`, NULL if the file was named alone */
    const CatalogEntry *entry;
    NameMap *names; /* of the catalog's tables so far */
} Opening;

static bool is_taken(const Opening *opening, const char *name) {
    const CatalogEntry *entry = name_map_find(&opening->catalog->by_name, name);
    return (entry && entry != opening->entry) || name_map_find(opening->names, name);
}

static const char *name_table(const Opening *opening, const Table *table, bool is_base,
                              Error *error) {
    const CatalogEntry *entry = opening->entry;
    Arena *arena = &opening->source->arena;
    bool is_named = options_get(opening->options, "name") && !table->parent && !table->when;
    if (entry && is_base && ((entry->is_section && !is_named) || is_taken(opening, table->name)))
        return arena_string(arena, entry->name, error);
    const char *name = table->name;
    while (entry && name && is_taken(opening, name))
        name = arena_printf(arena, error, "%s_%s", entry->name, name);
    return name;
}

static bool add_table(const Opening *opening, Dataset *dataset, const Table *table, bool is_base,
                      Error *error) {
    Source *source = opening->source;
    const char *name = name_table(opening, table, is_base, error);
    OwnedTable *owned = name ? arena_alloc(&source->arena, sizeof *owned, error) : NULL;
    if (!owned || !list_add(&source->tables, &source->arena, owned, error))
        return false;
    const CatalogEntry *entry = opening->entry;
    owned->entry = (SourceTable){.name = name,
                                 .dataset = dataset_retain(dataset),
                                 .table = table,
                                 .options = &owned->options,
                                 .is_paired = entry && !entry->is_section};
    if (entry && !((owned->entry.section = arena_string(&source->arena, entry->name, error)) &&
                   name_map_add(opening->names, &source->arena, name, name, error)))
        return false;
    return options_merge(&owned->options, opening->options, error) &&
           options_set(&owned->options, "table", table->declared_name, error);
}

static bool add_tables(const Opening *opening, Dataset *dataset, Error *error) {
    const List *tables = &dataset->layout->tables;
    const Table *chosen = dataset_table(dataset, error);
    for (size_t i = 0; chosen && i < tables->count; i++)
        if ((!dataset->settings.table || tables->items[i] == chosen) &&
            !add_table(opening, dataset, tables->items[i], tables->items[i] == chosen, error))
            return false;
    return chosen != NULL;
}

static bool add_dataset(const Opening *opening, const Options *connection, Error *error) {
    Dataset *dataset = dataset_open(opening->options, connection, error);
    bool done = dataset && add_tables(opening, dataset, error);
    dataset_release(dataset);
    return done;
}

bool source_add_fault(Source *source, FaultKind kind, const char *name, Error *error) {
    if (error->status == STATUS_NO_MEMORY)
        return false;
    Arena *arena = &source->arena;
    if (name)
        error_prefix(error, "%s %s", kind == FAULT_OF_TABLE ? "table" : "view", name);
    SourceFault fault = {kind, NULL, arena_string(arena, error->message, error)};
    if (!fault.message || (name && !(fault.name = arena_string(arena, name, error))))
        return false;
    const SourceFault *copy = arena_copy(arena, &fault, sizeof fault, error);
    return copy && list_add(&source->faults, arena, copy, error) &&
           list_add(&source->warnings, arena, fault.message, error);
}

bool source_require_tables(const Source *source, Error *error) {
    for (size_t i = 0; i < source->faults.count; i++) {
        const SourceFault *fault = source->faults.items[i];
        if (fault->kind == FAULT_OF_TABLE)
            return FAIL(error, STATUS_REFUSED, "%s", fault->message);
    }
    return true;
}

/* Layouts add up, so one at the top would otherwise join the entry's own instead of giving way. */
static bool gather(Options *options, const Opening *opening, const Options *given, Error *error) {
    const List *top = &opening->catalog->top.given;
    const Options *own = &opening->entry->options;
    for (size_t i = 0; i < top->count; i++) {
        const Option *option = top->items[i];
        if (!(same_word(option->key, "layout") && options_get(own, "layout")) &&
            !options_set(options, option->key, option->value, error))
            return false;
    }
    return options_merge_shared(options, given, error) && options_merge(options, own, error);
}

static bool add_entry(Opening opening, const Options *given, const Options *connection,
                      Error *error) {
    const CatalogEntry *entry = opening.entry;
    Options options = {0};
    opening.options = &options;
    bool opened = entry->fault ? FAIL(error, STATUS_BAD_OPTION, "%s", entry->fault)
                               : gather(&options, &opening, given, error) &&
                                     add_dataset(&opening, connection, error);
    options_free(&options);
    return opened || source_add_fault(opening.source, FAULT_OF_TABLE, entry->name, error);
}

static bool refuse_table_options(const Options *options, Error *error) {
    static const char *const KEYS[] = {"layout", "data", "name", "xfd"};
    for (size_t i = 0; i < COUNT_OF(KEYS); i++)
        if (options_get(options, KEYS[i]))
            return FAIL(error, STATUS_BAD_OPTION,
                        "option %s belongs to one table; with a catalog, put it in cobolsql.ini",
                        KEYS[i]);
    return true;
}

static void close_table(OwnedTable *owned) {
    dataset_release(owned->entry.dataset);
    options_free(&owned->options);
}

/* Closes the others, if there is a table of that name. */
static bool keep_only(Source *source, size_t first, const char *name) {
    List *tables = &source->tables;
    while (first < tables->count && !same_word(((SourceTable *)tables->items[first])->name, name))
        first++;
    if (first == tables->count)
        return false;
    for (size_t i = 0; i < tables->count; i++)
        if (i != first)
            close_table(tables->items[i]);
    tables->items[0] = tables->items[first];
    tables->count = 1;
    source->faults = source->warnings = (List){0};
    return true;
}

static bool refuse_table(const Source *source, const char *name, Error *error) {
    Nearest nearest = {.wanted = name};
    for (size_t i = 0; i < source->faults.count; i++) {
        const SourceFault *fault = source->faults.items[i];
        if (same_word(fault->name, name))
            return FAIL(error, STATUS_REFUSED, "%s", fault->message);
    }
    for (size_t i = 0; i < source->tables.count; i++)
        nearest_offer(&nearest, ((const SourceTable *)source->tables.items[i])->name);
    error_set(error, STATUS_BAD_OPTION, "the catalog has no table '%.80s'", name);
    if (nearest.likely)
        error_append(error, "; did you mean %s?", nearest.likely);
    for (size_t i = 0; !nearest.likely && i < source->tables.count; i++)
        error_append(error, "%s %s", i ? "," : "; choose one of",
                     ((const SourceTable *)source->tables.items[i])->name);
    if (source->faults.count)
        error_append(error, " (%s)", ((const SourceFault *)source->faults.items[0])->message);
    return false;
}

/* The section whose base table has that name, if there is one. */
static const CatalogEntry *section_named(const Catalog *catalog, const char *name) {
    for (size_t i = 0; i < catalog->entries.count; i++) {
        const CatalogEntry *entry = catalog->entries.items[i];
        if (entry->is_section && same_word(entry->name, name) &&
            !options_get(&entry->options, "name") && !options_get(&catalog->top, "name"))
            return entry;
    }
    return NULL;
}

/* Any table but a section's own has a name that depends on those before it. */
static bool add_one_table(Opening opening, const Options *given, const Options *connection,
                          Error *error) {
    const List *entries = &opening.catalog->entries;
    const char *name = options_get(given, "table");
    const CatalogEntry *section = section_named(opening.catalog, name);
    for (size_t i = 0; i < entries->count; i++) {
        size_t first = opening.source->tables.count;
        opening.entry = entries->items[i];
        if (section && opening.entry != section)
            continue;
        if (!add_entry(opening, given, connection, error))
            return false;
        if (keep_only(opening.source, first, name))
            return true;
    }
    return refuse_table(opening.source, name, error);
}

static bool list_layouts_read(const Source *source, NameMap *read, Arena *arena, Error *error) {
    for (size_t i = 0; i < source->tables.count; i += source_siblings(source, i)) {
        const List *paths = &((const SourceTable *)source->tables.items[i])->dataset->layout->paths;
        for (size_t p = 0; p < paths->count; p++)
            if (!name_map_add(read, arena, path_name(paths->items[p]), paths, error))
                return false;
    }
    return true;
}

/* A layout that another copies needs no data of its own. */
static bool note_lone_layouts(Source *source, Catalog *catalog, Error *error) {
    enum { MOST_NAMED = 10 };
    const List *lone = &catalog->lone_layouts;
    NameMap read = {0};
    if (lone->count && !list_layouts_read(source, &read, &catalog->arena, error))
        return false;
    Buffer note = {0};
    size_t count = 0;
    for (size_t i = 0; i < lone->count; i++)
        if (!name_map_find(&read, lone->items[i]) && count++ < MOST_NAMED)
            buffer_printf(&note, "%s%s", count > 1 ? ", " : "no data file has the name of ",
                          (const char *)lone->items[i]);
    if (count > MOST_NAMED)
        buffer_printf(&note, " and %zu more layouts", count - MOST_NAMED);
    return count == 0 || (source->note = arena_take(&source->arena, &note, error)) != NULL;
}

static bool add_everything(Opening opening, Catalog *catalog, const Options *given,
                           const Options *connection, Error *error) {
    Source *source = opening.source;
    bool ok = true;
    for (size_t i = 0; ok && i < catalog->warnings.count; i++) {
        const char *message = arena_string(&source->arena, catalog->warnings.items[i], error);
        ok = message && list_add(&source->warnings, &source->arena, message, error);
    }
    for (size_t i = 0; ok && i < catalog->entries.count; i++) {
        opening.entry = catalog->entries.items[i];
        ok = add_entry(opening, given, connection, error);
    }
    return ok && note_lone_layouts(source, catalog, error) &&
           (!catalog->views_path ||
            (source->views_path = arena_string(&source->arena, catalog->views_path, error)));
}

static bool add_catalog(Source *source, Catalog *catalog, const Options *options,
                        const Options *connection, Error *error) {
    NameMap names = {0};
    Opening opening = {.source = source, .catalog = catalog, .names = &names};
    return refuse_table_options(options, error) &&
           catalog_read(catalog, options_get(options, "catalog"), error) &&
           options_merge_shared(&source->shared, &catalog->top, error) &&
           options_merge_shared(&source->shared, options, error) &&
           (options_get(options, "table")
                ? add_one_table(opening, options, connection, error)
                : add_everything(opening, catalog, options, connection, error));
}

bool source_section_options(const Options *given, Options *options, Error *error) {
    const char *name = options_get(given, "table");
    Catalog catalog = {0};
    Opening opening = {.catalog = &catalog};
    bool ok = refuse_table_options(given, error) &&
              catalog_read(&catalog, options_get(given, "catalog"), error);
    for (size_t i = 0; ok && i < catalog.entries.count; i++) {
        const CatalogEntry *entry = catalog.entries.items[i];
        if (!entry->fault && (name ? same_word(name, entry->name) : catalog.entries.count == 1))
            opening.entry = entry;
    }
    ok = ok && (opening.entry ? gather(options, &opening, given, error)
                              : FAIL(error, STATUS_BAD_OPTION, "the catalog has no such section"));
    catalog_free(&catalog);
    return ok;
}

/* With nothing to offer, a warning would be too little. */
static bool has_tables(const Source *source, const char *folder, Error *error) {
    return source->tables.count > 0 ||
           (source_require_tables(source, error) &&
            FAIL(error, STATUS_BAD_OPTION,
                 "%s: no tables were found; list them in a cobolsql.ini there, or give each data "
                 "file a layout of the same name, as orders.dat and orders.cpy",
                 folder));
}

Source *source_open_catalog(const Options *options, const Options *connection, Error *error) {
    Source *source = calloc(1, sizeof *source);
    Catalog catalog = {0};
    bool ok = have_memory(source != NULL, error) &&
              add_catalog(source, &catalog, options, connection, error) &&
              has_tables(source, options_get(options, "catalog"), error);
    catalog_free(&catalog);
    if (ok)
        return source;
    source_close(source);
    return NULL;
}

Source *source_open(const Options *options, Error *error) {
    if (options_get(options, "catalog"))
        return source_open_catalog(options, &(Options){0}, error);
    Source *source = calloc(1, sizeof *source);
    if (!have_memory(source != NULL, error))
        return NULL;
    if (options_merge_shared(&source->shared, options, error) &&
        add_dataset(&(Opening){.source = source, .options = options}, &source->shared, error))
        return source;
    source_close(source);
    return NULL;
}

void source_close(Source *source) {
    if (!source)
        return;
    for (size_t i = 0; i < source->tables.count; i++)
        close_table(source->tables.items[i]);
    options_free(&source->shared);
    arena_free(&source->arena);
    free(source);
}
