#include "src/cli/output_lines.h"

#include <stdlib.h>
#include <string.h>

enum {
    STRIDE = 32,         /* text is copied in whole strides, which needs no branch on its length */
    LONGEST_QUICK = 256, /* text that is longer takes the general way */
    CELL_ROOM = LONGEST_QUICK + 2 + STRIDE,
};
_Static_assert((int)VALUE_TEXT_SIZE <= (int)LONGEST_QUICK, "there is room for any other value");

LineStyle *lines_begin(Output *output, LineStyle style, Error *error) {
    style.joints = arena_array(&output->arena, output->column_count + 1, sizeof(Cell), error);
    output->style = style.joints ? arena_copy(&output->arena, &style, sizeof style, error) : NULL;
    return output->style;
}

bool lines_set_joint(Output *output, size_t index, const char *text, Error *error) {
    size_t length = strlen(text);
    char *copy = arena_alloc(&output->arena, length + STRIDE, error);
    if (copy)
        output->style->joints[index] = (Cell){CELL_TEXT, memcpy(copy, text, length + 1), length};
    return copy != NULL;
}

/* ---- The general way ---- */

static void add_cell(Buffer *out, const LineStyle *style, const Cell *cell) {
    if (cell->kind == CELL_TEXT)
        style->add_text(out, cell, style);
    else if (cell->kind == CELL_NUMBER)
        buffer_add(out, cell->text, cell->length);
    else
        buffer_add_string(out, style->null);
}

bool lines_add_row(Output *output, const Cell *cells, Error *error) {
    const LineStyle *style = output->style;
    if (style->separator && output->row_count > 0)
        buffer_add_char(&output->text, style->separator);
    for (size_t i = 0; i <= output->column_count; i++) {
        buffer_add(&output->text, style->joints[i].text, style->joints[i].length);
        if (i < output->column_count)
            add_cell(&output->text, style, &cells[i]);
    }
    return buffer_ok(&output->text, error);
}

/* ---- The quick way: each function writes into room made beforehand, and gives the end ---- */

typedef enum { WAY_SCALED, WAY_PLAIN_TEXT, WAY_TEXT, WAY_VALUE } Way;

/* All that the loop needs of a column, in one place. */
typedef struct {
    Way way;
    Cell joint;
    Vector vector; /* borrowed */
} Lane;

static Way way_for(const Vector *vector, const LineStyle *style) {
    if (vector->layout == VECTOR_INT64)
        return WAY_SCALED;
    if (vector->layout != VECTOR_STRING || vector->type.kind != TYPE_TEXT)
        return WAY_VALUE;
    return style->is_plain(vector->bytes.bytes, vector->bytes.length) ? WAY_PLAIN_TEXT : WAY_TEXT;
}

static inline char *write_strides(char *out, const char *text, size_t length) {
    memcpy(out, text, STRIDE);
    for (size_t at = STRIDE; at < length; at += STRIDE)
        memcpy(out + at, text + at, STRIDE);
    return out + length;
}

static inline char *write_quote(char *out, bool is_wanted) {
    *out = '"';
    return out + is_wanted;
}

/* NULL leaves the value to the general way, as it does for the next. */
static inline char *write_text(char *out, const LineStyle *style, const Lane *lane, size_t row) {
    size_t start = lane->vector.offsets[row];
    size_t length = lane->vector.offsets[row + 1] - start;
    if (length == 0)
        return write_quote(write_quote(out, true), true);
    const char *text = lane->vector.bytes.bytes + start;
    if (length > LONGEST_QUICK || start + length + STRIDE > lane->vector.bytes.capacity ||
        (style->guards_formulas && starts_formula(*text)) ||
        (lane->way == WAY_TEXT && !style->is_plain(text, length)))
        return NULL;
    out = write_strides(write_quote(out, style->quotes_text), text, length);
    return write_quote(out, style->quotes_text);
}

static inline char *write_value(char *out, const LineStyle *style, const Lane *lane, size_t row) {
    Value value;
    vector_get(&lane->vector, row, &value);
    if (value_is_string(&value))
        return NULL;
    bool is_quoted = style->quotes_text && value.kind == VALUE_MOMENT;
    out = write_quote(out, is_quoted);
    return write_quote(out + value_text(&value, out), is_quoted);
}

typedef struct {
    Buffer *out;
    LineStyle style;
    Cell null;
    size_t line_room;
    Buffer spelling;
} Pen;

static inline char *write_cell(char *out, const Pen *pen, const Lane *lane, size_t row) {
    if (vector_is_null(&lane->vector, row))
        return write_strides(out, pen->null.text, pen->null.length);
    if (lane->way == WAY_SCALED)
        return out + scaled_text(lane->vector.integers[row], lane->vector.type.scale, out);
    return lane->way == WAY_VALUE ? write_value(out, &pen->style, lane, row)
                                  : write_text(out, &pen->style, lane, row);
}

static void give_back_room(Pen *pen, const char *end) {
    buffer_truncate(pen->out, (size_t)(end - pen->out->bytes));
}

/* Gives the start of new room, or NULL if memory ran out. */
static char *write_generally(char *out, Pen *pen, const Vector *vector, size_t row) {
    give_back_room(pen, out);
    Cell cell = vector_cell(vector, row, &pen->spelling);
    add_cell(pen->out, &pen->style, &cell);
    pen->out->failed |= pen->spelling.failed;
    return buffer_extend(pen->out, pen->line_room);
}

static void add_line(Pen *pen, const Lane *lanes, size_t count, size_t row, bool is_first) {
    char *out = buffer_extend(pen->out, pen->line_room);
    if (out && pen->style.separator && !is_first)
        *out++ = pen->style.separator;
    for (const Lane *lane = lanes; out && lane < lanes + count; lane++) {
        out = write_strides(out, lane->joint.text, lane->joint.length);
        char *end = write_cell(out, pen, lane, row);
        out = end ? end : write_generally(out, pen, &lane->vector, row);
    }
    const Cell *ending = &pen->style.joints[count];
    if (out)
        give_back_room(pen, write_strides(out, ending->text, ending->length));
}

void lines_add_batch(Buffer *out, const LineStyle *style, const Batch *batch, bool is_first) {
    size_t count = batch->column_count;
    char null[STRIDE] = "";
    memcpy(null, style->null, strlen(style->null) + 1);
    Pen pen = {out, *style, cell_of_string(null), .line_room = CELL_ROOM};
    Lane *lanes = calloc(count + 1, sizeof *lanes);
    out->failed |= !lanes;
    for (size_t i = 0; lanes && i < count; i++) {
        lanes[i] = (Lane){way_for(&batch->columns[i], style), style->joints[i], batch->columns[i]};
        pen.line_room += lanes[i].joint.length + CELL_ROOM;
    }
    for (size_t row = 0; lanes && row < batch->row_count; row++)
        add_line(&pen, lanes, count, row, is_first && row == 0);
    free(lanes);
    buffer_free(&pen.spelling);
}
