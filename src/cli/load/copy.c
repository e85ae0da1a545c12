/* Rows are inserted in groups, since starting a statement costs SQLite more than storing a row.
 * While the groups of one batch are inserted, a second thread decodes the next batch. */
#include "src/cli/load/copy.h"

#include "sqlite-ext/sql/sql_run.h"
#include "sqlite-ext/sql/stored.h"
#include "src/cli/load/decoder.h"
#include "src/core/base/os.h"

enum { VALUES_PER_GROUP = 400, CACHE_LINE = 128 };

typedef struct {
    _Alignas(CACHE_LINE) Ledger *ledger; /* sharing a line with the other thread would slow both */
    const List *columns;
    bool decimals_as_text;
    size_t group_rows;
    sqlite3_stmt *insert; /* for `insert_rows` rows */
    size_t insert_rows;
    int64_t last_rowid; /* the largest in the table; 0 until a row has been added */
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

static bool bind_row(Copier *copier, const Batch *batch, size_t row, int place) {
    int64_t rowid = decoded_rowid(batch, row) + copier->ledger->rowid_offset;
    if (bind_rowid(copier, place, rowid) != SQLITE_OK)
        return false;
    sqlite3_stmt *insert = copier->insert;
    bool as_text = copier->decimals_as_text;
    const Vector *end = batch->columns + copier->columns->count;
    for (const Vector *vector = batch->columns; vector < end; vector++) {
        Value value;
        vector_get(vector, row, &value);
        if (sql_bind(insert, ++place, &value, &vector->type, as_text) != SQLITE_OK)
            return false;
    }
    return true;
}

static bool insert_group(Copier *copier, const Batch *batch, size_t first, Error *error) {
    if (!prepare_insert(copier, min_size(copier->group_rows, batch->row_count - first), error))
        return false;
    bool ok = true;
    for (size_t i = 0; ok && i < copier->insert_rows; i++)
        ok = bind_row(copier, batch, first + i, (int)(i * batch->column_count) + 1);
    ok = (ok && sqlite3_step(copier->insert) == SQLITE_DONE) || sql_fail(copier->ledger->db, error);
    sqlite3_reset(copier->insert);
    return ok;
}

static bool record_problems(const Copier *copier, Copy *copy, const Batch *batch, Error *error) {
    Ledger *ledger = copier->ledger;
    for (size_t i = 0; i < batch_unreadable_count(batch); i++) {
        UnreadableCell cell = batch_unreadable(batch, i);
        copy->has_unreadable[cell.column] = true;
        if (!ledger_add_problem(ledger, decoded_rowid(batch, cell.row) + ledger->rowid_offset,
                                copier->columns->items[cell.column], &cell.problem, error))
            return false;
    }
    return true;
}

static bool store_batch(Copier *copier, Copy *copy, const Batch *batch, Error *error) {
    bool ok = record_problems(copier, copy, batch, error);
    for (size_t row = 0; ok && row < batch->row_count; row += copier->group_rows)
        ok = insert_group(copier, batch, row, error);
    return ok;
}

static bool count_batch(const Decoder *decoder, Error *error) {
    Copy *copy = decoder->copy;
    if (decoder->step == STEP_FAILED) {
        *error = decoder->error;
        return false;
    }
    copy->row_count += (int64_t)decoder->batch->row_count;
    copy->progress->rows += (int64_t)decoder->batch->row_count;
    return progress_poll(copy->progress, batch_scan_fraction(decoder->scan), error);
}

static bool copy_all(Copier *copier, Decoder *decoder, Error *error) {
    decoder_run(decoder);
    while (count_batch(decoder, error)) {
        const Batch *full = decoder->batch;
        if (decoder->step == STEP_END)
            return store_batch(copier, decoder->copy, full, error);
        OsTask *task = os_task_start(decoder_run, decoder);
        bool ok = store_batch(copier, decoder->copy, full, error);
        os_task_wait(task);
        if (!ok)
            return false;
    }
    return false;
}

bool copy_rows(Ledger *ledger, Copy *copy, Error *error) {
    Decoder decoder;
    size_t group_rows = max_size(VALUES_PER_GROUP / (copy->columns->count + 1), 1);
    bool ok = decoder_open(&decoder, ledger->source, copy, group_rows, error);
    Copier copier = {.ledger = ledger,
                     .columns = copy->columns,
                     .decimals_as_text = ledger->source->dataset->settings.decimals_as_text,
                     .group_rows = min_size(group_rows, decoder.batch_rows)};
    ok = ok && copy_all(&copier, &decoder, error);
    sqlite3_finalize(copier.insert);
    decoder_close(&decoder);
    return ok;
}
