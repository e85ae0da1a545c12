#include "xfd/text/library.h"

#include "src/core/base/ascii.h"
#include "src/core/base/os.h"
#include "src/core/base/path.h"

static const char *const EXTENSIONS[] = {"",     ".cpy", ".cbl", ".cob", ".copy",
                                         ".cpb", ".lib", ".inc", ".dcl", ".txt"};

typedef enum { AS_WRITTEN, LOWER_CASE, UPPER_CASE, LETTER_CASES } LetterCase;

typedef struct {
    const char *except;
    Buffer path;
    bool met_itself;
} Search;

static void add_in_case(Buffer *path, const char *text, LetterCase letters) {
    for (; *text; text++) {
        char c = (char)(*text == '\\' ? '/' : *text);
        if (letters != AS_WRITTEN)
            c = (char)(letters == LOWER_CASE ? ascii_lower(c) : ascii_upper(c));
        buffer_add_char(path, c);
    }
}

static bool try_extensions(Search *search) {
    size_t stem = search->path.length;
    for (size_t i = 0; i < 2 * COUNT_OF(EXTENSIONS); i++) {
        buffer_truncate(&search->path, stem);
        add_in_case(&search->path, EXTENSIONS[i / 2], i % 2 ? UPPER_CASE : LOWER_CASE);
        const char *path = buffer_string(&search->path);
        if (os_kind(path) != OS_FILE)
            continue;
        if (!os_same_file(path, search->except))
            return true;
        search->met_itself = true;
    }
    return false;
}

static bool try_folder(Search *search, const char *folder, const char *library, const char *name) {
    for (LetterCase letters = AS_WRITTEN; letters < LETTER_CASES; letters++) {
        buffer_truncate(&search->path, 0);
        if (*folder && !os_is_absolute(library ? library : name))
            buffer_printf(&search->path, "%s%s", folder, *path_name(folder) ? "/" : "");
        if (library) {
            add_in_case(&search->path, library, letters);
            buffer_add_char(&search->path, '/');
        }
        add_in_case(&search->path, name, letters);
        if (try_extensions(search))
            return true;
    }
    return false;
}

bool library_find(Arena *arena, const List *folders, const char *library, const char *name,
                  const char *except, const char **path, Error *error) {
    Search search = {.except = except};
    bool found = false;
    for (size_t i = 0; library && !found && i < folders->count; i++)
        found = try_folder(&search, folders->items[i], library, name);
    for (size_t i = 0; !found && i < folders->count; i++)
        found = try_folder(&search, folders->items[i], NULL, name);
    *path = search.met_itself ? except : NULL;
    if (found)
        *path = arena_string(arena, buffer_string(&search.path), error);
    bool done = buffer_ok(&search.path, error) && (!found || *path);
    buffer_free(&search.path);
    return done;
}
