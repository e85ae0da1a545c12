/* Rows are inserted in groups, since starting a statement costs SQLite more than storing a row.
 * While the groups of one batch are inserted, a second thread decodes the next batch. */
#include "src/cli/load/copy.h"

#include "sqlite-ext/sql/sql_run.h"
#include "sqlite-ext/sql/stored.h"
#include "src/cli/load/batch.h"
#include "src/core/base/os.h"

enum { VALUES_PER_GROUP = 400, VALUES_PER_BATCH = 64000, VALUES_AHEAD = 32, CACHE_LINE = 128 };

typedef struct {
    _Alignas(CACHE_LINE) Ledger *ledger; /* sharing a line with the other thread would slow both */
    const List *columns;
    bool decimals_as_text;
    size_t group_rows;
    sqlite3_stmt *insert; /* for `insert_rows` rows */
    size_t insert_rows;
    int64_t last_rowid; /* the largest in the table; 0 until a row has been added */

    const int64_t *rowid; /* what comes next in the batch */
    const Value *value;
    const char *text;
} Copier;

/* OR ROLLBACK spares SQLite a journal for each statement; any failure ends the load anyway. */
static void spell_insert(const Copier *copier, Buffer *sql) {
    buffer_add_string(sql, "INSERT OR ROLLBACK INTO ");
    buffer_add_quoted(sql, copier->ledger->source->name, '"');
    buffer_add_string(sql, "(_rowid_");
    for (size_t i = 0; i < copier->columns->count; i++) {
        const Column *column = copier->columns->items[i];
        buffer_add_char(sql, ',');
        buffer_add_quoted(sql, column->name, '"');
    }
    buffer_add_string(sql, ") VALUES ");
    for (size_t row = 0; row < copier->insert_rows; row++) {
        buffer_add_string(sql, row ? ",(?" : "(?");
        for (size_t i = 0; i < copier->columns->count; i++)
            buffer_add_string(sql, ",?");
        buffer_add_char(sql, ')');
    }
}

static bool prepare_insert(Copier *copier, size_t rows, Error *error) {
    if (copier->insert_rows == rows)
        return true;
    sqlite3_finalize(copier->insert);
    copier->insert = NULL;
    copier->insert_rows = rows;
    sqlite3 *db = copier->ledger->db;
    Buffer sql = {0};
    spell_insert(copier, &sql);
    bool ok = buffer_ok(&sql, error) &&
              (sqlite3_prepare_v2(db, sql.bytes, -1, &copier->insert, NULL) == SQLITE_OK ||
               sql_fail(db, error));
    buffer_free(&sql);
    return ok;
}

/* For NULL, SQLite takes the next rowid and appends without a search. */
static int bind_rowid(Copier *copier, int place, int64_t rowid) {
    bool is_next = rowid == copier->last_rowid + 1 && copier->last_rowid > 0;
    if (rowid > copier->last_rowid)
        copier->last_rowid = rowid;
    return is_next ? sqlite3_bind_null(copier->insert, place)
                   : sqlite3_bind_int64(copier->insert, place, rowid);
}

/* A batch's text may move while it grows, so only now can a value point to its own. */
static int bind_value(Copier *copier, int place, const Column *column) {
    const Value *value = copier->value++;
    __builtin_prefetch(value + VALUES_AHEAD); /* it is in the other core's cache */
    Value text;
    if (has_bytes(value)) {
        text.kind = value->kind;
        text.text.bytes = copier->text;
        text.text.length = value->text.length;
        copier->text += value->text.length;
        value = &text;
    }
    return sql_bind(copier->insert, place, value, &column->type, copier->decimals_as_text);
}

static bool bind_group(Copier *copier) {
    int place = 1;
    for (size_t row = 0; row < copier->insert_rows; row++) {
        if (bind_rowid(copier, place++, *copier->rowid++) != SQLITE_OK)
            return false;
        for (size_t i = 0; i < copier->columns->count; i++)
            if (bind_value(copier, place++, copier->columns->items[i]) != SQLITE_OK)
                return false;
    }
    return true;
}

static bool insert_batch(Copier *copier, const Batch *batch, Error *error) {
    copier->rowid = batch->rowids;
    copier->value = batch->values;
    copier->text = buffer_string(&batch->texts);
    bool ok = true;
    for (size_t row = 0; ok && row < batch->count; row += copier->group_rows) {
        ok = prepare_insert(copier, min_size(copier->group_rows, batch->count - row), error) &&
             ((bind_group(copier) && sqlite3_step(copier->insert) == SQLITE_DONE) ||
              sql_fail(copier->ledger->db, error));
        sqlite3_reset(copier->insert);
    }
    return ok;
}

static bool count_batch(const Filler *filler, Error *error) {
    Copy *copy = filler->copy;
    copy->row_count += (int64_t)filler->batch->count;
    copy->progress->rows += (int64_t)filler->batch->count;
    return progress_poll(copy->progress, scan_fraction(filler->scan), error);
}

static bool copy_all(Copier *copier, Filler *filler, Batch *spare, Error *error) {
    batch_fill_ahead(filler);
    while (batch_finish(filler, error) && count_batch(filler, error)) {
        Batch *full = filler->batch;
        if (filler->step == STEP_END)
            return insert_batch(copier, full, error);
        filler->batch = spare;
        OsTask *task = os_task_start(batch_fill_ahead, filler);
        bool ok = insert_batch(copier, full, error);
        os_task_wait(task);
        if (!ok)
            return false;
        spare = full;
    }
    return false;
}

static bool make_batch(Batch *batch, const Copier *copier, Arena *arena, Error *error) {
    size_t width = copier->columns->count;
    size_t groups = max_size(VALUES_PER_BATCH / (copier->group_rows * (width + 1)), 1);
    batch->capacity = groups * copier->group_rows;
    batch->rowids = arena_array(arena, batch->capacity, sizeof(int64_t), error);
    batch->values =
        arena_array(arena, batch->capacity * width + VALUES_AHEAD, sizeof(Value), error);
    return batch->rowids && batch->values;
}

bool copy_rows(Ledger *ledger, Copy *copy, Error *error) {
    size_t group_rows = max_size(VALUES_PER_GROUP / (copy->columns->count + 1), 1);
    Copier copier = {.ledger = ledger,
                     .columns = copy->columns,
                     .decimals_as_text = ledger->source->dataset->settings.decimals_as_text,
                     .group_rows = group_rows};
    Arena arena = {0};
    Batch batches[2] = {0};
    Filler filler = {
        .ledger = ledger, .copy = copy, .batch = &batches[0], .group_rows = group_rows};
    filler.scan = scan_open(ledger->source->dataset, ledger->source->table, error);
    bool ok = filler.scan && make_batch(&batches[0], &copier, &arena, error) &&
              make_batch(&batches[1], &copier, &arena, error) &&
              copy_all(&copier, &filler, &batches[1], error);
    sqlite3_finalize(copier.insert);
    scan_close(filler.scan);
    for (size_t i = 0; i < COUNT_OF(batches); i++)
        buffer_free(&batches[i].texts);
    arena_free(&arena);
    return ok;
}
