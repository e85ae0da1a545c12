/* An aligned table. The first rows are held back to choose the widths; after those, rows are
 * printed as they come, and a longer value widens its column from there on. Nothing is cut. */
#include "src/cli/console.h"
#include "src/cli/output.h"

enum {
    MOST_HELD_BYTES = 1024 * 1024,
    WIDEST_PADDING = 120, /* so that one long value does not lengthen every line */
    GAP = 2,
};

typedef struct {
    const char *text; /* printable */
    size_t length, width;
} Shown;

typedef struct {
    size_t width;
    bool on_right;
} Lane;

typedef struct {
    Lane *lanes;
    List held; /* of arrays of Shown, the names first; empty once they are printed */
    size_t held_bytes;
} Grid;

/* The result's text is in output->scratch. */
static Shown show(Output *output, const Cell *cell, Lane *lane) {
    Cell visible = cell->kind == CELL_NULL ? cell_of_string("NULL") : *cell;
    buffer_truncate(&output->scratch, 0);
    size_t width = add_printable(&output->scratch, visible.text, visible.length);
    lane->width = max_size(lane->width, min_size(width, WIDEST_PADDING));
    return (Shown){buffer_string(&output->scratch), output->scratch.length, width};
}

/* Spaces are owed until something follows them, so that no line ends in padding. */
static void place(Buffer *out, const Shown *shown, const Lane *lane, size_t *owed) {
    size_t padding = lane->width - min_size(shown->width, lane->width);
    *owed += lane->on_right ? padding : 0;
    if (shown->length > 0) {
        buffer_add_repeated(out, ' ', *owed);
        buffer_add(out, shown->text, shown->length);
        *owed = 0;
    }
    *owed += GAP + (lane->on_right ? 0 : padding);
}

static void print_rule(Output *output, const Grid *grid) {
    for (size_t i = 0; i < output->column_count; i++) {
        buffer_add_repeated(&output->text, ' ', i ? GAP : 0);
        buffer_add_repeated(&output->text, '-', grid->lanes[i].width);
    }
    buffer_add_char(&output->text, '\n');
}

static bool print_held(Output *output, Error *error) {
    Grid *grid = output->state;
    for (size_t row = 0; row < grid->held.count; row++) {
        const Shown *shown = grid->held.items[row];
        size_t owed = 0;
        for (size_t i = 0; i < output->column_count; i++)
            place(&output->text, &shown[i], &grid->lanes[i], &owed);
        buffer_add_char(&output->text, '\n');
        if (row == 0)
            print_rule(output, grid);
        if (!output_drain(output, error))
            return false;
    }
    grid->held = (List){0};
    return true;
}

static bool hold(Output *output, const Cell *cells, Error *error) {
    Grid *grid = output->state;
    Shown *shown = arena_array(&output->arena, output->column_count, sizeof *shown, error);
    if (!shown)
        return false;
    for (size_t i = 0; i < output->column_count; i++) {
        shown[i] = show(output, &cells[i], &grid->lanes[i]);
        shown[i].text = arena_text(&output->arena, shown[i].text, shown[i].length, error);
        if (!shown[i].text)
            return false;
        grid->lanes[i].on_right |= cells[i].kind == CELL_NUMBER;
        grid->held_bytes += sizeof *shown + shown[i].length;
    }
    return buffer_ok(&output->scratch, error) &&
           list_add(&grid->held, &output->arena, shown, error);
}

static bool begin(Output *output, const Cell *names, Error *error) {
    Grid *grid = arena_alloc(&output->arena, sizeof *grid, error);
    if (!grid)
        return false;
    output->state = grid;
    grid->lanes = arena_array(&output->arena, output->column_count, sizeof(Lane), error);
    return grid->lanes && hold(output, names, error);
}

static bool row(Output *output, const Cell *cells, Error *error) {
    Grid *grid = output->state;
    if (grid->held.count > 0)
        return hold(output, cells, error) &&
               (grid->held_bytes < MOST_HELD_BYTES || print_held(output, error));
    size_t owed = 0;
    for (size_t i = 0; i < output->column_count; i++) {
        Shown shown = show(output, &cells[i], &grid->lanes[i]);
        place(&output->text, &shown, &grid->lanes[i], &owed);
    }
    buffer_add_char(&output->text, '\n');
    return buffer_ok(&output->scratch, error);
}

const OutputFormat TABLE_FORMAT = {"table", begin, row, print_held};
