#include "sqlite-ext/table/join_index.h"

#include <stdlib.h>

#include "sqlite-ext/table/join_hash.h"
#include "sqlite-ext/table/join_store.h"
#include "src/core/scan/batch_scan.h"
#include "src/core/scan/unreadable.h"

struct JoinIndex {
    const Plan *plan;
    const CobolTable *table;
    JoinStore store;
    JoinHasher hasher;
    bool is_declined; /* a key is unreadable, and that must be reported if it is ever compared */
    bool seeks_null;
    const Batch *batch; /* with `row`, the current row */
    size_t row;
    uint16_t places[]; /* in the batch, of the rowid and then of each column by SQLite's number */
};

static size_t place_of(const JoinIndex *index, int column) {
    return index->places[column - ROWID_COLUMN];
}

static bool is_used(const Plan *plan, int column) {
    enum { LAST_BIT = 63 };
    for (size_t i = 0; i < plan->term_count; i++)
        if (plan->terms[i].column == column)
            return true;
    return column == ROWID_COLUMN || plan->columns_used >> min_size((size_t)column, LAST_BIT) & 1;
}

static bool choose_columns(JoinIndex *index, List *columns, Arena *arena, Error *error) {
    const Table *table = index->table->table;
    for (int column = ROWID_COLUMN; column < (int)table->columns.count + EXTRA_COLUMNS; column++) {
        if (!is_used(index->plan, column))
            continue;
        index->places[column - ROWID_COLUMN] = (uint16_t)columns->count;
        if (!list_add(columns, arena, numbered_column(table, column), error))
            return false;
    }
    return true;
}

/* Neighbouring integers stay neighbours, which is kind to the cache when keys come in order. All
 * but their last bits are scattered, so that no stride between keys piles them up. */
static uint32_t combine(uint32_t hash, uint64_t key) {
    const uint64_t odd = UINT64_C(0x9E3779B97F4A7C15);
    uint64_t mixed = (hash * odd + (key >> 8)) * odd;
    return (uint32_t)(((mixed ^ mixed >> 32) * odd >> 32) + key);
}

/* False if the row can equal nothing. */
static bool hash_row(JoinIndex *index, const Batch *batch, size_t row, uint32_t *hash) {
    bool is_whole = true;
    for (size_t i = 0; i < index->plan->term_count; i++) {
        Term term = index->plan->terms[i];
        if (term.kind != TERM_EQUAL)
            continue;
        size_t place = place_of(index, term.column);
        Value key;
        Problem problem;
        vector_get(&batch->columns[place], row, &key);
        if (key.kind != VALUE_NULL)
            *hash =
                combine(*hash, join_hash_stored(&index->hasher, &key, batch->columns[place].type));
        else if (batch_find_problem(batch, row, place, &problem))
            index->is_declined = unreadable_is_error(index->table->dataset);
        is_whole &= key.kind != VALUE_NULL;
    }
    return is_whole;
}

static Step add_batch(JoinIndex *index, BatchScan *scan, size_t most_rows, Error *error) {
    Batch *batch = join_store_intake(&index->store);
    size_t row = batch->row_count;
    Step step = batch_scan_fill(scan, batch, most_rows, error);
    for (; step != STEP_FAILED && row < batch->row_count; row++) {
        uint32_t hash = 0;
        if (hash_row(index, batch, row, &hash) && !join_store_add(&index->store, row, hash, error))
            return STEP_FAILED;
    }
    return have_memory(!index->hasher.failed, error) ? step : STEP_FAILED;
}

static bool add_rows(JoinIndex *index, BatchScan *scan, Error *error) {
    if (!batch_scan_new_batch(scan, &index->store.rows, error) ||
        !join_store_open(&index->store, error) ||
        !join_hasher_open(&index->hasher, index->store.db,
                          index->table->dataset->settings.decimals_as_text, error))
        return false;
    size_t most_rows = min_size(batch_scan_rows_in(scan, BATCH_BYTES), BATCH_ROWS);
    Step step = STEP_ROW;
    while (step == STEP_ROW && !index->is_declined)
        step = add_batch(index, scan, most_rows, error);
    return step != STEP_FAILED && join_store_seal(&index->store, error);
}

JoinIndex *join_index_build(const Plan *plan, const CobolTable *table, Error *error) {
    size_t column_count = 1 + table->table->columns.count + EXTRA_COLUMNS;
    JoinIndex *index = calloc(1, sizeof *index + column_count * sizeof *index->places);
    if (!have_memory(index != NULL, error))
        return NULL;
    index->plan = plan;
    index->table = table;
    Arena arena = {0};
    ScanRequest request = {table->dataset, table->table, .tolerance = DEFER_POLICY};
    BatchScan *scan = choose_columns(index, &request.columns, &arena, error)
                          ? batch_scan_open(&request, error)
                          : NULL;
    bool ok = scan && add_rows(index, scan, error);
    batch_scan_close(scan);
    arena_free(&arena);
    if (ok)
        return index;
    join_index_free(index);
    return NULL;
}

void join_index_free(JoinIndex *index) {
    if (!index)
        return;
    join_hasher_close(&index->hasher);
    join_store_close(&index->store);
    free(index);
}

bool join_index_find(JoinIndex *index, sqlite3_value **arguments) {
    uint32_t hash = 0;
    index->seeks_null = false;
    for (size_t i = 0; i < index->plan->term_count; i++) {
        Term term = index->plan->terms[i];
        uint64_t key = 0;
        if (term.kind != TERM_EQUAL)
            continue;
        SqlType type = index->store.rows.columns[place_of(index, term.column)].type;
        if (sqlite3_value_type(arguments[i]) == SQLITE_NULL)
            index->seeks_null = true;
        else if (!join_hash_sought(&index->hasher, arguments[i], type, &key))
            return false;
        hash = combine(hash, key);
    }
    join_store_find(&index->store, hash);
    return !index->is_declined;
}

Step join_index_next(JoinIndex *index, Error *error) {
    if (!have_memory(!index->hasher.failed, error))
        return STEP_FAILED;
    return index->seeks_null ? STEP_END
                             : join_store_next(&index->store, &index->batch, &index->row, error);
}

int64_t join_index_rowid(const JoinIndex *index) {
    return index->batch->columns[place_of(index, ROWID_COLUMN)].integers[index->row];
}

void join_index_value(const JoinIndex *index, int column, Value *value) {
    vector_get(&index->batch->columns[place_of(index, column)], index->row, value);
}

bool join_index_problem(const JoinIndex *index, int column, Problem *problem) {
    return batch_find_problem(index->batch, index->row, place_of(index, column), problem);
}
