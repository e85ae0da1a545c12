#include "src/core/base/path.h"

#include <string.h>

#include "src/core/base/os.h"

const char *path_name(const char *path) {
    const char *name = path + strlen(path);
    while (name > path && !os_is_separator(name[-1]))
        name--;
    return name;
}

char *path_folder(Arena *arena, const char *path, Error *error) {
    return arena_text(arena, path, (size_t)(path_name(path) - path), error);
}

char *path_join(Arena *arena, const char *folder, const char *path, Error *error) {
    if (!*folder || os_is_absolute(path))
        return arena_string(arena, path, error);
    return arena_printf(arena, error, "%s%s%s", folder, *path_name(folder) ? OS_SEPARATOR : "",
                        path);
}

char *path_absolute(Arena *arena, const char *path, Error *error) {
    Buffer absolute = {0};
    char *copy =
        os_absolute(path, &absolute, error) ? arena_string(arena, absolute.bytes, error) : NULL;
    buffer_free(&absolute);
    return copy;
}
