#include "src/cli/init/table_names.h"

#include <string.h>

#include "sqlite-ext/sql/sqlite.h"
#include "src/core/base/ascii.h"
#include "src/core/base/path.h"
#include "src/core/base/utf8.h"
#include "xfd/pairing/file_names.h"

enum { LONGEST_NAME = 48 };

static bool has_qualifiers(const char *name) {
    return name_core(span_of_string(name)).at != name;
}

size_t shared_qualifiers(const List *pairings) {
    const char *first = NULL;
    size_t shared = 0;
    for (size_t i = 0; i < pairings->count; i++) {
        const Pairing *pairing = pairings->items[i];
        const char *name = path_name(pairing->data->path);
        if (pairing->outcome != PAIRING_MADE || !has_qualifiers(name))
            continue;
        size_t most = (size_t)(name_core(span_of_string(name)).at - name);
        shared = first ? min_size(shared, most) : most;
        first = first ? first : name;
        while (shared > 0 && (name[shared - 1] != '.' || strncmp(name, first, shared) != 0))
            shared--;
    }
    return shared;
}

/* Letters and digits, after an underscore. */
static void add_words(Buffer *name, TextSpan text) {
    bool is_new_word = true;
    for (size_t size; text.at < text.end && name->length < LONGEST_NAME; text.at += size) {
        uint32_t code = 0;
        size = max_size(utf8_decode(text.at, span_length(text), &code), 1);
        bool is_kept = code >= 0xC0 || ascii_is_letter((int)code) || ascii_is_digit((int)code);
        if (is_kept && is_new_word && name->length > 0)
            buffer_add_char(name, '_');
        if (is_kept)
            buffer_add_code_point(name, size == 1 ? (uint32_t)ascii_lower(*text.at) : code);
        is_new_word = !is_kept;
    }
}

static void add_own_name(Buffer *name, const char *file, size_t shared) {
    TextSpan core = name_core(span_of_string(file));
    for (const char *at = file + min_size(shared, (size_t)(core.at - file)); at < core.at;) {
        TextSpan part = {at, at + strcspn(at, ".")};
        if (!name_part_is_generic(part))
            add_words(name, part);
        at = part.end + 1;
    }
    add_words(name, core);
}

/* So that SQL takes it without quotes. */
static void add_plain_name(Buffer *name, const char *own) {
    TextSpan text = span_of_string(own);
    bool has_bad_start = !*own || ascii_is_digit(*own) || span_has_prefix(text, "SQLITE");
    bool is_keyword = sqlite3_keyword_check(own, (int)strlen(own)) || same_word(own, "user");
    buffer_printf(name, "%s%s%s", has_bad_start ? "file_" : "", own, is_keyword ? "_file" : "");
}

static bool is_taken(const List *taken, const Buffer *name) {
    for (size_t i = 0; i < taken->count; i++)
        if (strcmp(taken->items[i], buffer_string(name)) == 0)
            return true;
    return false;
}

const char *name_table(const char *path, size_t shared, List *taken, Arena *arena, Error *error) {
    Buffer own = {0};
    Buffer name = {0};
    add_own_name(&own, path_name(path), shared);
    add_plain_name(&name, buffer_string(&own));
    name.failed |= own.failed;
    buffer_free(&own);
    TextSpan file = span_of_string(path_name(path));
    bool has_telling_end = name_has_odd_extension(file) && name_core(file).end != file.end;
    if (is_taken(taken, &name))
        add_words(&name, has_telling_end ? name_extension(file) : name_folder(path));
    size_t length = name.length;
    for (int number = 2; !name.failed && is_taken(taken, &name); number++) {
        buffer_truncate(&name, length);
        buffer_printf(&name, "_%d", number);
    }
    const char *kept = arena_take(arena, &name, error);
    return kept && list_add(taken, arena, kept, error) ? kept : NULL;
}
