/* Rows are decoded into a batch, and each batch is one INSERT: starting a statement costs SQLite
 * more than storing a row. */
#include "sqlite-ext/cli/copy.h"

#include "sqlite-ext/sql_value.h"

enum { VALUES_PER_BATCH = 999 };

typedef struct {
    Ledger *ledger;
    Copy *copy;
    const List *columns;
    Scan *scan;
    Arena arena;

    size_t capacity, count; /* rows of the batch */
    int64_t *rowids;
    Value *values; /* row by row */
    Buffer texts;  /* the bytes of its text and BLOB values, in the same order */

    sqlite3_stmt *insert; /* for `insert_rows` rows */
    size_t insert_rows;
    int64_t last_rowid; /* the largest in the table; 0 until a row has been added */
} Copier;

static bool has_bytes(const Value *value) {
    return value->kind == VALUE_TEXT || value->kind == VALUE_BYTES;
}

static bool note_unreadable(Copier *copier, const Column *column, const Value *value,
                            Error *error) {
    /* A hidden column is another view of the same bytes, and is expected to fit only some rows. */
    if (column->hidden)
        return true;
    if (!copier->ledger->source->dataset->settings.invalid_is_error)
        return ledger_add_problem(copier->ledger, copier->scan, column, value->reason, error);
    scan_report(copier->scan, column, value, error);
    return false;
}

static bool decode_row(Copier *copier, Error *error) {
    Value *value = copier->values + copier->count * copier->columns->count;
    copier->rowids[copier->count++] = copier->ledger->rowid_offset + scan_rowid(copier->scan);
    for (size_t i = 0; i < copier->columns->count; i++, value++) {
        const Column *column = copier->columns->items[i];
        scan_value(copier->scan, column, value);
        if (is_amount(column))
            census_add(&copier->copy->totals[i], value);
        if (column->role == COLUMN_PARENT && value->kind == VALUE_SCALED)
            value->scaled.units += copier->copy->parent_offset;
        else if (has_bytes(value))
            buffer_add(&copier->texts, value->text.bytes, value->text.length);
        else if (value->kind == VALUE_INVALID && !note_unreadable(copier, column, value, error))
            return false;
    }
    return true;
}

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
    for (size_t row = 0; row < copier->count; row++) {
        buffer_add_string(sql, row ? ",(?" : "(?");
        for (size_t i = 0; i < copier->columns->count; i++)
            buffer_add_string(sql, ",?");
        buffer_add_char(sql, ')');
    }
}

static bool prepare_insert(Copier *copier, Error *error) {
    if (copier->insert_rows == copier->count)
        return true;
    sqlite3_finalize(copier->insert);
    copier->insert = NULL;
    copier->insert_rows = copier->count;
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

static bool bind_batch(Copier *copier) {
    bool decimals_as_text = copier->ledger->source->dataset->settings.decimals_as_text;
    const char *text = buffer_string(&copier->texts);
    Value *value = copier->values;
    int place = 1;
    for (size_t row = 0; row < copier->count; row++) {
        if (bind_rowid(copier, place++, copier->rowids[row]) != SQLITE_OK)
            return false;
        for (size_t i = 0; i < copier->columns->count; i++, value++) {
            const Column *column = copier->columns->items[i];
            if (has_bytes(value)) {
                value->text.bytes = text;
                text += value->text.length;
            }
            if (column->type.kind == TYPE_DECIMAL)
                copier->copy->wide_text_count +=
                    sql_is_wide_text(value, column->type, decimals_as_text);
            if (sql_bind(copier->insert, place++, value, column->type, decimals_as_text) !=
                SQLITE_OK)
                return false;
        }
    }
    return true;
}

static bool insert_batch(Copier *copier, Error *error) {
    if (copier->count == 0)
        return true;
    if (!buffer_ok(&copier->texts, error) || !prepare_insert(copier, error))
        return false;
    bool ok = (bind_batch(copier) && sqlite3_step(copier->insert) == SQLITE_DONE) ||
              sql_fail(copier->ledger->db, error);
    sqlite3_reset(copier->insert);
    buffer_truncate(&copier->texts, 0);
    copier->count = 0;
    return ok;
}

static bool copy_all(Copier *copier, Error *error) {
    Step step = STEP_END;
    while ((step = scan_next(copier->scan, error)) == STEP_ROW) {
        copier->copy->row_count++;
        if (!progress_row(copier->copy->progress, copier->scan, error) ||
            !decode_row(copier, error) ||
            (copier->count == copier->capacity && !insert_batch(copier, error)))
            return false;
    }
    return step == STEP_END && insert_batch(copier, error);
}

bool copy_rows(Ledger *ledger, Copy *copy, Error *error) {
    const List *columns = copy->columns;
    Copier copier = {.ledger = ledger,
                     .copy = copy,
                     .columns = columns,
                     .capacity = max_size(VALUES_PER_BATCH / (columns->count + 1), 1)};
    copier.rowids = arena_array(&copier.arena, copier.capacity, sizeof(int64_t), error);
    copier.values =
        arena_array(&copier.arena, copier.capacity * columns->count, sizeof(Value), error);
    copier.scan = scan_open(ledger->source->dataset, ledger->source->table, error);
    bool ok = copier.rowids && copier.values && copier.scan && copy_all(&copier, error);
    sqlite3_finalize(copier.insert);
    scan_close(copier.scan);
    buffer_free(&copier.texts);
    arena_free(&copier.arena);
    return ok;
}
