#include "sqlite-ext/table/join_store.h"

#include <stdlib.h>

#include "sqlite-ext/sql/sql_run.h"

typedef struct {
    uint32_t hash;
    uint32_t next : 31;   /* until the store is sealed, only whether the row was added */
    uint32_t is_last : 1; /* no later link of its chain has its hash. If clear, one may have */
} Link;

/* There are fewer than two buckets for each row. The reserve is for the database's cache. */
enum {
    BUCKET_BYTES = 2 * sizeof(uint32_t),
    RESERVE = 8 << 20,
    MOST_PREFETCHED = 8,
    SEALED_AHEAD = 32
};

static Link *link_of(const JoinStore *store, uint32_t number) {
    return (Link *)(void *)store->links.bytes + (number - 1);
}

static uint32_t *bucket_of(const JoinStore *store, uint32_t hash) {
    return &store->buckets[hash & store->bucket_mask];
}

bool join_store_open(JoinStore *store, Error *error) {
    store->probes = malloc(MOST_PROBES * sizeof *store->probes);
    return have_memory(store->probes != NULL, error) &&
           batch_open_like(&store->overflow, &store->rows, error) &&
           batch_open_like(&store->single, &store->rows, error) &&
           (sqlite3_open("", &store->db) == SQLITE_OK || sql_fail(store->db, error));
}

void join_store_close(JoinStore *store) {
    sqlite3_finalize(store->insert);
    sqlite3_finalize(store->seek);
    sqlite3_finalize(store->select);
    sqlite3_close(store->db);
    free(store->buckets);
    batch_free(&store->rows);
    batch_free(&store->overflow);
    batch_free(&store->single);
    buffer_free(&store->links);
    free(store->probes);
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
    *link_of(store, (uint32_t)row + 1) = (Link){hash, true, false};
    return true;
}

static bool index_spilled(JoinStore *store, Error *error) {
    if (sqlite3_exec(store->db, "CREATE INDEX hashes ON spill(hash)", NULL, NULL, NULL) !=
        SQLITE_OK)
        return fail_to_spill(store, error);
    store->seek = sql_prepare(
        store->db, error, "SELECT rowid FROM spill WHERE hash = ? AND rowid > ? ORDER BY rowid");
    if (store->seek)
        store->select = sql_prepare(store->db, error, "SELECT bytes FROM spill WHERE rowid = ?");
    return store->select != NULL;
}

/* It looks only a little way, since another key may have very many rows. */
static bool surely_lacks(const JoinStore *store, uint32_t link, uint32_t hash) {
    for (int steps = 0; link && steps < 4 && link_of(store, link)->hash != hash; steps++)
        link = link_of(store, link)->next;
    return link == 0;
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
        if (number > SEALED_AHEAD) {
            join_store_prefetch_bucket(store, link_of(store, number - SEALED_AHEAD)->hash);
            join_store_prefetch_link(store, link_of(store, number - SEALED_AHEAD / 2)->hash);
        }
        Link *link = link_of(store, number);
        uint32_t *bucket = bucket_of(store, link->hash);
        if (link->next) {
            link->is_last = surely_lacks(store, *bucket, link->hash);
            link->next = *bucket & INT32_MAX;
            *bucket = number;
        }
    }
    return !store->insert || index_spilled(store, error);
}

static int64_t rows_in_memory(const JoinStore *store) {
    return (int64_t)(store->links.length / sizeof(Link));
}

static bool seek_spilled(JoinStore *store, Probe *probe, Error *error) {
    sqlite3_reset(store->seek);
    sqlite3_bind_int64(store->seek, 1, probe->hash);
    sqlite3_bind_int64(store->seek, 2, probe->next - rows_in_memory(store));
    int code = sqlite3_step(store->seek);
    probe->next =
        code == SQLITE_ROW ? rows_in_memory(store) + sqlite3_column_int64(store->seek, 0) : 0;
    return code == SQLITE_ROW || code == SQLITE_DONE || fail_to_spill(store, error);
}

void join_store_prefetch_bucket(const JoinStore *store, uint32_t hash) {
    __builtin_prefetch(bucket_of(store, hash));
}

void join_store_prefetch_link(const JoinStore *store, uint32_t hash) {
    uint32_t number = *bucket_of(store, hash);
    if (number)
        __builtin_prefetch(link_of(store, number));
}

/* The first column is the rowid, which is seldom read. */
static void prefetch_row(const JoinStore *store, uint32_t number) {
    __builtin_prefetch(link_of(store, number));
    for (size_t i = 1; i < min_size(store->rows.column_count, MOST_PREFETCHED); i++)
        vector_prefetch_row(&store->rows.columns[i], number - 1);
}

void join_store_prefetch_row(const JoinStore *store, uint32_t hash) {
    uint32_t number = *bucket_of(store, hash);
    if (number && link_of(store, number)->hash != hash)
        number = link_of(store, number)->next;
    if (number)
        prefetch_row(store, number);
}

/* Moves it to the first row of its hash from this link of a chain on, or else among the spilled. */
static inline bool advance(JoinStore *store, Probe *probe, uint32_t link, Error *error) {
    while (link && link_of(store, link)->hash != probe->hash)
        link = link_of(store, link)->next;
    if (!link && store->seek)
        return seek_spilled(store, probe, error);
    probe->next = link;
    return true;
}

static int compare_hashes(const void *left, const void *right) {
    uint32_t a = *(const uint32_t *)left;
    uint32_t b = *(const uint32_t *)right;
    return (a > b) - (a < b);
}

bool join_store_find(JoinStore *store, uint32_t *hashes, size_t count, Error *error) {
    if (count > 1)
        qsort(hashes, count, sizeof *hashes, compare_hashes);
    store->probe_count = 0;
    for (size_t i = 0; i < count; i++) {
        Probe probe = {hashes[i], 0};
        if (i > 0 && hashes[i] == hashes[i - 1])
            continue;
        uint32_t first = *bucket_of(store, probe.hash);
        if (first) /* so that it waits for the link and the values at once */
            prefetch_row(store, first);
        if (!advance(store, &probe, first, error))
            return false;
        if (probe.next)
            store->probes[store->probe_count++] = probe;
    }
    return true;
}

/* NULL once all have run out. */
static Probe *earliest_probe(const JoinStore *store) {
    Probe *probes = store->probes;
    Probe *earliest = NULL;
    for (size_t i = 0; i < store->probe_count; i++)
        if (probes[i].next && (!earliest || probes[i].next < earliest->next))
            earliest = &probes[i];
    return earliest;
}

static bool read_spilled(JoinStore *store, int64_t rowid, Error *error) {
    sqlite3_reset(store->select);
    sqlite3_bind_int64(store->select, 1, rowid);
    const char *saved =
        sqlite3_step(store->select) == SQLITE_ROW ? sqlite3_column_blob(store->select, 0) : NULL;
    if (!saved)
        return fail_to_spill(store, error);
    batch_restore(&store->single, saved);
    return batch_ok(&store->single, error);
}

Step join_store_next(JoinStore *store, const Batch **batch, size_t *row, Error *error) {
    Probe *probe = earliest_probe(store);
    if (!probe)
        return STEP_END;
    bool is_spilled = probe->next > rows_in_memory(store);
    *batch = is_spilled ? &store->single : &store->rows;
    *row = is_spilled ? 0 : (size_t)probe->next - 1;
    if (is_spilled && !read_spilled(store, probe->next - rows_in_memory(store), error))
        return STEP_FAILED;
    const Link *link = is_spilled ? NULL : link_of(store, (uint32_t)probe->next);
    return advance(store, probe, link && !link->is_last ? link->next : 0, error) ? STEP_ROW
                                                                                 : STEP_FAILED;
}
