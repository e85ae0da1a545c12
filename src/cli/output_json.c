/* A JSON array of objects, one to a line. */
#include <string.h>

#include "src/cli/output.h"
#include "src/core/base/utf8.h"

void json_add_string(Buffer *out, const char *text, size_t length) {
    buffer_add_char(out, '"');
    for (size_t at = 0; at < length;) {
        uint32_t code = 0;
        size_t size = utf8_decode(text + at, length - at, &code);
        if (size == 0)
            buffer_add_code_point(out, UNICODE_REPLACEMENT);
        else if (unicode_is_control(code))
            buffer_printf(out, "\\u%04x", (unsigned)code);
        else if (code == '"' || code == '\\')
            buffer_printf(out, "\\%c", text[at]);
        else
            buffer_add(out, text + at, size);
        at += max_size(size, 1);
    }
    buffer_add_char(out, '"');
}

static bool is_among(const char *key, const char *const *keys, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (strcmp(key, keys[i]) == 0)
            return true;
    return false;
}

/* Readers keep one value for each key, so a repeated name becomes "name:1", as in SQLite's own
 * subqueries. */
static bool begin(Output *output, const Cell *names, Error *error) {
    const char **keys = arena_array(&output->arena, output->column_count, sizeof *keys, error);
    if (!keys)
        return false;
    output->state = (void *)keys;
    for (size_t i = 0; i < output->column_count; i++) {
        keys[i] = arena_text(&output->arena, names[i].text, names[i].length, error);
        const char *name = keys[i];
        for (size_t repeat = 1; keys[i] && is_among(keys[i], keys, i); repeat++)
            keys[i] = arena_printf(&output->arena, error, "%s:%zu", name, repeat);
        if (!keys[i])
            return false;
    }
    buffer_add_char(&output->text, '[');
    return true;
}

static bool row(Output *output, const Cell *cells, Error *error) {
    const char *const *keys = (const char *const *)output->state;
    Buffer *out = &output->text;
    buffer_add_string(out, output->row_count ? ",\n{" : "\n{");
    for (size_t i = 0; i < output->column_count; i++) {
        buffer_add_string(out, i ? ", " : "");
        json_add_string(out, keys[i], strlen(keys[i]));
        buffer_add_string(out, ": ");
        if (cells[i].kind == CELL_TEXT)
            json_add_string(out, cells[i].text, cells[i].length);
        else if (cells[i].kind == CELL_NUMBER)
            buffer_add(out, cells[i].text, cells[i].length);
        else
            buffer_add_string(out, "null");
    }
    buffer_add_char(out, '}');
    return buffer_ok(out, error);
}

static bool end(Output *output, Error *error) {
    buffer_add_string(&output->text, output->row_count ? "\n]\n" : "]\n");
    return buffer_ok(&output->text, error);
}

const OutputFormat JSON_FORMAT = {"json", begin, row, end};
