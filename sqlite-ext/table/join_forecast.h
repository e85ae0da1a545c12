/* Guessing the keys that a join will seek next, so that their rows are in the cache by then.
 *
 * SQLite does not say where a key comes from. Mostly it is a column of the outer table, whose next
 * values have already been decoded. Each such column is tried until one foretells the keys. A wrong
 * guess changes nothing but the speed. */
#pragma once

#include "sqlite-ext/table/join_hash.h"
#include "sqlite-ext/table/join_store.h"
#include "src/core/scan/preview.h"

enum { FORECAST_ROWS = 8 };

/* It starts zeroed. */
typedef struct {
    size_t column;                  /* of the outer table */
    uint32_t hashes[FORECAST_ROWS]; /* a ring, of its next rows */
    size_t searches, hits;
} JoinForecast;

/* Call it at each search of an index that has one key. */
void join_forecast(JoinForecast *forecast, const Preview *outer, uint32_t sought,
                   JoinHasher *hasher, const JoinStore *store);
