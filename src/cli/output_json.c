/* JSON objects, one to a line: in an array, or bare as JSON Lines. */
#include <string.h>

#include "src/cli/output_lines.h"
#include "src/core/base/utf8.h"

/* With a sum and no early exit, the compiler tests many bytes at once. */
static bool is_plain(const char *text, size_t length) {
    uint8_t needs_care = 0;
    for (size_t i = 0; i < length; i++) {
        uint8_t c = (uint8_t)text[i];
        needs_care |= (uint8_t)((c == '"') + (c == '\\') + (c < ' ') + (c >= 0x7F));
    }
    return !needs_care;
}

void json_add_string(Buffer *out, const char *text, size_t length) {
    buffer_add_char(out, '"');
    size_t added = 0; /* what needs no escape waits, to be added in one piece */
    for (size_t at = 0, size = 1; at < length; at += max_size(size, 1)) {
        uint32_t code = (uint8_t)text[at];
        size = code < 0x80 ? 1 : utf8_decode(text + at, length - at, &code);
        if (size > 0 && !unicode_is_control(code) && code != '"' && code != '\\')
            continue;
        buffer_add(out, text + added, at - added);
        added = at + max_size(size, 1);
        if (size == 0)
            buffer_add_code_point(out, UNICODE_REPLACEMENT);
        else if (unicode_is_control(code))
            buffer_printf(out, "\\u%04x", (unsigned)code);
        else
            buffer_add(out, code == '"' ? "\\\"" : "\\\\", 2);
    }
    buffer_add(out, text + added, length - added);
    buffer_add_char(out, '"');
}

static void add_text(Buffer *out, const Cell *cell, const LineStyle *style) {
    (void)style;
    json_add_string(out, cell->text, cell->length);
}

static bool is_among(const char *name, const Cell *names, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (strcmp(name, names[i].text) == 0)
            return true;
    return false;
}

/* Readers keep one value for each key, so a repeated name becomes "name:1", as in SQLite's own
 * subqueries. */
static Cell *distinct_names(const Cell *names, size_t count, Arena *arena, Error *error) {
    Cell *distinct = arena_array(arena, count, sizeof *distinct, error);
    for (size_t i = 0; distinct && i < count; i++) {
        const char *given = arena_text(arena, names[i].text, names[i].length, error);
        const char *name = given;
        for (size_t repeat = 1; name && is_among(name, distinct, i); repeat++)
            name = arena_printf(arena, error, "%s:%zu", given, repeat);
        if (!name)
            return NULL;
        distinct[i] = cell_of_string(name);
    }
    return distinct;
}

static bool begin_objects(Output *output, const Cell *names, bool is_array, Error *error) {
    size_t count = output->column_count;
    LineStyle style = {.separator = is_array ? ',' : '\0',
                       .null = "null",
                       .quotes_text = true,
                       .is_plain = is_plain,
                       .add_text = add_text};
    const Cell *keys = distinct_names(names, count, &output->arena, error);
    bool ok = keys && lines_begin(output, style, error);
    const char *opening = is_array ? "\n{" : "{";
    for (size_t i = 0; ok && i < count; i++) {
        Buffer *joint = &output->scratch;
        buffer_truncate(joint, 0);
        buffer_add_string(joint, i ? ", " : opening);
        json_add_string(joint, keys[i].text, keys[i].length);
        buffer_add_string(joint, ": ");
        ok = buffer_ok(joint, error) && lines_set_joint(output, i, joint->bytes, error);
    }
    return ok && lines_set_joint(output, count, is_array ? "}" : "}\n", error);
}

static bool begin_array(Output *output, const Cell *names, Error *error) {
    buffer_add_char(&output->text, '[');
    return begin_objects(output, names, true, error);
}

static bool end_array(Output *output, Error *error) {
    buffer_add_string(&output->text, output->row_count ? "\n]\n" : "]\n");
    return buffer_ok(&output->text, error);
}

static bool begin_lines(Output *output, const Cell *names, Error *error) {
    return begin_objects(output, names, false, error);
}

const OutputFormat JSON_FORMAT = {"json", begin_array, lines_add_row, end_array};
const OutputFormat JSON_LINES_FORMAT = {"jsonl", begin_lines, lines_add_row, NULL};
