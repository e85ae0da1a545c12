/* Rows filed under hashes, and found again in the order in which they were added.
 *
 * Up to JOIN_STORE_BUDGET bytes are kept in memory, as one batch. Later rows spill to a temporary
 * database, each as a batch of its own. */
#pragma once

#include "sqlite-ext/sql/sqlite.h"
#include "src/core/file/step.h"
#include "src/core/value/batch.h"

enum { JOIN_STORE_BUDGET = 128 << 20, MOST_PROBES = 4096 };

/* Where the search for one hash has got to: the row that it gives next, or 0. Spilled rows are
 * numbered on from those in memory. */
typedef struct {
    uint32_t hash;
    int64_t next;
} Probe;

/* A zeroed one may be closed. Rows are numbered from 1 in `links` and `buckets`, so 0 is none. */
typedef struct {
    Batch rows;         /* opened by the caller, before the store is */
    Buffer links;       /* for each of them, its hash and the next row of its chain */
    uint32_t *buckets;  /* the first row of each chain */
    size_t bucket_mask; /* one less than their number */
    Probe *probes;      /* room for MOST_PROBES */
    size_t probe_count;

    bool is_spilling;
    Batch overflow; /* the rows that are on their way to the database */
    Batch single;   /* one of those, on its way there or back */
    Buffer saved;
    sqlite3 *db; /* it makes no file unless rows spill */
    sqlite3_stmt *insert, *seek, *select;
} JoinStore;

bool join_store_open(JoinStore *store, Error *error);
void join_store_close(JoinStore *store);

/* The batch to which the caller appends the next rows. It then adds each, in order, by its place
 * there. One that it leaves out is never found. */
Batch *join_store_intake(JoinStore *store);
bool join_store_add(JoinStore *store, size_t row, uint32_t hash, Error *error);

/* Ends the adding, and allows the finding. */
bool join_store_seal(JoinStore *store, Error *error);

/* Goes to before the first row that has any of the hashes, which it sorts. */
bool join_store_find(JoinStore *store, uint32_t *hashes, size_t count, Error *error);

/* A search mostly waits for memory. These have the processor start to fetch what one will need.
 * Each reads what the one before has fetched. */
void join_store_prefetch_bucket(const JoinStore *store, uint32_t hash);
void join_store_prefetch_link(const JoinStore *store, uint32_t hash);
void join_store_prefetch_row(const JoinStore *store, uint32_t hash);

/* The batch is borrowed until the next call. */
Step join_store_next(JoinStore *store, const Batch **batch, size_t *row, Error *error);
