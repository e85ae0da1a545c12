#include "src/cli/inputs.h"

#include <string.h>

#include "src/core/base/glob.h"
#include "src/core/base/os.h"
#include "src/core/base/path.h"
#include "src/core/options/catalog.h"
#include "src/core/options/option_rules.h"

static bool add_joined(Inputs *inputs, const char *path, size_t length, const char *ending,
                       Error *error) {
    const char *joined = arena_printf(&inputs->arena, error, "%.*s%s", (int)length, path, ending);
    return joined && list_add(&inputs->paths, &inputs->arena, joined, error);
}

bool inputs_add(Inputs *inputs, const char *path, Error *error) {
    return add_joined(inputs, path, strlen(path), "", error);
}

bool inputs_add_database(Inputs *inputs, const char *path, Error *error) {
    static const char *const ENDINGS[] = {"", "-journal", "-wal", "-shm"};
    bool ok = true;
    for (size_t i = 0; ok && i < COUNT_OF(ENDINGS); i++)
        ok = add_joined(inputs, path, strlen(path), ENDINGS[i], error);
    return ok;
}

bool inputs_add_layout(Inputs *inputs, const Layout *layout, Error *error) {
    bool ok = true;
    for (size_t i = 0; ok && i < layout->paths.count; i++)
        ok = inputs_add(inputs, layout->paths.items[i], error);
    return ok;
}

/* An index beside a data file is as much the application's as the data. */
static bool add_data(Inputs *inputs, const List *paths, Error *error) {
    static const char *const INDEXES[] = {".idx", ".IDX", ".vix", ".VIX", ".key", ".KEY"};
    bool ok = true;
    for (size_t i = 0; ok && i < paths->count; i++) {
        const char *path = paths->items[i];
        const char *extension = strrchr(path_name(path), '.');
        ok = inputs_add(inputs, path, error);
        for (size_t j = 0; ok && j < COUNT_OF(INDEXES); j++)
            ok = add_joined(inputs, path, strlen(path), INDEXES[j], error) &&
                 (!extension ||
                  add_joined(inputs, path, (size_t)(extension - path), INDEXES[j], error));
    }
    return ok;
}

/* A pattern that matches nothing has nothing to lose. */
static bool add_named(Inputs *inputs, const Options *options, Error *error) {
    bool ok = true;
    for (size_t i = 0; ok && i < options->given.count; i++) {
        const Option *option = options->given.items[i];
        List matches = {0};
        if (strcmp(option->key, "data") == 0)
            ok = glob_expand(option->value, &matches, &inputs->arena, error)
                     ? add_data(inputs, &matches, error)
                     : error->status != STATUS_NO_MEMORY;
        else if (option_rule(option->key)->flags & OPTION_PATH)
            ok = inputs_add(inputs, option->value, error);
    }
    return ok;
}

/* A source keeps nothing of the tables that it did not open, so the catalog is read again. */
static bool add_catalog(Inputs *inputs, const char *folder, Error *error) {
    Catalog catalog = {0};
    bool ok = catalog_read(&catalog, folder, error) && add_named(inputs, &catalog.top, error) &&
              (!catalog.ini_path || inputs_add(inputs, catalog.ini_path, error)) &&
              (!catalog.views_path || inputs_add(inputs, catalog.views_path, error));
    for (size_t i = 0; ok && i < catalog.entries.count; i++) {
        CatalogEntry *entry = catalog.entries.items[i];
        ok = options_rebase(&entry->options, catalog.folder, error) &&
             add_named(inputs, &entry->options, error);
    }
    catalog_free(&catalog);
    return ok;
}

bool inputs_add_source(Inputs *inputs, const Options *options, const Source *source, Error *error) {
    const char *folder = options_get(options, "catalog");
    bool ok = add_named(inputs, options, error) && (!folder || add_catalog(inputs, folder, error));
    for (size_t i = 0; ok && source && i < source->tables.count; i += source_siblings(source, i)) {
        const Dataset *dataset = ((const SourceTable *)source->tables.items[i])->dataset;
        ok = inputs_add_layout(inputs, dataset->layout, error) &&
             (!dataset->settings.config || inputs_add(inputs, dataset->settings.config, error));
    }
    return ok;
}

bool inputs_spare(const Inputs *inputs, const char *path, Error *error) {
    if (os_kind(path) != OS_FILE)
        return true;
    for (size_t i = 0; i < inputs->paths.count; i++)
        if (os_same_file(inputs->paths.items[i], path))
            return FAIL(error, STATUS_REFUSED,
                        "%s: that would overwrite the input %s; name another file", path,
                        (const char *)inputs->paths.items[i]);
    return true;
}

void inputs_free(Inputs *inputs) {
    arena_free(&inputs->arena);
    inputs->paths = (List){0};
}
