#include "sqlite-ext/table/join_store.h"

#include <stdlib.h>

#include "sqlite-ext/sql/sql_run.h"

typedef struct {
    uint32_t hash;
    uint32_t next; /* until the store is sealed, only whether the row was added */
} Link;

/* There are fewer than two buckets for each row. The reserve is for the database's cache. */
enum { BUCKET_BYTES = 2 * sizeof(uint32_t), RESERVE = 8 << 20 };

static Link *link_of(const JoinStore *store, uint32_t number) {
    return (Link *)(void *)store->links.bytes + (number - 1);
}

bool join_store_open(JoinStore *store, Error *error) {
    return batch_open_like(&store->overflow, &store->rows, error) &&
           batch_open_like(&store->single, &store->rows, error) &&
           (sqlite3_open("", &store->db) == SQLITE_OK || sql_fail(store->db, error));
}

void join_store_close(JoinStore *store) {
    sqlite3_finalize(store->insert);
    sqlite3_finalize(store->select);
    sqlite3_close(store->db);
    free(store->buckets);
    batch_free(&store->rows);
    batch_free(&store->overflow);
    batch_free(&store->single);
    buffer_free(&store->links);
    buffer_free(&store->saved);
}

Batch *join_store_intake(JoinStore *store) {
    size_t size = batch_size(&store->rows) + store->rows.row_count * (sizeof(Link) + BUCKET_BYTES);
    store->is_spilling = size > JOIN_STORE_BUDGET - RESERVE;
    batch_truncate(&store->overflow, 0);
    return store->is_spilling ? &store->overflow : &store->rows;
}

static bool fail_to_spill(const JoinStore *store, Error *error) {
    return sql_fail(store->db, error) || FAIL_AT(error, "the temporary file of a join's index");
}

static bool spill(JoinStore *store, size_t row, uint32_t hash, Error *error) {
    if (!store->insert &&
        sql_run(store->db, "PRAGMA journal_mode=OFF; BEGIN; CREATE TABLE spill(hash, bytes)",
                error))
        store->insert = sql_prepare(store->db, error, "INSERT INTO spill VALUES (?, ?)");
    batch_truncate(&store->single, 0);
    batch_copy_row(&store->single, &store->overflow, row);
    if (!store->insert || !batch_ok(&store->single, error))
        return false;
    buffer_truncate(&store->saved, 0);
    batch_save(&store->single, &store->saved);
    sqlite3_reset(store->insert);
    sqlite3_bind_int64(store->insert, 1, hash);
    return buffer_ok(&store->saved, error) &&
           ((sqlite3_bind_blob64(store->insert, 2, store->saved.bytes, store->saved.length,
                                 SQLITE_STATIC) == SQLITE_OK &&
             sqlite3_step(store->insert) == SQLITE_DONE) ||
            fail_to_spill(store, error));
}

bool join_store_add(JoinStore *store, size_t row, uint32_t hash, Error *error) {
    if (store->is_spilling)
        return spill(store, row, hash, error);
    if (store->links.length <= row * sizeof(Link))
        buffer_add_repeated(&store->links, 0,
                            store->rows.row_count * sizeof(Link) - store->links.length);
    if (!buffer_ok(&store->links, error))
        return false;
    *link_of(store, (uint32_t)row + 1) = (Link){hash, true};
    return true;
}

static bool index_spilled(JoinStore *store, Error *error) {
    if (sqlite3_exec(store->db, "CREATE INDEX hashes ON spill(hash)", NULL, NULL, NULL) !=
        SQLITE_OK)
        return fail_to_spill(store, error);
    store->select =
        sql_prepare(store->db, error, "SELECT bytes FROM spill WHERE hash = ? ORDER BY rowid");
    return store->select != NULL;
}

bool join_store_seal(JoinStore *store, Error *error) {
    size_t count = store->links.length / sizeof(Link);
    while (store->bucket_mask + 1 < count)
        store->bucket_mask = store->bucket_mask * 2 + 1;
    store->buckets = calloc(store->bucket_mask + 1, sizeof *store->buckets);
    if (!have_memory(store->buckets != NULL, error))
        return false;
    /* From last to first, so that each chain runs from first to last. */
    for (uint32_t number = (uint32_t)count; number > 0; number--) {
        Link *link = link_of(store, number);
        uint32_t *bucket = &store->buckets[link->hash & store->bucket_mask];
        if (link->next) {
            link->next = *bucket;
            *bucket = number;
        }
    }
    return !store->insert || index_spilled(store, error);
}

void join_store_find(JoinStore *store, uint32_t hash) {
    store->sought = hash;
    store->next = store->buckets[hash & store->bucket_mask];
    if (store->select) {
        sqlite3_reset(store->select);
        sqlite3_bind_int64(store->select, 1, hash);
    }
}

static Step next_spilled(JoinStore *store, Error *error) {
    int code = sqlite3_step(store->select);
    if (code == SQLITE_DONE)
        return STEP_END;
    const char *saved = code == SQLITE_ROW ? sqlite3_column_blob(store->select, 0) : NULL;
    if (saved)
        batch_restore(&store->single, saved);
    return (saved ? batch_ok(&store->single, error) : fail_to_spill(store, error)) ? STEP_ROW
                                                                                   : STEP_FAILED;
}

Step join_store_next(JoinStore *store, const Batch **batch, size_t *row, Error *error) {
    *batch = &store->rows;
    while (store->next) {
        const Link *link = link_of(store, store->next);
        *row = store->next - 1;
        store->next = link->next;
        if (link->hash == store->sought)
            return STEP_ROW;
    }
    *batch = &store->single;
    *row = 0;
    return store->select ? next_spilled(store, error) : STEP_END;
}
