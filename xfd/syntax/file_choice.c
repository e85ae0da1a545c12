/* Which of a program's files the data file is. */
#include <string.h>

#include "src/core/base/ascii.h"
#include "xfd/syntax/files.h"

typedef enum { BY_DIRECTIVE, BY_ASSIGN, BY_FD } Naming;

/* The name without folder or extensions. A program may hold the paths of another system. */
static const char *stem_of(const char *path, size_t *length) {
    const char *name = path + strlen(path);
    while (name > path && !strchr("/\\:", name[-1]))
        name--;
    *length = strcspn(name, ".");
    return name;
}

static bool same_stem(const char *a, const char *b) {
    size_t length = 0;
    size_t other_length = 0;
    char stem[256] = {0};
    a = stem_of(a, &length);
    b = stem_of(b, &other_length);
    memcpy(stem, b, min_size(other_length, sizeof stem - 1));
    return length > 0 && span_is_word(a, length, stem);
}

/* IBM's ASSIGN puts a device and an organization first, as in UT-S-ORDERS. */
static const char *without_device(const char *assigned) {
    const char *marker = strstr(assigned, "-S-");
    return marker ? marker + strlen("-S-") : assigned;
}

static bool is_named(const FileEntry *file, Naming naming, const char *wanted) {
    if (naming == BY_ASSIGN)
        return file->assigned_name && (same_stem(file->assigned_name, wanted) ||
                                       same_stem(without_device(file->assigned_name), wanted));
    const char *name = naming == BY_FD ? file->name : file->directive_name;
    return name && same_stem(name, wanted);
}

/* NULL unless just one file has that name. */
static const FileEntry *only_match(const List *files, Naming naming, const char *wanted) {
    const FileEntry *found = NULL;
    for (size_t i = 0; i < files->count; i++) {
        const FileEntry *file = files->items[i];
        if (!is_named(file, naming, wanted))
            continue;
        if (found)
            return NULL;
        found = file;
    }
    return found;
}

static const FileEntry *file_named(const List *files, const char *wanted) {
    const FileEntry *found = NULL;
    for (Naming naming = BY_DIRECTIVE; wanted && !found && naming <= BY_FD; naming++)
        found = only_match(files, naming, wanted);
    return found;
}

static bool refuse_to_guess(const List *files, const char *path, Error *error) {
    place_error((Place){.file = path}, error,
                "the layout describes %zu files; set the `table` option to one of", files->count);
    for (size_t i = 0; i < files->count; i++)
        error_append(error, "%s %s", i ? "," : "", ((const FileEntry *)files->items[i])->name);
    return false;
}

bool choose_file(Description *description, const Settings *settings, const FileEntry **chosen,
                 Error *error) {
    const Scope *scope = description->scope;
    List files = {0};
    for (size_t i = 0; i < scope->files.count; i++) {
        const FileEntry *file = scope->files.items[i];
        if (file->has_fd && !list_add(&files, &description->arena, file, error))
            return false;
    }
    /* A lone SELECT may come with a copybook that has no FD. */
    if (files.count == 0 && scope->files.count == 1)
        files = scope->files;
    *chosen = file_named(&files, settings->table);
    if (*chosen) {
        description->file_name = settings->table;
        return true;
    }
    *chosen = files.count == 1 ? files.items[0] : file_named(&files, settings->data);
    description->file_name = *chosen ? (*chosen)->directive_name : NULL;
    return *chosen || files.count <= 1 || refuse_to_guess(&files, scope->end.file, error);
}
