#include <stdlib.h>

#include "sqlite-ext/hold.h"
#include "sqlite-ext/session_state.h"
#include "sqlite-ext/sql_value.h"
#include "sqlite-ext/table_plan.h"

typedef struct {
    sqlite3_vtab_cursor base;
    Hold hold; /* while any cursor has one, its table keeps its dataset */
    Scan *scan;
    Arena filters;
    bool at_end;
} TableCursor;

int table_cursor_open(sqlite3_vtab *base, sqlite3_vtab_cursor **opened) {
    CobolTable *table = (CobolTable *)base;
    TableCursor *cursor = calloc(1, sizeof *cursor);
    if (!cursor)
        return SQLITE_NOMEM;
    Error error;
    if (hold_take(&cursor->hold, table->session, &error) && table_refresh(table, &error))
        cursor->scan = scan_open(table->dataset, table->table, &error);
    if (!cursor->scan) {
        table_cursor_close(&cursor->base);
        return table_fail(base, &error);
    }
    *opened = &cursor->base;
    return SQLITE_OK;
}

int table_cursor_close(sqlite3_vtab_cursor *base) {
    TableCursor *cursor = (TableCursor *)base;
    scan_close(cursor->scan);
    arena_free(&cursor->filters);
    hold_release(&cursor->hold);
    free(cursor);
    return SQLITE_OK;
}

int table_cursor_next(sqlite3_vtab_cursor *base) {
    TableCursor *cursor = (TableCursor *)base;
    Error error;
    Step step = scan_next(cursor->scan, &error);
    cursor->at_end = step != STEP_ROW;
    return step == STEP_FAILED ? table_fail(base->pVtab, &error) : SQLITE_OK;
}

int table_cursor_start(sqlite3_vtab_cursor *base, int plan_number, const char *plan_text, int count,
                       sqlite3_value **arguments) {
    (void)plan_number, (void)count;
    TableCursor *cursor = (TableCursor *)base;
    const CobolTable *table = (const CobolTable *)base->pVtab;
    Plan plan;
    plan_parse(&plan, table, plan_text);
    arena_free(&cursor->filters);
    Error error;
    if (!plan_start_scan(&plan, table, arguments, cursor->scan, &cursor->filters, &error))
        return table_fail(base->pVtab, &error);
    return table_cursor_next(base);
}

int table_cursor_at_end(sqlite3_vtab_cursor *base) {
    return ((TableCursor *)base)->at_end;
}

static void give_extra_column(const Scan *scan, sqlite3_context *context, size_t extra) {
    if (extra == FILE_COLUMN) {
        sqlite3_result_text(context, scan_file(scan), -1, SQLITE_TRANSIENT);
        return;
    }
    size_t length;
    const uint8_t *bytes = scan_record(scan, &length);
    sqlite3_result_blob64(context, bytes, length, SQLITE_TRANSIENT);
}

static int give_unreadable(TableCursor *cursor, const Column *column, const Value *value) {
    CobolTable *table = (CobolTable *)cursor->base.pVtab;
    if (!table->dataset->settings.invalid_is_error) {
        table->session->unreadable_count++;
        return SQLITE_OK;
    }
    Error error;
    scan_report(cursor->scan, column, value, &error);
    return table_fail(&table->base, &error);
}

int table_cursor_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int index) {
    TableCursor *cursor = (TableCursor *)base;
    const CobolTable *table = (const CobolTable *)base->pVtab;
    size_t own_columns = table->table->columns.count;
    if ((size_t)index >= own_columns) {
        give_extra_column(cursor->scan, context, (size_t)index - own_columns);
        return SQLITE_OK;
    }
    const Column *column = table_column(table->table, (size_t)index);
    Value value;
    scan_value(cursor->scan, column, &value);
    if (value.kind == VALUE_INVALID)
        return give_unreadable(cursor, column, &value);
    bool as_text = table->dataset->settings.decimals_as_text;
    sql_result(context, &value, column->type, as_text);
    if (column->type.kind == TYPE_DECIMAL) {
        sql_mark_places(context, column->type);
        table->session->wide_text_count += sql_is_wide_text(&value, column->type, as_text);
    }
    return SQLITE_OK;
}

int table_cursor_rowid(sqlite3_vtab_cursor *base, sqlite3_int64 *rowid) {
    *rowid = scan_rowid(((TableCursor *)base)->scan);
    return SQLITE_OK;
}
