/* Turns a plan's terms, with their values, into the filters of a scan. */
#include <stdlib.h>

#include "sqlite-ext/table/plan.h"

static const Column rowid_column = {.type = {.kind = TYPE_INTEGER}};

static bool is_numeric(const CobolTable *table, const Column *column) {
    return column->type.kind == TYPE_INTEGER ||
           (column->type.kind == TYPE_DECIMAL && !table->dataset->settings.decimals_as_text);
}

/* False where SQLite might convert one side before it compares them. */
static bool find_ordinals(const CobolTable *table, const Column *column, sqlite3_value *value,
                          int64_t *least, int64_t *most) {
    int type = sqlite3_value_type(value);
    if (type == SQLITE_TEXT) {
        const char *text = (const char *)sqlite3_value_text(value);
        return text &&
               ordinals_of_text(column, text, (size_t)sqlite3_value_bytes(value), least, most);
    }
    if ((type != SQLITE_INTEGER && type != SQLITE_FLOAT) || !is_numeric(table, column))
        return false;
    if (type == SQLITE_INTEGER && column->type.kind == TYPE_INTEGER)
        *least = *most = sqlite3_value_int64(value);
    else
        ordinals_of_number(column, sqlite3_value_double(value), least, most);
    return true;
}

static void narrow(Filter *filter, int64_t least, int64_t most) {
    filter->least = least > filter->least ? least : filter->least;
    filter->most = most < filter->most ? most : filter->most;
}

static int compare_ordinals(const void *a, const void *b) {
    int64_t first = *(const int64_t *)a;
    int64_t second = *(const int64_t *)b;
    return (first > second) - (first < second);
}

static bool keep_members(Filter *filter, const Buffer *members, Arena *arena, Error *error) {
    int64_t *sorted = arena_copy(arena, members->bytes, members->length, error);
    if (!sorted)
        return false;
    filter->members = sorted;
    filter->member_count = members->length / sizeof *sorted;
    qsort(sorted, filter->member_count, sizeof *sorted, compare_ordinals);
    return true;
}

static bool narrow_to_list(Filter *filter, const CobolTable *table, sqlite3_value *list,
                           Arena *arena, Error *error) {
    Buffer members = {0};
    int64_t lowest = INT64_MAX;
    int64_t highest = INT64_MIN;
    bool is_exact = true;
    sqlite3_value *value;
    int code = sqlite3_vtab_in_first(list, &value);
    for (; code == SQLITE_OK; code = sqlite3_vtab_in_next(list, &value)) {
        int64_t least;
        int64_t most;
        if (sqlite3_value_type(value) == SQLITE_NULL)
            continue;
        /* SQLite does not tell of a collation that comes from the subquery of an IN. */
        if (sqlite3_value_type(value) == SQLITE_TEXT ||
            !find_ordinals(table, filter->column, value, &least, &most))
            break;
        lowest = least < lowest ? least : lowest;
        highest = most > highest ? most : highest;
        is_exact &= least >= most;
        buffer_add(&members, &least, sizeof least);
    }
    bool done = have_memory(code != SQLITE_NOMEM, error) && buffer_ok(&members, error);
    if (done && code == SQLITE_DONE) {
        narrow(filter, lowest, highest);
        if (is_exact && members.length > 0)
            done = keep_members(filter, &members, arena, error);
    }
    buffer_free(&members);
    return done;
}

static bool apply_term(Filter *filter, const CobolTable *table, TermKind kind, sqlite3_value *value,
                       Arena *arena, Error *error) {
    filter->keeps_null &= kind == TERM_NULL;
    if (kind == TERM_IN)
        return narrow_to_list(filter, table, value, arena, error);
    if (kind == TERM_NOT_NULL)
        return true;
    int64_t least;
    int64_t most;
    if (kind == TERM_NULL || sqlite3_value_type(value) == SQLITE_NULL)
        narrow(filter, 1, 0);
    else if ((kind == TERM_EQUAL || filter->column->type.kind != TYPE_TEXT) &&
             find_ordinals(table, filter->column, value, &least, &most))
        narrow(filter, kind == TERM_UP_TO ? INT64_MIN : least,
               kind == TERM_FROM ? INT64_MAX : most);
    return true;
}

static Filter open_filter(const Column *column) {
    return (Filter){.column = column, .least = INT64_MIN, .most = INT64_MAX, .keeps_null = true};
}

/* The column's filter, which is added if need be. NULL if it can have none. */
static Filter *filter_for(const Column *column, Filter *filters, size_t *count) {
    for (size_t i = 0; i < *count; i++)
        if (filters[i].column == column)
            return &filters[i];
    if (*count == MAX_FILTERS || !filter_suits(column))
        return NULL;
    filters[*count] = open_filter(column);
    return &filters[(*count)++];
}

bool plan_start_scan(const Plan *plan, const CobolTable *table, sqlite3_value **arguments,
                     Scan *scan, Arena *arena, Error *error) {
    Filter filters[MAX_FILTERS];
    size_t count = 0;
    Filter rowids = open_filter(&rowid_column);
    /* A row that one filter drops could hold another column's error. */
    size_t term_count = table->dataset->settings.invalid_is_error ? 0 : plan->term_count;
    for (size_t i = 0; i < term_count; i++) {
        Term term = plan->terms[i];
        Filter *filter =
            term.column == ROWID_COLUMN
                ? &rowids
                : filter_for(table_column(table->table, (size_t)term.column), filters, &count);
        if (filter && !apply_term(filter, table, term.kind, arguments[i], arena, error))
            return false;
    }
    scan_rewind(scan);
    scan_set_filters(scan, filters, count);
    if (!rowids.keeps_null)
        scan_set_rowids(scan, rowids.least, rowids.most);
    return true;
}
