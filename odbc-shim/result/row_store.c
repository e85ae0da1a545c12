/* Rows gather in a batch. A full one becomes one BLOB of a temporary SQLite database, so a row
 * costs little more than its copying, and a small result opens no database at all. */
#include "odbc-shim/result/row_store.h"

#include <stdlib.h>

#include "sqlite-ext/sql/sqlite.h"

enum { BLOCK_SIZE = 1 << 16 };

static const char SETUP[] = "PRAGMA page_size = 16384; PRAGMA cache_size = -2048;"
                            "PRAGMA journal_mode = OFF;"
                            "CREATE TABLE blocks(start INTEGER PRIMARY KEY, bytes BLOB)";
static const char INSERT[] = "INSERT INTO blocks VALUES (?1, ?2)";
static const char SELECT[] =
    "SELECT start, bytes FROM blocks WHERE start <= ?1 ORDER BY start DESC LIMIT 1";

typedef struct {
    Batch rows;
    int64_t first; /* the number of the first row */
} Block;

struct RowStore {
    Block newest; /* not yet in the database */
    Block loaded; /* the last one that was read from there */
    Buffer saved;
    sqlite3 *db;
    sqlite3_stmt *insert, *select;
    int failure; /* SQLite's code. With no journal, nothing is to be trusted after one */
};

static bool block_holds(const Block *block, int64_t number) {
    return number >= block->first && number - block->first < (int64_t)block->rows.row_count;
}

static int open_database(RowStore *self) {
    int code = sqlite3_open_v2("", &self->db, SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX, NULL);
    if (code == SQLITE_OK)
        code = sqlite3_exec(self->db, SETUP, NULL, NULL, NULL);
    if (code == SQLITE_OK)
        code = sqlite3_prepare_v2(self->db, INSERT, -1, &self->insert, NULL);
    if (code == SQLITE_OK)
        code = sqlite3_prepare_v2(self->db, SELECT, -1, &self->select, NULL);
    return code;
}

static int save_newest(RowStore *self) {
    Block *block = &self->newest;
    buffer_truncate(&self->saved, 0);
    batch_save(&block->rows, &self->saved);
    if (self->saved.failed)
        return SQLITE_NOMEM;
    int code = self->db ? SQLITE_OK : open_database(self);
    if (code == SQLITE_OK)
        code = sqlite3_bind_blob64(self->insert, 2, self->saved.bytes, self->saved.length,
                                   SQLITE_STATIC);
    if (code != SQLITE_OK)
        return code;
    sqlite3_bind_int64(self->insert, 1, block->first);
    sqlite3_step(self->insert);
    block->first += (int64_t)block->rows.row_count;
    batch_truncate(&block->rows, 0);
    return sqlite3_reset(self->insert);
}

/* Takes the block on which `select` stands. False if memory ran out. */
static bool restore_selected(RowStore *self) {
    const char *saved = sqlite3_column_blob(self->select, 1);
    self->loaded.first = sqlite3_column_int64(self->select, 0);
    if (saved)
        batch_restore(&self->loaded.rows, saved);
    return saved != NULL;
}

static int load_block_of(RowStore *self, int64_t number) {
    sqlite3_bind_int64(self->select, 1, number);
    bool lacks_memory = sqlite3_step(self->select) == SQLITE_ROW && !restore_selected(self);
    int code = sqlite3_reset(self->select);
    if (lacks_memory)
        return SQLITE_NOMEM;
    return code == SQLITE_OK && !block_holds(&self->loaded, number) ? SQLITE_CORRUPT : code;
}

static bool is_sound(const RowStore *self, const Block *block, Error *error) {
    return have_memory(self->failure != SQLITE_NOMEM, error) && batch_ok(&block->rows, error) &&
           (self->failure == SQLITE_OK ||
            FAIL(error, STATUS_IO,
                 "cannot keep the rows of a static cursor in a temporary file: %s; make room "
                 "for temporary files, or ask for a forward-only cursor",
                 sqlite3_errstr(self->failure)));
}

RowStore *row_store_new(const Batch *model, Error *error) {
    RowStore *self = calloc(1, sizeof *self);
    if (!have_memory(self != NULL, error))
        return NULL;
    self->newest.first = 1;
    if (batch_open_like(&self->newest.rows, model, error) &&
        batch_open_like(&self->loaded.rows, model, error))
        return self;
    row_store_free(self);
    return NULL;
}

void row_store_free(RowStore *store) {
    if (!store)
        return;
    sqlite3_finalize(store->insert);
    sqlite3_finalize(store->select);
    sqlite3_close(store->db);
    batch_free(&store->newest.rows);
    batch_free(&store->loaded.rows);
    buffer_free(&store->saved);
    free(store);
}

bool row_store_add(RowStore *store, const Batch *batch, Error *error) {
    if (store->failure == SQLITE_OK && batch_size(&store->newest.rows) >= BLOCK_SIZE)
        store->failure = save_newest(store);
    for (size_t row = 0; store->failure == SQLITE_OK && row < batch->row_count; row++)
        batch_copy_row(&store->newest.rows, batch, row);
    return is_sound(store, &store->newest, error);
}

bool row_store_find(RowStore *store, int64_t number, PlacedBatch *found, Error *error) {
    const Block *block = number >= store->newest.first ? &store->newest : &store->loaded;
    if (store->failure == SQLITE_OK && !block_holds(block, number))
        store->failure = load_block_of(store, number);
    *found = (PlacedBatch){&block->rows, block->first};
    return is_sound(store, block, error);
}
