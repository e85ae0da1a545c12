/* Rows are inserted in groups, since starting a statement costs SQLite more than storing a row. */
#include "src/cli/load/inserter.h"

#include "sqlite-ext/sql/sql_run.h"
#include "sqlite-ext/sql/stored.h"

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
static void spell_insert(const Inserter *self, size_t rows, Buffer *sql) {
    buffer_add_string(sql, "INSERT OR ROLLBACK INTO ");
    buffer_add_quoted(sql, self->table, '"');
    buffer_add_string(sql, "(_rowid_");
    for (size_t i = 0; i < self->columns->count; i++) {
        const Column *column = self->columns->items[i];
        buffer_add_char(sql, ',');
        buffer_add_quoted(sql, column->name, '"');
    }
    buffer_add_string(sql, ") VALUES ");
    for (size_t row = 0; row < rows; row++) {
        buffer_add_string(sql, row ? ",(?" : "(?");
        for (size_t i = 0; i < self->columns->count; i++)
            buffer_add_string(sql, ",?");
        buffer_add_char(sql, ')');
    }
}

static sqlite3_stmt *statement_for(Inserter *self, size_t rows, Error *error) {
    sqlite3_stmt **insert = rows == 1 ? &self->insert_one : &self->insert_group;
    if (*insert)
        return *insert;
    Buffer sql = {0};
    spell_insert(self, rows, &sql);
    if (buffer_ok(&sql, error) &&
        sqlite3_prepare_v2(self->db, sql.bytes, -1, insert, NULL) != SQLITE_OK)
        (void)sql_fail(self->db, error);
    buffer_free(&sql);
    return *insert;
}

/* For NULL, SQLite takes the next rowid and appends without a search. */
static bool bind_rowid(const Binder *binder, int marker) {
    Inserter *inserter = binder->inserter;
    int64_t rowid = decoded_rowid(binder->decoded, binder->main_slice, binder->row);
    bool is_next = rowid == inserter->last_rowid + 1 && inserter->last_rowid > 0;
    if (rowid > inserter->last_rowid)
        inserter->last_rowid = rowid;
    return (is_next ? sqlite3_bind_null(binder->insert, marker)
                    : sqlite3_bind_int64(binder->insert, marker, rowid)) == SQLITE_OK;
}

/* Binds `count` values from `row` on, to markers that are `step` apart. */
static bool bind_column(const Binder *binder, const Vector *column, size_t row, size_t count,
                        int marker, int step) {
    sqlite3_stmt *insert = binder->insert;
    bool as_text = binder->inserter->decimals_as_text;
    Vector vector = *column; /* or else each call might be changing it */
    vector_prefetch(&vector, row + count, count);
    for (size_t end = row + count; row < end; row++, marker += step) {
        Value value;
        vector_get(&vector, row, &value);
        if (sql_bind(insert, marker, &value, &vector.type, as_text) != SQLITE_OK)
            return false;
    }
    return true;
}

/* `first` is the marker of the first row's first column. */
static bool bind_slice(const Binder *binder, size_t index, size_t row, size_t count, int first) {
    const DecodedSlice *slice = &binder->decoded->slices[index];
    int width = (int)binder->inserter->columns->count + 1;
    bool ok = true;
    for (size_t i = 0; ok && i < slice->count; i++)
        ok = bind_column(binder, slice->vectors[i], row, count, first + (int)slice->places[i],
                         width);
    return ok;
}

/* All but its main slice. */
static bool bind_rest_of_row(Binder *binder, int marker) {
    bool ok = bind_rowid(binder, marker);
    for (; ok && binder->piece != binder->end && binder->piece->main_row == binder->row;
         binder->piece++)
        ok = bind_slice(binder, binder->piece->slice, binder->piece->row, 1, marker + 1);
    binder->row++;
    return ok;
}

/* A column that is in none of a row's pieces must be NULL, so no piece's value may stay bound. */
static void unbind_pieces(const Binder *binder, const Piece *piece, size_t first_row) {
    size_t width = binder->inserter->columns->count + 1;
    for (; piece != binder->piece; piece++) {
        const DecodedSlice *slice = &binder->decoded->slices[piece->slice];
        size_t first = (piece->main_row - first_row) * width + 2;
        for (size_t i = 0; i < slice->count; i++)
            sqlite3_bind_null(binder->insert, (int)(first + slice->places[i]));
    }
}

static bool insert_rows(Binder *binder, size_t rows, Error *error) {
    Inserter *inserter = binder->inserter;
    if (!(binder->insert = statement_for(inserter, rows, error)))
        return false;
    const Piece *first_piece = binder->piece;
    size_t first_row = binder->row;
    bool ok = bind_slice(binder, binder->main_slice, first_row, rows, 2);
    for (size_t i = 0; ok && i < rows; i++)
        ok = bind_rest_of_row(binder, (int)(i * (inserter->columns->count + 1)) + 1);
    ok = (ok && sqlite3_step(binder->insert) == SQLITE_DONE) || sql_fail(inserter->db, error);
    sqlite3_reset(binder->insert);
    unbind_pieces(binder, first_piece, first_row);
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
    sqlite3_finalize(inserter->insert_one);
    sqlite3_finalize(inserter->insert_group);
    inserter->insert_one = inserter->insert_group = NULL;
}
