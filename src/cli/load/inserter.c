/* Rows are inserted in groups, since starting a statement costs SQLite more than storing a row. */
#include "src/cli/load/inserter.h"

#include "sqlite-ext/sql/sql_run.h"

enum { VALUES_PER_GROUP = 400 };

/* One table's rows in a delivery, on their way into a statement. */
typedef struct {
    Inserter *inserter;
    const Decoded *decoded;
    size_t main_slice, row;
    const Piece *piece, *end; /* those still to come */
    sqlite3_stmt *insert;
} Binder;

/* OR ROLLBACK spares SQLite a journal for each statement; any failure ends the load anyway. */
static void spell_insert(const Inserter *self, size_t rows, bool has_rowids, Buffer *sql) {
    buffer_add_string(sql, "INSERT OR ROLLBACK INTO ");
    buffer_add_quoted(sql, self->table, '"');
    buffer_add_char(sql, '(');
    for (size_t i = 0; i < self->columns->count; i++) {
        const Column *column = self->columns->items[i];
        buffer_add_string(sql, i ? "," : "");
        buffer_add_quoted(sql, column->name, '"');
    }
    if (has_rowids)
        buffer_add_string(sql, self->columns->count ? ",_rowid_" : "_rowid_");
    buffer_add_string(sql, ") VALUES ");
    for (size_t row = 0; row < rows; row++) {
        buffer_add_string(sql, row ? ",(?" : "(?");
        for (size_t i = 1; i < self->columns->count + has_rowids; i++)
            buffer_add_string(sql, ",?");
        buffer_add_char(sql, ')');
    }
}

static sqlite3_stmt *statement_for(Inserter *self, size_t rows, bool has_rowids, Error *error) {
    sqlite3_stmt **insert = &self->inserts[rows > 1][has_rowids];
    if (*insert)
        return *insert;
    Buffer sql = {0};
    spell_insert(self, rows, has_rowids, &sql);
    if (buffer_ok(&sql, error) &&
        sqlite3_prepare_v2(self->db, sql.bytes, -1, insert, NULL) != SQLITE_OK)
        (void)sql_fail(self->db, error);
    buffer_free(&sql);
    return *insert;
}

static int64_t rowid_of(const Binder *binder, size_t row) {
    return decoded_rowid(binder->decoded, binder->main_slice, row);
}

/* SQLite takes the next rowids by itself, and appends without a search. It then also has no need to
 * copy each value to its place in the row. */
static bool needs_rowids(const Binder *binder, size_t rows) {
    int64_t last = binder->inserter->last_rowid;
    return last <= 0 || binder->inserter->columns->count == 0 ||
           rowid_of(binder, binder->row) - 1 != last ||
           rowid_of(binder, binder->row + rows - 1) - (int64_t)rows != last;
}

/* NULL likewise stands for the next. */
static bool bind_rowid(const Binder *binder, int marker) {
    Inserter *inserter = binder->inserter;
    int64_t rowid = rowid_of(binder, binder->row);
    bool is_next = rowid == inserter->last_rowid + 1 && inserter->last_rowid > 0;
    if (rowid > inserter->last_rowid)
        inserter->last_rowid = rowid;
    return (is_next ? sqlite3_bind_null(binder->insert, marker)
                    : sqlite3_bind_int64(binder->insert, marker, rowid)) == SQLITE_OK;
}

/* `first` is the marker of the table's first column. */
static bool bind_slice(const Binder *binder, size_t index, size_t row, int first) {
    const Grid *grid = &binder->decoded->grid;
    DecodedSlice slice = binder->decoded->slices[index];
    size_t start = slice.first_cell + row * slice.count;
    for (size_t i = 0; i < slice.count; i++)
        if (cell_bind(binder->insert, first + (int)slice.places[i], cell_at(grid, start + i),
                      grid) != SQLITE_OK)
            return false;
    return true;
}

static bool bind_columns(Binder *binder, int first) {
    bool ok = bind_slice(binder, binder->main_slice, binder->row, first);
    for (; ok && binder->piece != binder->end && binder->piece->main_row == binder->row;
         binder->piece++)
        ok = bind_slice(binder, binder->piece->slice, binder->piece->row, first);
    return ok;
}

/* A column that is in none of a row's pieces must be NULL, so no piece's value may stay bound. */
static void unbind_pieces(const Binder *binder, const Piece *piece, size_t first_row,
                          size_t width) {
    for (; piece != binder->piece; piece++) {
        const DecodedSlice *slice = &binder->decoded->slices[piece->slice];
        size_t first = (piece->main_row - first_row) * width + 1;
        for (size_t i = 0; i < slice->count; i++)
            sqlite3_bind_null(binder->insert, (int)(first + slice->places[i]));
    }
}

static bool insert_rows(Binder *binder, size_t rows, Error *error) {
    Inserter *inserter = binder->inserter;
    bool has_rowids = needs_rowids(binder, rows);
    if (!(binder->insert = statement_for(inserter, rows, has_rowids, error)))
        return false;
    const Piece *first_piece = binder->piece;
    size_t first_row = binder->row;
    size_t width = inserter->columns->count + has_rowids;
    bool ok = true;
    for (size_t i = 0; ok && i < rows; i++, binder->row++)
        ok = bind_columns(binder, (int)(i * width) + 1) &&
             (!has_rowids || bind_rowid(binder, (int)((i + 1) * width)));
    inserter->last_rowid += has_rowids ? 0 : (int64_t)rows;
    ok = (ok && sqlite3_step(binder->insert) == SQLITE_DONE) || sql_fail(inserter->db, error);
    sqlite3_reset(binder->insert);
    unbind_pieces(binder, first_piece, first_row, width);
    return ok;
}

bool inserter_add(Inserter *inserter, const Decoded *decoded, size_t main_slice, Error *error) {
    const Buffer *pieces = &decoded->delivery.pieces[main_slice];
    Binder binder = {inserter, decoded, main_slice, .piece = (const void *)pieces->bytes};
    binder.end = binder.piece ? binder.piece + pieces->length / sizeof(Piece) : NULL;
    size_t count = decoded->delivery.batches[main_slice].row_count;
    size_t group = max_size(VALUES_PER_GROUP / (inserter->columns->count + 1), 1);
    bool ok = true;
    while (ok && binder.row < count)
        ok = insert_rows(&binder, count - binder.row < group ? 1 : group, error);
    return ok;
}

void inserter_close(Inserter *inserter) {
    for (size_t i = 0; i < 4; i++) {
        sqlite3_finalize(inserter->inserts[i / 2][i % 2]);
        inserter->inserts[i / 2][i % 2] = NULL;
    }
}
