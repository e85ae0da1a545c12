/* A batch's values just as SQLite is to store them, a row after a row. One thread makes them, so
 * that the one that inserts has nothing to work out, and reads its memory in order. */
#pragma once

#include "sqlite-ext/sql/sqlite.h"
#include "src/core/value/batch.h"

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
    if (cell->storage_class == SQLITE_INTEGER)
        return sqlite3_bind_int64(statement, marker, cell->integer);
    if (cell->storage_class == SQLITE_FLOAT)
        return sqlite3_bind_double(statement, marker, cell->real);
    if (cell->storage_class == SQLITE_NULL)
        return sqlite3_bind_null(statement, marker);
    const char *bytes = cell->is_spelt ? grid->spelt.bytes + cell->offset : cell->bytes;
    return cell->storage_class == SQLITE_TEXT
               ? sqlite3_bind_text(statement, marker, bytes, (int)cell->length, SQLITE_STATIC)
               : sqlite3_bind_blob(statement, marker, bytes, (int)cell->length, SQLITE_STATIC);
}
