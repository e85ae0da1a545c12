/* What CSV and JSON share: each row is a line of values, with fixed text around each. */
#pragma once

#include "src/cli/output.h"
#include "src/core/value/batch.h"

struct LineStyle {
    /* What stands before each value, and lastly what ends the line: see lines_set_joint(). */
    Cell *joints;
    char separator; /* between lines, if it is not 0 */
    const char *null;
    bool quotes_text; /* even if it is plain */
    bool guards_formulas;

    /* Whether the text needs no escape. So is any part of plain text. */
    bool (*is_plain)(const char *text, size_t length);
    void (*add_text)(Buffer *out, const Cell *text, const LineStyle *style);
};

/* Gives the output a copy of the style, with room for its joints. */
LineStyle *lines_begin(Output *output, LineStyle style, Error *error);

/* Sets a joint to a copy of the text, which can be read some way past its end. */
bool lines_set_joint(Output *output, size_t index, const char *text, Error *error);

/* An OutputFormat's `row`. */
bool lines_add_row(Output *output, const Cell *cells, Error *error);

/* Adds what that would for each row, but quicker. It may run on any thread. */
void lines_add_batch(Buffer *out, const LineStyle *style, const Batch *batch, bool is_first);

static inline bool starts_formula(char c) {
    return c == '=' || c == '+' || c == '-' || c == '@' || c == '\t' || c == '\r';
}
