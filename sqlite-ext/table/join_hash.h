/* Hashes under which whatever SQLite could call equal collides, under the BINARY collation and any
 * affinity: 7, 7.0 and '007' all have one hash. A folded hash serves NOCASE and RTRIM as well. */
#pragma once

#include "sqlite-ext/sql/sqlite.h"
#include "src/core/base/buffer.h"
#include "src/core/base/error.h"
#include "src/core/value/value.h"

typedef struct {
    sqlite3_stmt *query; /* so that it is SQLite that reads a number from text */
    bool decimals_as_text;
    bool folds; /* set by the caller, for the values that follow */
    Buffer folded;
    bool failed; /* for lack of memory; the caller looks after a batch of calls */
} JoinHasher;

/* `db` is private, and must outlive the hasher. A zeroed hasher may be closed. */
bool join_hasher_open(JoinHasher *hasher, sqlite3 *db, bool decimals_as_text, Error *error);
void join_hasher_close(JoinHasher *hasher);

/* Of a value of a column, that is neither NULL nor unreadable. */
uint64_t join_hash_stored(JoinHasher *hasher, const Value *value, SqlType type);

/* Of a value, not NULL, that is sought in a column of `type`. False if it has no single hash. */
bool join_hash_sought(JoinHasher *hasher, sqlite3_value *value, SqlType type, uint64_t *hash);

/* Adds a key to the hash of a row, which starts as 0. Neighbouring integers stay neighbours, which
 * is kind to the cache when keys come in order. All but their last bits are scattered, so that no
 * stride between keys piles them up. */
static inline uint32_t join_hash_combine(uint32_t hash, uint64_t key) {
    const uint64_t odd = UINT64_C(0x9E3779B97F4A7C15);
    uint64_t mixed = (hash * odd + (key >> 8)) * odd;
    return (uint32_t)(((mixed ^ mixed >> 32) * odd >> 32) + key);
}
