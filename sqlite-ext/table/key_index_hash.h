/* Hashes under which whatever SQLite could call equal collides, under the BINARY collation and any
 * affinity: 7, 7.0 and '007' all have one hash. */
#pragma once

#include "sqlite-ext/sql/sqlite.h"
#include "src/core/base/error.h"
#include "src/core/value/value.h"

typedef struct {
    sqlite3_stmt *query; /* so that it is SQLite that reads a number from text */
    bool decimals_as_text;
    bool failed; /* for lack of memory; the caller looks after a batch of calls */
} KeyHasher;

/* `db` is private, and must outlive the hasher. A zeroed hasher may be closed. */
bool key_hasher_open(KeyHasher *hasher, sqlite3 *db, bool decimals_as_text, Error *error);
void key_hasher_close(KeyHasher *hasher);

/* Of a value of a column, that is neither NULL nor unreadable. */
uint64_t key_hash_stored(KeyHasher *hasher, const Value *value, SqlType type);

/* Of a value, not NULL, that is sought in a column of `type`. False if it has no single hash. */
bool key_hash_sought(KeyHasher *hasher, sqlite3_value *value, SqlType type, uint64_t *hash);
