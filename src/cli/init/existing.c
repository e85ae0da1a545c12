#include "src/cli/init/existing.h"

#include <string.h>

#include "src/core/base/ascii.h"
#include "src/core/base/glob.h"
#include "src/core/base/os.h"
#include "src/core/base/path.h"
#include "src/core/base/text_file.h"
#include "src/core/base/utf8.h"

/* A file that is missing is no concern of ours. */
static bool note_data(Existing *existing, const char *pattern, Error *error) {
    Arena *arena = &existing->catalog.arena;
    List paths = {0};
    error->status = STATUS_OK;
    glob_expand(pattern, &paths, arena, error);
    for (size_t i = 0; i < paths.count; i++) {
        char *real = os_real_path(paths.items[i], arena, error);
        if (real && !string_set_add(&existing->data, arena, real, error))
            return false;
    }
    return error->status != STATUS_NO_MEMORY;
}

/* In place. */
static char *unquoted(char *value) {
    char quote = *value;
    char *to = value;
    if (!ascii_is_quote(quote)) {
        char *comment = strstr(value, " ; ");
        size_t length = comment ? (size_t)(comment - value) : strlen(value);
        while (length > 0 && ascii_is_space(value[length - 1]))
            length--;
        to += length;
    }
    for (const char *at = value + 1; ascii_is_quote(quote) && *at; *to++ = *at++)
        if (*at == quote && *++at != quote)
            break;
    *to = '\0';
    return value;
}

/* A line counts with or without comment marks. */
static bool read_line(Existing *existing, char *line, Error *error) {
    Arena *arena = &existing->catalog.arena;
    line += strspn(line, ";# \t");
    if (*line == '[') {
        const char *start = line + 1;
        size_t length = strcspn(start, "]");
        trim_span(&start, &length);
        char *name = arena_text(arena, start, length, error);
        for (char *at = name; at && *at; at++)
            *at = ascii_fold(*at);
        return name && list_add(&existing->sections, arena, name, error);
    }
    size_t key = strcspn(line, " \t=");
    char *value = line + key + strspn(line + key, " \t");
    if (!span_is_word(line, key, "data") || *value != '=')
        return true;
    value += 1 + strspn(value + 1, " \t");
    const char *path = path_join(arena, existing->catalog.folder, unquoted(value), error);
    return path && note_data(existing, path, error);
}

/* Its bytes stay as they are, but for UTF-16, to which UTF-8 cannot be added. */
static bool read_text(Existing *existing, Error *error) {
    const char *path = existing->catalog.ini_path;
    TextFile file = {0};
    Buffer *text = &existing->text;
    bool ok =
        os_read_whole(path, MAX_TEXT_FILE_SIZE, text, error) && text_file_open(&file, path, error);
    if (ok && text_form((const uint8_t *)buffer_string(text), text->length) != TEXT_BYTES) {
        buffer_truncate(text, 0);
        buffer_add_string(text, buffer_string(&file.text));
    }
    for (char *line; ok && (line = text_file_line(&file)) != NULL;)
        ok = read_line(existing, line, error);
    text_file_close(&file);
    return ok && buffer_ok(text, error);
}

static bool refuse_link(Arena *arena, const char *folder, Error *error) {
    const char *path = path_join(arena, folder, "cobolsql.ini", error);
    if (!path || os_kind(path) == OS_MISSING)
        return path != NULL;
    const char *real = os_real_path(path, arena, error);
    return real && (same_word(real, path) ||
                    FAIL(error, STATUS_REFUSED,
                         "%s: this is a link to %s; name that file's folder with --into, or remove "
                         "the link",
                         path, real));
}

bool existing_read(Existing *existing, const char *folder, Error *error) {
    Catalog *catalog = &existing->catalog;
    if (!refuse_link(&catalog->arena, folder, error) || !catalog_read(catalog, folder, error))
        return false;
    for (size_t i = 0; i < catalog->entries.count; i++) {
        const CatalogEntry *entry = catalog->entries.items[i];
        const char *data = options_get(&entry->options, "data");
        if (entry->is_section && data && !note_data(existing, data, error))
            return false;
    }
    return !catalog->ini_path || read_text(existing, error);
}

void existing_free(Existing *existing) {
    buffer_free(&existing->text);
    catalog_free(&existing->catalog);
}

bool existing_has_data(const Existing *existing, const char *path) {
    Arena arena = {0};
    Error unused;
    const char *real = os_real_path(path, &arena, &unused);
    bool has = real && string_set_has(&existing->data, real);
    arena_free(&arena);
    return has;
}
