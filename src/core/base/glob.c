#include "src/core/base/glob.h"

#include <stdlib.h>
#include <string.h>

#include "src/core/base/os.h"
#include "src/core/base/path.h"
#include "src/core/base/utf8.h"

bool glob_is_pattern(const char *path) {
    return strpbrk(path, GLOB_WILDCARDS) && os_kind(path) == OS_MISSING;
}

/* A byte that is not UTF-8 counts as a character. */
static uint32_t take_character(const char **text) {
    uint32_t code = 0;
    size_t size = utf8_decode(*text, strlen(*text), &code);
    if (size == 0)
        code = (uint8_t)(*text)[0];
    *text += max_size(size, 1);
    return os_fold_name(code);
}

static bool is_in_set(const char *set, const char *end, uint32_t code) {
    while (set < end) {
        uint32_t first = take_character(&set);
        uint32_t last = first;
        if (*set == '-' && set + 1 < end) {
            set++;
            last = take_character(&set);
        }
        if (code >= first && code <= last)
            return true;
    }
    return false;
}

/* Takes one element other than `*`. A `[` that is never closed stands for itself. */
static bool take_element(const char **pattern, uint32_t code) {
    uint32_t element = take_character(pattern);
    bool negated = **pattern == '!' || **pattern == '^';
    const char *set = *pattern + negated;
    const char *end = element == '[' && *set ? strchr(set + 1, ']') : NULL;
    if (!end)
        return element == '?' || element == code;
    *pattern = end + 1;
    return is_in_set(set, end, code) != negated;
}

/* Only the latest `*` ever needs to take more, so no pattern takes exponential time. */
static bool matches(const char *pattern, const char *name) {
    if (*name == '.' && *pattern != '.')
        return false;
    const char *after_star = NULL;
    const char *resume = name;
    while (*name) {
        if (*pattern == '*') {
            after_star = ++pattern;
            resume = name;
        } else if (!*pattern || !take_element(&pattern, take_character(&name))) {
            if (!after_star)
                return false;
            take_character(&resume);
            pattern = after_star;
            name = resume;
        }
    }
    return pattern[strspn(pattern, "*")] == '\0';
}

/* Adds what `part` names in `folder`. An existing name wins, so folders may have brackets. */
static bool add_matches(const char *folder, const char *part, OsKind kind, List *found,
                        Arena *arena, Error *error) {
    const char *literal = path_join(arena, folder, part, error);
    if (!literal)
        return false;
    if (!glob_is_pattern(literal) || !strpbrk(part, GLOB_WILDCARDS))
        return os_kind(literal) != kind || list_add(found, arena, literal, error);
    List names = {0};
    bool ok = (kind == OS_FOLDER ? os_list_folders : os_list_files)(folder, &names, arena, error);
    for (size_t i = 0; ok && i < names.count; i++) {
        if (!matches(part, names.items[i]))
            continue;
        const char *path = path_join(arena, folder, names.items[i], error);
        ok = path && list_add(found, arena, path, error);
    }
    return ok;
}

static bool find_matches(const char *pattern, List *found, Arena *arena, Error *error) {
    const char *rest = pattern + strcspn(pattern, GLOB_WILDCARDS);
    while (rest > pattern && !os_is_separator(rest[-1]))
        rest--;
    const char *root = arena_text(arena, pattern, (size_t)(rest - pattern), error);
    bool ok = root && (os_kind(root) != OS_FOLDER || list_add(found, arena, root, error));
    while (ok && *rest) {
        size_t length = 0;
        while (rest[length] && !os_is_separator(rest[length]))
            length++;
        const char *part = arena_text(arena, rest, length, error);
        OsKind kind = rest[length] ? OS_FOLDER : OS_FILE;
        List folders = *found;
        *found = (List){0};
        ok = part != NULL;
        for (size_t i = 0; ok && i < folders.count; i++)
            ok = add_matches(folders.items[i], part, kind, found, arena, error);
        rest += length + (kind == OS_FOLDER);
    }
    return ok;
}

static int compare_paths(const void *left, const void *right) {
    return strcmp(*(void *const *)left, *(void *const *)right);
}

bool glob_expand(const char *pattern, List *paths, Arena *arena, Error *error) {
    const char *absolute = path_absolute(arena, pattern, error);
    if (!absolute)
        return false;
    if (!glob_is_pattern(pattern))
        return list_add(paths, arena, absolute, error);
    List found = {0};
    if (!find_matches(absolute, &found, arena, error))
        return false;
    if (found.count == 0)
        return FAIL(error, STATUS_IO, "%s: no file matches; check the folder and the pattern",
                    pattern);
    qsort(found.items, found.count, sizeof(void *), compare_paths);
    return list_add_all(paths, arena, &found, error);
}
