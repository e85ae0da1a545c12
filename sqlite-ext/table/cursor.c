/* Reads a table's rows by a plan: from a filtered scan, or from a join index once that pays. */
#include <stdlib.h>
#include <string.h>

#include "sqlite-ext/sql/sql_value.h"
#include "sqlite-ext/sql/stored.h"
#include "sqlite-ext/state/lease.h"
#include "sqlite-ext/table/date_operand.h"
#include "sqlite-ext/table/join_index.h"
#include "src/core/scan/unreadable.h"

/* Keeps a function out of the one that gives every value, which it would slow. */
#define RARE __attribute__((noinline))

/* An index costs several scans, so it is built only for a plan that has been run this often. */
enum { SCANS_BEFORE_INDEX = 2 };

/* A plan that a cursor has run. It has several if SQLite takes each side of an OR in turn, but
 * sides of the same shape share one, and so an index. */
typedef struct CachedPlan {
    struct CachedPlan *next;
    Plan plan;
    int scans;
    bool has_scanned_all;
    JoinIndex *index;
    char text[]; /* of the plan */
} CachedPlan;

/* The values of one row that have been counted for a warning. SQLite asks for a value anew for each
 * mention of its column. */
typedef struct {
    int64_t rowid;                        /* 0 for no row */
    uint8_t columns[MAX_COLUMNS / 8 + 1]; /* a bit for each */
} Counted;

typedef struct TableCursor {
    sqlite3_vtab_cursor base;
    Lease lease;
    /* Until the cursor has started, these and the plans are NULL, or were handed on to it. */
    Visit *visit;
    Scan *scan;
    Row *row;         /* the scan's, */
    List columns;     /* and its table's, at hand for each value */
    Preview *preview; /* the scan's or the index's, as the rows come */
    bool decimals_as_text;
    Arena filters;
    CachedPlan *plans;
    CachedPlan *latest;      /* of them, that this cursor has run, */
    const char *latest_text; /* and SQLite's own text of it */
    JoinIndex *index;        /* a cached's, if the rows now come from it and not from the scan */
    bool counts_wide_text, has_levels, has_started, at_end;
    Counted counted;
} TableCursor;

int table_cursor_open(sqlite3_vtab *base, sqlite3_vtab_cursor **opened) {
    CobolTable *table = (CobolTable *)base;
    TableCursor *cursor = calloc(1, sizeof *cursor);
    if (!cursor)
        return SQLITE_NOMEM;
    cursor->base.pVtab = base;
    Error error;
    if (!lease_take(&cursor->lease, table->session, &error) ||
        !table_follow_settings(table, &error)) {
        table_cursor_close(&cursor->base);
        return table_fail(base, &error);
    }
    table->unstarted = cursor;
    *opened = &cursor->base;
    return SQLITE_OK;
}

static void drop_plans(TableCursor *cursor) {
    while (cursor->plans) {
        CachedPlan *cached = cursor->plans;
        cursor->plans = cached->next;
        join_index_free(cached->index);
        free(cached);
    }
}

/* Each time that a subquery or a side of an OR runs, SQLite opens a new cursor and only then closes
 * the old one. So the visit, its scan and its plans are handed on for as long as the statement
 * runs, and end with its last cursor. */
static void hand_on(TableCursor *cursor, CobolTable *table) {
    TableCursor *heir = table->unstarted;
    table->unstarted = NULL;
    if (heir && heir != cursor) {
        if (cursor->scan)
            scan_rewind(cursor->scan); /* its filters end with this cursor */
        heir->visit = cursor->visit;
        heir->scan = cursor->scan;
        heir->plans = cursor->plans;
        cursor->visit = NULL;
        cursor->scan = NULL;
        cursor->plans = NULL;
    }
}

int table_cursor_close(sqlite3_vtab_cursor *base) {
    TableCursor *cursor = (TableCursor *)base;
    CobolTable *table = (CobolTable *)base->pVtab;
    if (table->session->last_scanned == cursor)
        table->session->last_scanned = NULL;
    hand_on(cursor, table);
    drop_plans(cursor);
    scan_close(cursor->scan);
    visit_release(cursor->visit);
    arena_free(&cursor->filters);
    lease_release(&cursor->lease);
    free(cursor);
    return SQLITE_OK;
}

int table_cursor_next(sqlite3_vtab_cursor *base) {
    TableCursor *cursor = (TableCursor *)base;
    Error error;
    Step step =
        cursor->index ? join_index_next(cursor->index, &error) : scan_next(cursor->scan, &error);
    cursor->at_end = step != STEP_ROW;
    if (cursor->index) {
        cursor->preview = join_index_preview(cursor->index);
    } else {
        cursor->lease.session->last_scanned = cursor->at_end ? NULL : cursor;
        cursor->latest->has_scanned_all |= step == STEP_END;
    }
    if (cursor->has_levels)
        tally_bad_counts(&cursor->visit->tally, cursor->index ? join_index_bad_counts(cursor->index)
                                                              : scan_bad_counts(cursor->scan));
    return step == STEP_FAILED ? table_fail(base->pVtab, &error) : SQLITE_OK;
}

static CachedPlan *find_plan(TableCursor *cursor, const char *text, sqlite3_value **arguments,
                             Error *error) {
    for (CachedPlan *cached = cursor->plans; cached; cached = cached->next)
        if (strcmp(cached->text, text) == 0)
            return cached;
    size_t size = strlen(text) + 1;
    CachedPlan *cached = calloc(1, sizeof *cached + size);
    if (!have_memory(cached != NULL, error))
        return NULL;
    memcpy(cached->text, text, size);
    const CobolTable *table = (const CobolTable *)cursor->base.pVtab;
    plan_parse(&cached->plan, cursor->visit->edition, text);
    if (cursor->plans && cursor->plans->plan.columns_used != cached->plan.columns_used)
        drop_plans(cursor); /* they were handed on by an unrelated cursor */
    cached->next = cursor->plans;
    cursor->plans = cached;
    return check_date_arguments(table, &cached->plan, arguments, error) ? cached : NULL;
}

/* A join that has read the whole table for its first row, and has a second, mostly has many. */
static bool wants_index(CachedPlan *cached, bool is_in_join) {
    return cached->plan.may_use_index && !cached->index &&
           (cached->scans++ >= SCANS_BEFORE_INDEX || (is_in_join && cached->has_scanned_all));
}

static bool start_plan(TableCursor *cursor, CachedPlan *cached, sqlite3_value **arguments,
                       Error *error) {
    const Edition *edition = cursor->visit->edition;
    const TableCursor *outer = cursor->lease.session->last_scanned;
    if (wants_index(cached, outer && outer != cursor)) {
        cached->index = join_index_build(&cached->plan, edition, arguments, error);
        if (!cached->index)
            return false;
    }
    if (cached->index && join_index_find(cached->index, arguments, outer ? outer->preview : NULL)) {
        cursor->index = cached->index;
        return true;
    }
    if (!(cursor->preview = scan_preview(cursor->scan, error)))
        return false;
    /* See sql_give_text(). Text that is only compared is quicker without its NUL. */
    cursor->preview->wants_ended_text =
        cursor->lease.session->log || ((const CobolTable *)cursor->base.pVtab)->feeds_functions;
    scan_rewind(cursor->scan);
    arena_free(&cursor->filters);
    return plan_start_scan(&cached->plan, edition, arguments, cursor->scan, &cursor->filters,
                           error);
}

/* A visit that was handed on spares a look at the files, unless a log knows better. */
static bool join_visit(TableCursor *cursor, Error *error) {
    CobolTable *table = (CobolTable *)cursor->base.pVtab;
    const Session *session = table->session;
    if (cursor->visit && !session->log)
        return true;
    Visit *visit = table_visit(table, cursor->lease.generation != session->generation, error);
    if (visit != cursor->visit) {
        drop_plans(cursor);
        scan_close(cursor->scan);
        cursor->scan = NULL;
    }
    visit_release(cursor->visit);
    cursor->visit = visit;
    return visit != NULL;
}

static bool start_reading(TableCursor *cursor, Error *error) {
    if (!join_visit(cursor, error))
        return false;
    const Edition *edition = cursor->visit->edition;
    const QueryLog *log = cursor->lease.session->log;
    if (!cursor->scan)
        cursor->scan = scan_open(edition->dataset, edition->table, error);
    if (!cursor->scan)
        return false;
    cursor->row = scan_row(cursor->scan);
    cursor->columns = edition->table->columns;
    cursor->decimals_as_text = edition->dataset->settings.decimals_as_text;
    cursor->counts_wide_text = !cursor->decimals_as_text && !(log && log->reads_wide_text);
    cursor->has_levels = edition->table->levels.count > 0;
    cursor->has_started = true;
    return true;
}

static bool choose_plan(TableCursor *cursor, const char *text, sqlite3_value **arguments,
                        Error *error) {
    if (cursor->latest && text == cursor->latest_text)
        return true;
    cursor->preview = NULL; /* its index may be dropped */
    cursor->latest_text = text;
    cursor->latest = cursor->has_started || start_reading(cursor, error)
                         ? find_plan(cursor, text, arguments, error)
                         : NULL;
    return cursor->latest != NULL;
}

int table_cursor_start(sqlite3_vtab_cursor *base, int plan_number, const char *plan_text, int count,
                       sqlite3_value **arguments) {
    (void)plan_number;
    (void)count;
    TableCursor *cursor = (TableCursor *)base;
    ((CobolTable *)base->pVtab)->unstarted = NULL;
    cursor->index = NULL;
    cursor->counted.rowid = 0;
    Error error;
    if (!choose_plan(cursor, plan_text, arguments, &error) ||
        !start_plan(cursor, cursor->latest, arguments, &error))
        return table_fail(base->pVtab, &error);
    return table_cursor_next(base);
}

int table_cursor_at_end(sqlite3_vtab_cursor *base) {
    return ((TableCursor *)base)->at_end;
}

static int64_t current_rowid(const TableCursor *cursor) {
    return cursor->index ? join_index_rowid(cursor->index) : scan_rowid(cursor->scan);
}

/* The rowid tells that the cursor has moved, so that rows with nothing to count pay nothing. */
RARE static bool is_uncounted(TableCursor *cursor, size_t index) {
    Counted *counted = &cursor->counted;
    int64_t rowid = current_rowid(cursor);
    if (counted->rowid != rowid)
        *counted = (Counted){.rowid = rowid};
    uint8_t bit = (uint8_t)(1U << index % 8);
    bool is_new = !(counted->columns[index / 8] & bit);
    counted->columns[index / 8] |= bit;
    return is_new;
}

RARE static int give_unreadable(TableCursor *cursor, int number, const Problem *problem) {
    Visit *visit = cursor->visit;
    const Column *column = numbered_column(visit->edition->table, number);
    Error error;
    if (!unreadable_value_allowed(visit->edition->dataset, column, problem, &error))
        return table_fail(cursor->base.pVtab, &error);
    if (is_uncounted(cursor, (size_t)number))
        sighting_add(&visit->tally.unreadable, column, problem->record);
    return SQLITE_OK;
}

static inline __attribute__((always_inline)) void give_value(TableCursor *cursor,
                                                             sqlite3_context *context, int number,
                                                             const Column *column,
                                                             const Value *value) {
    StoredRoom room;
    Stored stored = stored_of(value, &column->type, cursor->decimals_as_text, room);
    stored_give(context, &stored);
    if (!stored.is_decimal)
        return;
    sql_mark_places(context, column->type);
    if (stored.storage_class == SQLITE_TEXT && cursor->counts_wide_text)
        cursor->visit->tally.wide_text += is_uncounted(cursor, (size_t)number);
}

/* Any column, of a row from the scan or from the index. Apart, so that the usual case stays short.
 */
__attribute__((noinline)) static int give_column(TableCursor *cursor, sqlite3_context *context,
                                                 int number) {
    const Table *table = cursor->visit->edition->table;
    number = unaliased(table, number);
    const Column *column = numbered_column(table, number);
    Value value;
    Problem problem;
    if (cursor->index) {
        join_index_value(cursor->index, number, &value);
        if (value.kind == VALUE_NULL && join_index_problem(cursor->index, number, &problem))
            return give_unreadable(cursor, number, &problem);
    } else {
        scan_value(cursor->scan, column, &value);
        if (value.kind == VALUE_INVALID) {
            problem = scan_problem(cursor->scan, column, value.reason);
            return give_unreadable(cursor, number, &problem);
        }
    }
    give_value(cursor, context, number, column, &value);
    return SQLITE_OK;
}

/* One of the table's own columns. */
__attribute__((noinline)) static int give_field(TableCursor *cursor, sqlite3_context *context,
                                                int index) {
    const Column *column = cursor->columns.items[index];
    Value value;
    if (!preview_value(cursor->preview, (size_t)index, &value) &&
        (cursor->index || !row_fixed_value(cursor->row, column, &value) ||
         value.kind == VALUE_INVALID))
        return give_column(cursor, context, index);
    give_value(cursor, context, index, column, &value);
    return SQLITE_OK;
}

__attribute__((noinline)) static int give_decimal(TableCursor *cursor, sqlite3_context *context,
                                                  int index, int64_t units) {
    const Column *column = cursor->columns.items[index];
    Value value = scaled_value(units, column->type.scale);
    give_value(cursor, context, index, column, &value);
    return SQLITE_OK;
}

/* The commonest values of a long scan or a join are given here, where they need no frame. */
int table_cursor_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int index) {
    TableCursor *cursor = (TableCursor *)base;
    if ((size_t)index >= cursor->columns.count)
        return give_column(cursor, context, index);
    const PreviewColumn *column = &cursor->preview->columns[index];
    size_t row = cursor->preview->row;
    if (column->kind == PREVIEW_OTHER || preview_is_null(column, row))
        return give_field(cursor, context, index);
    if (column->kind == PREVIEW_DECIMALS)
        return give_decimal(cursor, context, index, column->units[row]);
    if (column->kind == PREVIEW_INTEGERS) {
        sqlite3_result_int64(context, column->units[row]);
        return SQLITE_OK;
    }
    const uint32_t *offsets = column->offsets + row;
    if (column->kind == PREVIEW_TEXTS)
        sqlite3_result_text(context, column->text + offsets[0], (int)(offsets[1] - offsets[0]),
                            SQLITE_TRANSIENT);
    else
        sqlite3_result_text(context, column->text + offsets[0] + row, -1, SQLITE_TRANSIENT);
    return SQLITE_OK;
}

int table_cursor_rowid(sqlite3_vtab_cursor *base, sqlite3_int64 *rowid) {
    *rowid = current_rowid((const TableCursor *)base);
    return SQLITE_OK;
}
