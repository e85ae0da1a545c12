#include "sqlite-ext/table/join_index.h"

#include <stdlib.h>
#include <string.h>

#include "sqlite-ext/table/join_forecast.h"
#include "src/core/scan/batch_scan.h"
#include "src/core/scan/unreadable.h"

/* Each combination of the lists' members is a probe. Lists are keys while that makes few. */
enum { FEW_PROBES = 256 };

#define NULL_KEY UINT64_C(0x6A09E667F3BCC908) /* any that is unlike a small integer's */

struct JoinIndex {
    const Plan *plan;
    const Edition *edition;
    JoinStore store;
    JoinHasher hasher;
    BadCounts bad_counts;
    bool is_key[MAX_TERMS];
    /* There is no key; or one is unreadable, and that must be reported if it is ever compared. */
    bool is_declined;
    bool has_one_key;
    JoinForecast forecast;
    uint32_t sought[MOST_PROBES], extended[MOST_PROBES];
    size_t sought_count;
    bool is_unstarted;
    const Batch *batch; /* that has the current row */
    Preview *preview;   /* its columns, and its place in them: one of these two */
    Preview *in_memory, *spilled;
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
    const Table *table = index->edition->table;
    for (int column = ROWID_COLUMN; column < (int)table->columns.count + EXTRA_COLUMNS; column++) {
        if (!is_used(index->plan, column))
            continue;
        index->places[column - ROWID_COLUMN] = (uint16_t)columns->count;
        if (!list_add(columns, arena, numbered_column(table, column), error))
            return false;
    }
    return true;
}

/* It stops counting once they are too many. */
static size_t count_members(sqlite3_value *list) {
    sqlite3_value *value;
    size_t count = 0;
    for (int code = sqlite3_vtab_in_first(list, &value); code == SQLITE_OK && count <= FEW_PROBES;
         code = sqlite3_vtab_in_next(list, &value))
        count++;
    return max_size(count, 1);
}

static void choose_keys(JoinIndex *index, sqlite3_value **arguments) {
    size_t probes = 1;
    size_t keys = 0;
    for (size_t i = 0; i < index->plan->term_count; i++) {
        Term term = index->plan->terms[i];
        size_t members = term.kind == TERM_IN ? count_members(arguments[i]) : 1;
        if ((term.kind != TERM_IN && !is_equality(term)) || probes * members > FEW_PROBES)
            continue;
        probes *= members;
        index->is_key[i] = true;
        keys++;
    }
    index->is_declined = keys == 0;
    index->has_one_key = keys == 1 && probes == 1;
}

/* SQLite does not tell of a collation that comes from the subquery of an IN. */
static bool is_folded(Term term) {
    return term.is_collated || term.kind == TERM_IN;
}

/* False if the row can equal nothing. */
static bool hash_row(JoinIndex *index, const Batch *batch, size_t row, uint32_t *hash) {
    bool is_whole = true;
    for (size_t i = 0; i < index->plan->term_count; i++) {
        Term term = index->plan->terms[i];
        if (!index->is_key[i])
            continue;
        size_t place = place_of(index, term.column);
        Value key;
        Problem problem;
        vector_get(&batch->columns[place], row, &key);
        bool is_null = key.kind == VALUE_NULL;
        index->hasher.folds = is_folded(term);
        *hash = join_hash_combine(
            *hash, is_null ? NULL_KEY
                           : join_hash_stored(&index->hasher, &key, batch->columns[place].type));
        if (is_null && batch_find_problem(batch, row, place, &problem))
            index->is_declined = unreadable_is_error(index->edition->dataset);
        is_whole &= !is_null || term.kind == TERM_IS;
    }
    return is_whole;
}

/* The commonest key, which is its own hash; or else NULL. */
static const Vector *lone_integer_key(const JoinIndex *index, const Batch *batch) {
    for (size_t i = 0; index->has_one_key && i < index->plan->term_count; i++) {
        const Vector *keys = &batch->columns[place_of(index, index->plan->terms[i].column)];
        if (index->is_key[i] && keys->type.kind == TYPE_INTEGER && keys->layout == VECTOR_INT64)
            return keys;
    }
    return NULL;
}

static Step add_batch(JoinIndex *index, BatchScan *scan, size_t most_rows, Error *error) {
    Batch *batch = join_store_intake(&index->store);
    size_t row = batch->row_count;
    Step step = batch_scan_fill(scan, batch, most_rows, error);
    const Vector *integers = lone_integer_key(index, batch);
    for (; step != STEP_FAILED && row < batch->row_count; row++) {
        bool is_plain = integers && !vector_is_null(integers, row);
        uint32_t hash = is_plain ? join_hash_combine(0, (uint64_t)integers->integers[row]) : 0;
        if ((is_plain || hash_row(index, batch, row, &hash)) &&
            !join_store_add(&index->store, row, hash, error))
            return STEP_FAILED;
    }
    return have_memory(!index->hasher.failed, error) ? step : STEP_FAILED;
}

static void show_batch(const JoinIndex *index, const Batch *batch, Preview *preview) {
    for (int column = 0; column < (int)preview->column_count; column++)
        if (is_used(index->plan, column))
            preview_set(&preview->columns[column], &batch->columns[place_of(index, column)], NULL);
}

static bool add_rows(JoinIndex *index, BatchScan *scan, Error *error) {
    if (!batch_scan_new_batch(scan, &index->store.rows, error) ||
        !join_store_open(&index->store, error) ||
        !join_hasher_open(&index->hasher, index->store.db,
                          index->edition->dataset->settings.decimals_as_text, error))
        return false;
    size_t most_rows = min_size(batch_scan_rows_in(scan, BATCH_BYTES), BATCH_ROWS);
    Step step = STEP_ROW;
    while (step == STEP_ROW && !index->is_declined)
        step = add_batch(index, scan, most_rows, error);
    index->bad_counts = batch_scan_bad_counts(scan);
    show_batch(index, &index->store.rows, index->in_memory);
    return step != STEP_FAILED && join_store_seal(&index->store, error);
}

JoinIndex *join_index_build(const Plan *plan, const Edition *edition, sqlite3_value **arguments,
                            Error *error) {
    size_t column_count = 1 + edition->table->columns.count + EXTRA_COLUMNS;
    JoinIndex *index = calloc(1, sizeof *index + column_count * sizeof *index->places);
    if (!have_memory(index != NULL, error))
        return NULL;
    index->plan = plan;
    index->edition = edition;
    choose_keys(index, arguments);
    Arena arena = {0};
    ScanRequest request = {edition->dataset, edition->table, .tolerance = DEFER_POLICY};
    index->preview = index->in_memory = preview_new(edition->table->columns.count, error);
    index->spilled = preview_new(edition->table->columns.count, error);
    BatchScan *scan =
        index->in_memory && index->spilled && choose_columns(index, &request.columns, &arena, error)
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
    free(index->in_memory);
    free(index->spilled);
    free(index);
}

BadCounts join_index_bad_counts(const JoinIndex *index) {
    return index->bad_counts;
}

typedef enum { KEY_HASHED, KEY_EQUALS_NOTHING, KEY_NEEDS_SCAN } SoughtKey;

static SoughtKey hash_sought(JoinIndex *index, Term term, sqlite3_value *value, uint64_t *key) {
    int storage_class = sqlite3_value_type(value);
    *key = storage_class == SQLITE_INTEGER ? (uint64_t)sqlite3_value_int64(value) : NULL_KEY;
    if (storage_class == SQLITE_INTEGER)
        return KEY_HASHED;
    if (storage_class == SQLITE_NULL)
        return term.kind == TERM_IS ? KEY_HASHED : KEY_EQUALS_NOTHING;
    SqlType type = index->store.rows.columns[place_of(index, term.column)].type;
    index->hasher.folds = is_folded(term);
    return join_hash_sought(&index->hasher, value, type, key) ? KEY_HASHED : KEY_NEEDS_SCAN;
}

/* Each extends the hashes so far by the term's argument. False if only a scan can find that. */

static bool add_value(JoinIndex *index, Term term, sqlite3_value *value) {
    uint64_t key;
    SoughtKey sought = hash_sought(index, term, value, &key);
    if (sought != KEY_HASHED)
        index->sought_count = 0;
    for (size_t i = 0; i < index->sought_count; i++)
        index->sought[i] = join_hash_combine(index->sought[i], key);
    return sought != KEY_NEEDS_SCAN;
}

static bool add_list(JoinIndex *index, Term term, sqlite3_value *list) {
    size_t count = 0;
    sqlite3_value *value;
    int code = sqlite3_vtab_in_first(list, &value);
    for (; code == SQLITE_OK; code = sqlite3_vtab_in_next(list, &value)) {
        uint64_t key;
        SoughtKey sought = hash_sought(index, term, value, &key);
        if (sought == KEY_NEEDS_SCAN || count + index->sought_count > MOST_PROBES)
            return false;
        for (size_t i = 0; sought == KEY_HASHED && i < index->sought_count; i++)
            index->extended[count++] = join_hash_combine(index->sought[i], key);
    }
    memcpy(index->sought, index->extended, count * sizeof *index->sought);
    index->sought_count = count;
    return code == SQLITE_DONE;
}

bool join_index_find(JoinIndex *index, sqlite3_value **arguments, const Preview *outer) {
    if (index->is_declined)
        return false;
    index->sought[0] = 0;
    index->sought_count = 1;
    for (size_t i = 0; i < index->plan->term_count; i++) {
        Term term = index->plan->terms[i];
        if (index->is_key[i] && !(term.kind == TERM_IN ? add_list(index, term, arguments[i])
                                                       : add_value(index, term, arguments[i])))
            return false;
    }
    if (outer && index->has_one_key)
        join_forecast(&index->forecast, outer, index->sought[0], &index->hasher, &index->store);
    index->is_unstarted = true;
    return true;
}

static bool start_search(JoinIndex *index, Error *error) {
    index->is_unstarted = false;
    return have_memory(!index->hasher.failed, error) &&
           join_store_find(&index->store, index->sought, index->sought_count, error);
}

Step join_index_next(JoinIndex *index, Error *error) {
    if (index->is_unstarted && !start_search(index, error))
        return STEP_FAILED;
    size_t row;
    Step step = join_store_next(&index->store, &index->batch, &row, error);
    if (step != STEP_ROW)
        return step;
    index->preview = index->batch == &index->store.rows ? index->in_memory : index->spilled;
    index->preview->row = row;
    if (index->preview == index->spilled)
        show_batch(index, index->batch, index->spilled);
    return STEP_ROW;
}

Preview *join_index_preview(const JoinIndex *index) {
    return index->preview;
}

int64_t join_index_rowid(const JoinIndex *index) {
    return index->batch->columns[place_of(index, ROWID_COLUMN)].integers[index->preview->row];
}

void join_index_value(const JoinIndex *index, int column, Value *value) {
    vector_get(&index->batch->columns[place_of(index, column)], index->preview->row, value);
}

bool join_index_problem(const JoinIndex *index, int column, Problem *problem) {
    return batch_find_problem(index->batch, index->preview->row, place_of(index, column), problem);
}
