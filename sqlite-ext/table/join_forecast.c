#include "sqlite-ext/table/join_forecast.h"

enum { TRIAL_SEARCHES = 4 * FORECAST_ROWS };

/* Other values cost more to hash than the forecast would save. */
static const Vector *keys_in(const Preview *outer, size_t column) {
    const Vector *values = column < outer->column_count ? outer->columns[column].values : NULL;
    return values && (values->type.kind == TYPE_INTEGER || values->type.kind == TYPE_TEXT) ? values
                                                                                           : NULL;
}

static size_t next_candidate(const Preview *outer, size_t column) {
    do
        column++;
    while (column < outer->column_count && !keys_in(outer, column));
    return column < outer->column_count ? column : 0;
}

static uint32_t hash_ahead(const JoinForecast *forecast, const Preview *outer, JoinHasher *hasher) {
    const Vector *keys = keys_in(outer, forecast->column);
    size_t row = outer->row + FORECAST_ROWS;
    if (!keys || row >= keys->count || vector_is_null(keys, row))
        return 0;
    Value key;
    vector_get(keys, row, &key);
    return join_hash_combine(0, join_hash_stored(hasher, &key, keys->type));
}

void join_forecast(JoinForecast *forecast, const Preview *outer, uint32_t sought,
                   JoinHasher *hasher, const JoinStore *store) {
    uint32_t *hashes = forecast->hashes;
    size_t now = forecast->searches++ % FORECAST_ROWS;
    forecast->hits += sought != 0 && hashes[now] == sought;
    if (forecast->searches % TRIAL_SEARCHES == 0) {
        if (forecast->hits < FORECAST_ROWS)
            forecast->column = next_candidate(outer, forecast->column);
        forecast->hits = 0;
    }
    hashes[now] = hash_ahead(forecast, outer, hasher);
    join_store_prefetch_bucket(store, hashes[now]);
    join_store_prefetch_link(store, hashes[(now + FORECAST_ROWS * 2 / 3) % FORECAST_ROWS]);
    join_store_prefetch_row(store, hashes[(now + FORECAST_ROWS / 3) % FORECAST_ROWS]);
}
