#include "src/core/options/catalog.h"

#include <stdlib.h>
#include <string.h>

#include "src/core/base/ascii.h"
#include "src/core/base/os.h"
#include "src/core/base/path.h"
#include "src/core/file/bdb_index.h"

static const char *const LAYOUT_EXTENSIONS[] = {"cpy", "cbl", "cob", "cobol", "copy", "copybook",
                                                "cpb", "cbk", "xfd", "efd",   "fd",   NULL};

static const char *const INDEXES[] = {"vix", "idx", "ix", NULL};

/* What else lies beside data under the same name: SELECT copybooks, exports and backups. */
static const char *const OTHER_EXTENSIONS[] = {
    "lck",  "sl",   "sel", "ini", "sql", "md",  "csv", "json", "jsonl", "parquet",
    "xlsx", "html", "pdf", "db",  "bak", "log", "acu", "jcl",  NULL};

typedef struct {
    const char *name;
    char *stem; /* the name that it pairs by */
} File;

/* Each is sorted by stem. */
typedef struct {
    List layouts, data, indexes; /* of File */
} Files;

static char *folded(Arena *arena, const char *name, size_t length, Error *error) {
    char *copy = arena_text(arena, name, length, error);
    for (char *at = copy; at && *at; at++)
        *at = ascii_fold(*at);
    return copy;
}

CatalogEntry *catalog_entry(Catalog *catalog, const char *name, size_t length, Error *error) {
    const char *wanted = folded(&catalog->arena, name, length, error);
    if (!wanted)
        return NULL;
    CatalogEntry *entry = name_map_find(&catalog->by_name, wanted);
    if (entry)
        return entry;
    entry = arena_copy(&catalog->arena, &(CatalogEntry){.name = wanted}, sizeof *entry, error);
    bool ok = entry && list_add(&catalog->entries, &catalog->arena, entry, error) &&
              name_map_add(&catalog->by_name, &catalog->arena, wanted, entry, error);
    return ok ? entry : NULL;
}

bool catalog_blame(Catalog *catalog, CatalogEntry *entry, Error *error) {
    if (error->status == STATUS_NO_MEMORY)
        return false;
    if (!entry->fault)
        entry->fault = arena_string(&catalog->arena, error->message, error);
    return entry->fault != NULL;
}

static bool has_extension(const char *name, const char *const *extensions) {
    const char *period = strrchr(name, '.');
    for (; period && *extensions; extensions++)
        if (same_word(period + 1, *extensions))
            return true;
    return false;
}

/* Vision goes on in .d01 and .v01 when a file grows. */
static bool is_segment(const char *name) {
    const char *period = strrchr(name, '.');
    return period && strlen(period) == 4 && strchr("dv", period[1]) && ascii_is_digit(period[2]) &&
           ascii_is_digit(period[3]);
}

static void drop_extension(char *name) {
    char *period = strrchr(name, '.');
    if (period)
        *period = '\0';
}

static int compare_files(const void *left, const void *right) {
    const File *a = *(void *const *)left;
    const File *b = *(void *const *)right;
    int order = strcmp(a->stem, b->stem);
    return order ? order : strcmp(a->name, b->name);
}

static void sort_files(List *files) {
    if (files->count)
        qsort(files->items, files->count, sizeof(void *), compare_files);
}

/* The file with this stem that has `skipped` others before it, or NULL. */
static const File *find_file(const List *files, const char *stem, size_t skipped) {
    size_t low = 0;
    for (size_t high = files->count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (strcmp(((const File *)files->items[middle])->stem, stem) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    const File *file = low + skipped < files->count ? files->items[low + skipped] : NULL;
    return file && strcmp(file->stem, stem) == 0 ? file : NULL;
}

static bool add_file(Files *files, Arena *arena, const char *name, Error *error) {
    static const char *const COMPRESSED[] = {"gz", NULL};
    File file = {name, folded(arena, name, strlen(name), error)};
    if (!file.stem)
        return false;
    bool is_layout = has_extension(name, LAYOUT_EXTENSIONS);
    if (is_layout || has_extension(name, COMPRESSED))
        drop_extension(file.stem);
    bool is_hidden = name[0] == '.' || name[strlen(name) - 1] == '~';
    bool is_index = !is_layout && (has_extension(file.stem, INDEXES) || is_segment(file.stem));
    if (is_hidden || (!is_layout && !is_index && has_extension(file.stem, OTHER_EXTENSIONS)))
        return true;
    if (is_index)
        drop_extension(file.stem);
    List *kind = is_layout ? &files->layouts : is_index ? &files->indexes : &files->data;
    const File *copy = arena_copy(arena, &file, sizeof file, error);
    return copy && list_add(kind, arena, copy, error);
}

/* Microsoft's NAME.KEY and GnuCOBOL's NAME.1. By itself, a file of such a name may be data. */
static bool is_index_of(const File *file, const File *data) {
    static const char *const KEY[] = {"key", NULL};
    size_t length = strlen(data->name);
    if (strcmp(file->stem, data->stem) != 0)
        return false;
    return has_extension(file->name, KEY) || (bdb_data_path_length(file->name) == length &&
                                              strncmp(file->name, data->name, length) == 0);
}

/* Each sorts after its data file. */
static void drop_indexes(List *data) {
    size_t kept = 0;
    for (size_t i = 0; i < data->count; i++)
        if (kept == 0 || !is_index_of(data->items[i], data->items[kept - 1]))
            data->items[kept++] = data->items[i];
    data->count = kept;
}

static bool classify(Files *files, Arena *arena, const List *names, Error *error) {
    for (size_t i = 0; i < names->count; i++)
        if (!add_file(files, arena, names->items[i], error))
            return false;
    sort_files(&files->layouts);
    sort_files(&files->indexes);
    /* PROD.ORDERS has no extension if there is a PROD.ORDERS.cpy. */
    for (size_t i = 0; i < files->data.count; i++) {
        File *file = files->data.items[i];
        if (!find_file(&files->layouts, file->stem, 0))
            drop_extension(file->stem);
    }
    sort_files(&files->data);
    drop_indexes(&files->data);
    return true;
}

static bool add_warning(Catalog *catalog, const Error *warning, Error *error) {
    const char *message = arena_string(&catalog->arena, warning->message, error);
    return message && list_add(&catalog->warnings, &catalog->arena, message, error);
}

static bool warn_unpaired(Catalog *catalog, const File *file, Error *error) {
    static const char *const SURELY_DATA[] = {"dat", "data", "ebc", "seq", NULL};
    if (!has_extension(file->name, SURELY_DATA))
        return true;
    Error note;
    error_set(&note, STATUS_OK, "%s is left out: there is no layout of that name, such as %s.cpy",
              file->name, file->stem);
    return add_warning(catalog, &note, error);
}

/* An index shows that there was data. Any other layout may be a program, or a part of one. */
static bool mind_layout(Catalog *catalog, const Files *files, const File *layout, Error *error) {
    if (find_file(&files->data, layout->stem, 0) ||
        find_file(&files->layouts, layout->stem, 0) != layout)
        return true;
    const File *index = find_file(&files->indexes, layout->stem, 0);
    if (!index)
        return list_add(&catalog->lone_layouts, &catalog->arena, layout->name, error);
    Error note;
    error_set(
        &note, STATUS_OK,
        "%s is left out: its index %s is here, but not its data file; fetch that, or list the "
        "other tables in a cobolsql.ini",
        layout->name, index->name);
    return add_warning(catalog, &note, error);
}

static bool add_pairs(Catalog *catalog, const Files *files, Error *error) {
    bool ok = true;
    for (size_t i = 0; ok && i < files->data.count; i++) {
        const File *file = files->data.items[i];
        ok = find_file(&files->layouts, file->stem, 0)
                 ? catalog_entry(catalog, file->stem, strlen(file->stem), error) != NULL
                 : warn_unpaired(catalog, file, error);
    }
    for (size_t i = 0; ok && i < files->layouts.count; i++)
        ok = mind_layout(catalog, files, files->layouts.items[i], error);
    return ok;
}

/* Gives the entry the file of its own name, unless it has been told of another. */
static bool supply(const Catalog *catalog, CatalogEntry *entry, const char *key, const List *files,
                   Error *error) {
    if (options_get(&entry->options, key) || options_get(&catalog->top, key))
        return true;
    const File *file = find_file(files, entry->name, 0);
    const File *rival = find_file(files, entry->name, 1);
    if (!file)
        return FAIL(error, STATUS_BAD_OPTION,
                    "cobolsql.ini: [%s] has no %s file; add a line %s = FILE", entry->name, key,
                    key);
    if (rival)
        return FAIL(error, STATUS_BAD_OPTION,
                    "ambiguous: both %s and %s could be its %s file; name one in cobolsql.ini",
                    file->name, rival->name, key);
    return options_set(&entry->options, key, file->name, error);
}

static bool complete_entries(Catalog *catalog, const List *names, Error *error) {
    Files files = {0};
    bool ok = classify(&files, &catalog->arena, names, error) &&
              (catalog->entries.count > 0 || add_pairs(catalog, &files, error));
    for (size_t i = 0; ok && i < catalog->entries.count; i++) {
        CatalogEntry *entry = catalog->entries.items[i];
        ok = (supply(catalog, entry, "layout", &files.layouts, error) &&
              supply(catalog, entry, "data", &files.data, error) &&
              options_rebase(&entry->options, catalog->folder, error)) ||
             catalog_blame(catalog, entry, error);
    }
    return ok;
}

/* Finds a file whatever its case, preferring the exact name. `*path` stays NULL if there is none.
 */
static bool locate(Catalog *catalog, const List *names, const char *wanted, const char **path,
                   Error *error) {
    const char *found = NULL;
    for (size_t i = 0; i < names->count; i++)
        if (found ? strcmp(names->items[i], wanted) == 0 : same_word(names->items[i], wanted))
            found = names->items[i];
    *path = found ? path_join(&catalog->arena, catalog->folder, found, error) : NULL;
    return !found || *path;
}

bool catalog_read(Catalog *catalog, const char *folder, Error *error) {
    if (os_kind(folder) == OS_FILE)
        return FAIL(error, STATUS_BAD_OPTION,
                    "%s: a catalog is a folder; name the one that holds it", folder);
    List names = {0};
    catalog->folder = path_absolute(&catalog->arena, folder, error);
    return catalog->folder && os_list_files(folder, &names, &catalog->arena, error) &&
           locate(catalog, &names, "views.sql", &catalog->views_path, error) &&
           locate(catalog, &names, "cobolsql.ini", &catalog->ini_path, error) &&
           (!catalog->ini_path || catalog_read_ini(catalog, catalog->ini_path, error)) &&
           options_rebase(&catalog->top, catalog->folder, error) &&
           complete_entries(catalog, &names, error);
}

void catalog_free(Catalog *catalog) {
    for (size_t i = 0; i < catalog->entries.count; i++)
        options_free(&((CatalogEntry *)catalog->entries.items[i])->options);
    options_free(&catalog->top);
    arena_free(&catalog->arena);
}
