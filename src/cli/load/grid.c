#include "src/cli/load/grid.h"

void grid_clear(Grid *grid) {
    buffer_truncate(&grid->cells, 0);
    buffer_truncate(&grid->spelt, 0);
}

void grid_free(Grid *grid) {
    buffer_free(&grid->cells);
    buffer_free(&grid->spelt);
}

static inline Cell cell_of(Grid *grid, const Value *value, const SqlType *type,
                           bool decimals_as_text) {
    StoredRoom room;
    Stored stored = stored_of(value, type, decimals_as_text, room);
    Cell cell = {(uint8_t)stored.storage_class, stored.bytes == room, (uint32_t)stored.length,
                 .integer = stored.integer};
    if (cell.is_spelt) {
        grid->decimal_texts += type->kind == TYPE_DECIMAL;
        cell.offset = grid->spelt.length;
        buffer_add(&grid->spelt, room, stored.length);
    } else if (stored.bytes) {
        cell.bytes = stored.bytes;
    } else if (stored.storage_class == SQLITE_FLOAT) {
        cell.real = stored.real;
    }
    return cell;
}

bool grid_add(Grid *grid, const Batch *batch, size_t width, bool decimals_as_text, size_t *first,
              Error *error) {
    size_t rows = batch->row_count;
    *first = grid->cells.length / sizeof(Cell);
    Cell *cells = (Cell *)(void *)buffer_extend(&grid->cells, rows * width * sizeof *cells);
    for (size_t i = 0; cells && i < width; i++) {
        Vector column = batch->columns[i]; /* or else each cell that is set might be changing it */
        for (size_t row = 0; row < rows; row++) {
            Value value;
            vector_get(&column, row, &value);
            cells[row * width + i] = cell_of(grid, &value, &column.type, decimals_as_text);
        }
    }
    return buffer_ok(&grid->cells, error) && buffer_ok(&grid->spelt, error);
}
