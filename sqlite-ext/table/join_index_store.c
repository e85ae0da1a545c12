#include "sqlite-ext/table/join_index_store.h"

#include <stdlib.h>
#include <string.h>

#include "sqlite-ext/sql/sql_run.h"

/* Comes before each entry. An entry is known by the offset of its own bytes, so 0 means none. */
typedef struct {
    uint32_t link; /* the previous entry; once the store is sealed, the next in its chain */
    uint32_t hash;
} Header;

/* There are fewer than two buckets for each entry. The reserve is for the database's cache. */
enum { BUCKET_BYTES = 2 * sizeof(uint32_t), RESERVE = 8 << 20 };

static Header header_of(const KeyStore *store, uint32_t entry) {
    Header header;
    memcpy(&header, store->entries.bytes + entry - sizeof header, sizeof header);
    return header;
}

static bool fail_to_spill(const KeyStore *store, Error *error) {
    return sql_fail(store->db, error) || FAIL_AT(error, "the temporary file of a join's index");
}

static bool spill(KeyStore *store, uint32_t hash, const Buffer *bytes, Error *error) {
    if (!store->insert &&
        sql_run(store->db, "PRAGMA journal_mode=OFF; BEGIN; CREATE TABLE spill(hash, bytes)",
                error))
        store->insert = sql_prepare(store->db, error, "INSERT INTO spill VALUES (?, ?)");
    if (!store->insert)
        return false;
    sqlite3_reset(store->insert);
    sqlite3_bind_int64(store->insert, 1, hash);
    return (sqlite3_bind_blob64(store->insert, 2, bytes->bytes, bytes->length, SQLITE_STATIC) ==
                SQLITE_OK &&
            sqlite3_step(store->insert) == SQLITE_DONE) ||
           fail_to_spill(store, error);
}

bool key_store_add(KeyStore *store, uint32_t hash, const Buffer *bytes, Error *error) {
    size_t size = sizeof(Header) + bytes->length;
    if (store->insert ||
        store->entries.length + size + store->count * BUCKET_BYTES > KEY_STORE_BUDGET - RESERVE)
        return spill(store, hash, bytes, error);
    char *room = buffer_extend(&store->entries, size);
    if (!have_memory(room != NULL, error))
        return false;
    memcpy(room, &(Header){store->last, hash}, sizeof(Header));
    memcpy(room + sizeof(Header), bytes->bytes, bytes->length);
    store->last = (uint32_t)(store->entries.length - bytes->length);
    store->count++;
    return true;
}

bool key_store_seal(KeyStore *store, Error *error) {
    while (store->bucket_mask + 1 < store->count)
        store->bucket_mask = store->bucket_mask * 2 + 1;
    store->buckets = calloc(store->bucket_mask + 1, sizeof *store->buckets);
    if (!have_memory(store->buckets != NULL, error))
        return false;
    /* From last to first, so that each chain runs from first to last. */
    for (uint32_t entry = store->last; entry;) {
        Header header = header_of(store, entry);
        uint32_t *bucket = &store->buckets[header.hash & store->bucket_mask];
        memcpy(store->entries.bytes + entry - sizeof header, bucket, sizeof *bucket);
        *bucket = entry;
        entry = header.link;
    }
    if (!store->insert)
        return true;
    if (sqlite3_exec(store->db, "CREATE INDEX hashes ON spill(hash)", NULL, NULL, NULL) !=
        SQLITE_OK)
        return fail_to_spill(store, error);
    store->select =
        sql_prepare(store->db, error, "SELECT bytes FROM spill WHERE hash = ? ORDER BY rowid");
    return store->select != NULL;
}

void key_store_find(KeyStore *store, uint32_t hash) {
    store->sought = hash;
    store->next = store->buckets[hash & store->bucket_mask];
    if (store->select) {
        sqlite3_reset(store->select);
        sqlite3_bind_int64(store->select, 1, hash);
    }
}

Step key_store_next(KeyStore *store, const uint8_t **bytes, Error *error) {
    while (store->next) {
        Header header = header_of(store, store->next);
        *bytes = (const uint8_t *)store->entries.bytes + store->next;
        store->next = header.link;
        if (header.hash == store->sought)
            return STEP_ROW;
    }
    int code = store->select ? sqlite3_step(store->select) : SQLITE_DONE;
    if (code == SQLITE_DONE)
        return STEP_END;
    *bytes = code == SQLITE_ROW ? sqlite3_column_blob(store->select, 0) : NULL;
    return *bytes || fail_to_spill(store, error) ? STEP_ROW : STEP_FAILED;
}

void key_store_free(KeyStore *store) {
    sqlite3_finalize(store->insert);
    sqlite3_finalize(store->select);
    free(store->buckets);
    buffer_free(&store->entries);
}
