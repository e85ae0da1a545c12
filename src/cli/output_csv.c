/* CSV with a header. NULL is an empty cell, and empty text is "". */
#include <string.h>

#include "src/cli/output_lines.h"

/* A negative number, such as a total from cobol_sum(), is no formula. */
bool looks_like_formula(const Cell *cell) {
    return cell->length > 0 && starts_formula(cell->text[0]) &&
           !is_decimal_numeral(cell->text, cell->length);
}

/* Semicolons and tabs are quoted too: a spreadsheet that splits on them could find a formula after
 * one. With a sum and no early exit, the compiler tests many bytes at once. */
static bool is_plain(const char *text, size_t length) {
    uint8_t needs_quotes = 0;
    for (size_t i = 0; i < length; i++) {
        uint8_t c = (uint8_t)text[i];
        needs_quotes |= (uint8_t)((c == ',') + (c == '"') + (c == ';') + (c < ' '));
    }
    return !needs_quotes;
}

static void add_text(Buffer *out, const Cell *cell, const LineStyle *style) {
    bool is_quoted = cell->length == 0 || !is_plain(cell->text, cell->length);
    if (is_quoted)
        buffer_add_char(out, '"');
    if (style->guards_formulas && looks_like_formula(cell))
        buffer_add_char(out, '\'');
    for (size_t at = 0; at < cell->length;) {
        const char *start = cell->text + at;
        const char *quote = is_quoted ? memchr(start, '"', cell->length - at) : NULL;
        size_t size = quote ? (size_t)(quote - start) + 1 : cell->length - at;
        buffer_add(out, start, size);
        if (quote)
            buffer_add_char(out, '"');
        at += size;
    }
    if (is_quoted)
        buffer_add_char(out, '"');
}

/* A lone NULL is quoted, since readers skip an empty line. */
static bool begin(Output *output, const Cell *names, Error *error) {
    size_t count = output->column_count;
    LineStyle style = {.null = count == 1 ? "\"\"" : "",
                       .guards_formulas = !output->raw,
                       .is_plain = is_plain,
                       .add_text = add_text};
    bool ok = lines_begin(output, style, error) != NULL;
    for (size_t i = 0; ok && i < count; i++)
        ok = lines_set_joint(output, i, i ? "," : "", error);
    return ok && lines_set_joint(output, count, "\n", error) && lines_add_row(output, names, error);
}

const OutputFormat CSV_FORMAT = {"csv", begin, lines_add_row, NULL};
