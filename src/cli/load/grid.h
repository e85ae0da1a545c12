/* A batch's values just as SQLite is to store them, a row after a row. One thread makes them, so
 * that the one that inserts has nothing to work out, and reads its memory in order. */
#pragma once

#include "sqlite-ext/sql/stored.h"

typedef struct {
    uint8_t storage_class;
    bool is_spelt; /* its text is at `offset` in `spelt`, and not in the batch */
    uint32_t length;
    union {
        int64_t integer;
        double real;
        const char *bytes;
        size_t offset;
    };
} Cell;

/* It starts zeroed. */
typedef struct {
    Buffer cells, spelt;
    int64_t decimal_texts; /* of all the cells that it has ever had */
} Grid;

void grid_clear(Grid *grid);
void grid_free(Grid *grid);

/* Adds the first `width` columns of a batch, whose text is borrowed, and sets `*first` to the place
 * of their first cell. */
bool grid_add(Grid *grid, const Batch *batch, size_t width, bool decimals_as_text, size_t *first,
              Error *error);

static inline const Cell *cell_at(const Grid *grid, size_t place) {
    return (const Cell *)(const void *)grid->cells.bytes + place;
}

/* Its text is borrowed until the statement has been run. */
static inline int cell_bind(sqlite3_stmt *statement, int marker, const Cell *cell,
                            const Grid *grid) {
    Stored stored = {cell->storage_class, .integer = cell->integer, .real = cell->real,
                     .bytes = cell->is_spelt ? grid->spelt.bytes + cell->offset : cell->bytes,
                     .length = cell->length};
    return stored_bind(statement, marker, &stored, SQLITE_STATIC);
}
