/* CSV with a header. NULL is an empty cell, and empty text is "". */
#include <string.h>

#include "src/cli/output.h"

/* A negative number, such as a total from cobol_sum(), is no formula. */
static bool looks_like_formula(const Cell *cell) {
    static const char STARTS[] = {'=', '+', '-', '@', '\t', '\r'};
    return cell->length > 0 && memchr(STARTS, cell->text[0], sizeof STARTS) &&
           !is_decimal_numeral(cell->text, cell->length);
}

/* Semicolons and tabs too: a spreadsheet that splits on them could find a formula after one. */
static bool needs_quotes(const Cell *cell) {
    for (size_t i = 0; i < cell->length; i++) {
        char c = cell->text[i];
        if (c == ',' || c == '"' || c == ';' || (uint8_t)c < ' ')
            return true;
    }
    return cell->length == 0;
}

static void add_text(Buffer *out, const Cell *cell, bool raw) {
    bool quoted = needs_quotes(cell);
    if (quoted)
        buffer_add_char(out, '"');
    if (!raw && looks_like_formula(cell))
        buffer_add_char(out, '\'');
    if (!quoted) {
        buffer_add(out, cell->text, cell->length);
        return;
    }
    for (size_t i = 0; i < cell->length; i++)
        buffer_add_repeated(out, cell->text[i], cell->text[i] == '"' ? 2 : 1);
    buffer_add_char(out, '"');
}

static bool row(Output *output, const Cell *cells, Error *error) {
    for (size_t i = 0; i < output->column_count; i++) {
        if (i > 0)
            buffer_add_char(&output->text, ',');
        /* A lone NULL is quoted, since readers skip an empty line. */
        if (cells[i].kind == CELL_TEXT || (cells[i].kind == CELL_NULL && output->column_count == 1))
            add_text(&output->text, &cells[i], output->raw);
        else
            buffer_add(&output->text, cells[i].text, cells[i].length);
    }
    buffer_add_char(&output->text, '\n');
    return buffer_ok(&output->text, error);
}

const OutputFormat CSV_FORMAT = {"csv", row, row, NULL};
