/* Strings of bytes, filed under hashes and found again in the order in which they were added.
 *
 * Up to KEY_STORE_BUDGET bytes are kept in memory, and the rest in a temporary database. */
#pragma once

#include "sqlite-ext/sql/sqlite.h"
#include "src/core/base/buffer.h"
#include "src/core/file/step.h"

enum { KEY_STORE_BUDGET = 128 << 20 };

/* A zeroed one, once given its `db`, is empty. */
typedef struct {
    sqlite3 *db; /* private and temporary; borrowed */
    Buffer entries;
    size_t count;
    uint32_t last;      /* the latest entry */
    uint32_t *buckets;  /* the first entry of each chain */
    size_t bucket_mask; /* one less than their number */
    sqlite3_stmt *insert, *select;
    uint32_t sought, next;
} KeyStore;

bool key_store_add(KeyStore *store, uint32_t hash, const Buffer *bytes, Error *error);

/* Ends the adding, and allows the finding. */
bool key_store_seal(KeyStore *store, Error *error);

void key_store_find(KeyStore *store, uint32_t hash);

/* The bytes are borrowed until the next call. They must tell their own length. */
Step key_store_next(KeyStore *store, const uint8_t **bytes, Error *error);

void key_store_free(KeyStore *store);
