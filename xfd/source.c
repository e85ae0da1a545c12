#include "xfd/source.h"

#include <stdlib.h>

/* The options live behind the public part, which only borrows them. */
typedef struct {
    SourceTable entry;
    Options options;
} OwnedTable;

static bool add_table(Source *source, Dataset *dataset, const Table *table, const Options *options,
                      Error *error) {
    OwnedTable *owned = arena_alloc(&source->arena, sizeof *owned, error);
    if (!owned || !list_add(&source->tables, &source->arena, owned, error))
        return false;
    owned->entry = (SourceTable){table->name, dataset_retain(dataset), table, &owned->options};
    return options_merge(&owned->options, options, error) &&
           options_set(&owned->options, "table", table->name, error);
}

static bool add_tables(Source *source, Dataset *dataset, const Options *options, Error *error) {
    const List *tables = &dataset->layout->tables;
    const Table *chosen = dataset_table(dataset, error);
    for (size_t i = 0; chosen && i < tables->count; i++)
        if ((!dataset->settings.table || tables->items[i] == chosen) &&
            !add_table(source, dataset, tables->items[i], options, error))
            return false;
    return chosen && list_add_all(&source->warnings, &source->arena, &dataset->warnings, error);
}

static bool add_dataset(Source *source, const Options *options, Error *error) {
    Dataset *dataset = dataset_open(options, &source->shared, error);
    bool done = dataset && add_tables(source, dataset, options, error);
    dataset_release(dataset);
    return done;
}

Source *source_open(const Options *options, Error *error) {
    Source *source = calloc(1, sizeof *source);
    if (!have_memory(source != NULL, error))
        return NULL;
    if (options_merge_shared(&source->shared, options, error) &&
        add_dataset(source, options, error))
        return source;
    source_close(source);
    return NULL;
}

void source_close(Source *source) {
    if (!source)
        return;
    for (size_t i = 0; i < source->tables.count; i++) {
        OwnedTable *owned = source->tables.items[i];
        dataset_release(owned->entry.dataset);
        options_free(&owned->options);
    }
    options_free(&source->shared);
    arena_free(&source->arena);
    free(source);
}
