/* Walks the folders. A link counts only if it stays within them. */
#include <stdlib.h>
#include <string.h>

#include "src/core/base/os.h"
#include "src/core/base/path.h"
#include "xfd/pairing/application.h"
#include "xfd/pairing/file_names.h"

typedef struct {
    Application *app;
    List folders; /* of real paths, in the order in which they are read */
    NameIndex seen;
} Walk;

bool pass_over(Application *app) {
    if (!may_go_on(app))
        return false;
    return append(app, &app->warnings,
                  arena_printf(app->arena, app->error, "%s; it is left out", app->error->message));
}

static bool is_under_a_root(const Application *app, const char *real) {
    for (size_t i = 0; i < app->roots.count; i++) {
        const char *root = app->roots.items[i];
        size_t length = strlen(root);
        if (strncmp(real, root, length) == 0 &&
            (!real[length] || os_is_separator(real[length]) || os_is_separator(root[length - 1])))
            return true;
    }
    return false;
}

bool is_inside(Application *app, const char *path) {
    Arena arena = {0};
    Error unused;
    const char *real = os_real_path(path, &arena, &unused);
    bool is_under = real && is_under_a_root(app, real);
    arena_free(&arena);
    return is_under;
}

static bool add_folder(Walk *walk, const char *real) {
    return string_set_has(&walk->seen, real) ||
           (string_set_add(&walk->seen, walk->app->arena, real, walk->app->error) &&
            append(walk->app, &walk->folders, real));
}

static bool add_file(Application *app, const char *path) {
    Found *file = keep(app, &(Found){.path = path}, sizeof *file);
    return append(app, &app->files, file) &&
           file_under(app, &app->files_by_stem, name_stem(span_of_string(path_name(path))), file);
}

static bool add_entry(Walk *walk, const char *folder, const char *name, bool is_folder) {
    Application *app = walk->app;
    const char *path = path_join(app->arena, folder, name, app->error);
    const char *real = path ? os_real_path(path, app->arena, app->error) : NULL;
    if (!real)
        return pass_over(app);
    if (is_under_a_root(app, real))
        return is_folder ? add_folder(walk, real) : add_file(app, path);
    error_set(app->error, STATUS_OK,
              "%s: this link leads out of the folders, unless you name its target's folder too",
              path);
    return pass_over(app) &&
           file_under(app, &app->links_out, name_stem(span_of_string(name)), path);
}

static int compare_names(const void *a, const void *b) {
    return strcmp(*(void *const *)a, *(void *const *)b);
}

static bool read_folder(Walk *walk, const char *folder, bool wants_folders) {
    Application *app = walk->app;
    List names = {0};
    if (!(wants_folders ? os_list_folders : os_list_files)(folder, &names, app->arena, app->error))
        return wants_folders ? may_go_on(app) : pass_over(app);
    if (names.count)
        qsort((void *)names.items, names.count, sizeof(void *), compare_names);
    for (size_t i = 0; i < names.count; i++)
        if (*(const char *)names.items[i] != '.' &&
            !(tell_progress(app, "listing files", 0, 0) &&
              add_entry(walk, folder, names.items[i], wants_folders)))
            return false;
    return true;
}

bool take_inventory(Application *app) {
    Walk walk = {.app = app};
    bool ok = true;
    for (size_t i = 0; ok && i < app->roots.count; i++)
        ok = add_folder(&walk, app->roots.items[i]);
    for (size_t i = 0; ok && i < walk.folders.count; i++)
        ok = read_folder(&walk, walk.folders.items[i], false) &&
             read_folder(&walk, walk.folders.items[i], true);
    for (size_t i = 0; ok && i < app->files.count; i++)
        ok = tell_progress(app, "reading files", i, app->files.count) &&
             classify(app, app->files.items[i]);
    return ok;
}
