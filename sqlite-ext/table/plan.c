#include "sqlite-ext/table/plan.h"

#include <math.h>
#include <stdlib.h>

#include "sqlite-ext/table/date_operand.h"
#include "src/core/scan/unreadable.h"

/* A kind's symbol shows in EXPLAIN QUERY PLAN. Its share is a guess at the rows that it keeps. */
static const struct {
    char symbol;
    double share;
} term_kinds[] = {
    [TERM_EQUAL] = {'=', 0.1}, [TERM_IN] = {'[', 0.2},   [TERM_FROM] = {'>', 0.4},
    [TERM_UP_TO] = {'<', 0.4}, [TERM_NULL] = {'?', 0.1}, [TERM_NOT_NULL] = {'!', 0.9},
};

static const struct {
    unsigned char operation;
    TermKind kind;
} operations[] = {
    {SQLITE_INDEX_CONSTRAINT_EQ, TERM_EQUAL},
    {SQLITE_INDEX_CONSTRAINT_GT, TERM_FROM},
    {SQLITE_INDEX_CONSTRAINT_GE, TERM_FROM},
    {SQLITE_INDEX_CONSTRAINT_LT, TERM_UP_TO},
    {SQLITE_INDEX_CONSTRAINT_LE, TERM_UP_TO},
    {SQLITE_INDEX_CONSTRAINT_ISNULL, TERM_NULL},
    {SQLITE_INDEX_CONSTRAINT_ISNOTNULL, TERM_NOT_NULL},
};

static bool read_term(const CobolTable *table, sqlite3_index_info *info, int index, Term *term) {
    const struct sqlite3_index_constraint *constraint = &info->aConstraint[index];
    size_t row = 0;
    while (row < COUNT_OF(operations) && operations[row].operation != constraint->op)
        row++;
    if (row == COUNT_OF(operations) || constraint->iColumn >= (int)table->table->columns.count ||
        sqlite3_stricmp(sqlite3_vtab_collation(info, index), "BINARY") != 0)
        return false;
    *term = (Term){constraint->iColumn, operations[row].kind};
    if (sqlite3_vtab_in(info, index, -1))
        term->kind = TERM_IN;
    return true;
}

static bool seeks(const CobolTable *table, Term term) {
    return term.column == ROWID_COLUMN && term.kind == TERM_EQUAL &&
           !unreadable_is_error(table->dataset) && scan_can_seek(table->dataset, table->table);
}

typedef struct {
    double share;     /* of the rows, that the terms keep */
    int varying_keys; /* equalities with something other than a literal */
    bool lacks_key;   /* another order of the join would bring one more */
    bool has_rowid, seeks;
} Estimate;

static void add_term(Estimate *estimate, const CobolTable *table, sqlite3_index_info *info,
                     int index, Term term) {
    sqlite3_value *literal;
    estimate->share *= term_kinds[term.kind].share;
    estimate->seeks |= seeks(table, term);
    if (term.kind != TERM_EQUAL)
        return;
    estimate->has_rowid |= term.column == ROWID_COLUMN;
    estimate->varying_keys += sqlite3_vtab_rhs_value(info, index, &literal) != SQLITE_OK;
}

/* Costs are in rows read. SQLite has no way to be told of a cost that is paid only once, so that of
 * building a join index is left out; it is linear, like any other order of the join.
 *
 * Nor does it tell a parameter from a column of an outer query. Both are costed as keys, so an OR
 * of them is taken side by side: that costs a few filtered scans if it is run once, where one scan
 * for the whole OR would be quadratic in a join. */
static void set_cost(const CobolTable *table, const Estimate *estimate, sqlite3_index_info *info) {
    const double rows_for_key = 10;
    const double filter_cost = 0.6; /* above a half, so that one scan beats two for an OR */
    double all = fmin(scan_estimate(table->dataset, table->table), 1e15) + rows_for_key;
    double rows = estimate->has_rowid ? 1 : fmax(all * estimate->share, 1);
    double cost = all * filter_cost + rows * (1 - filter_cost);
    if (estimate->seeks) {
        cost = 1;
    } else if (estimate->varying_keys > 0 && !estimate->lacks_key) {
        rows = fmin(rows, rows_for_key / estimate->varying_keys);
        cost = 1 + rows;
    }
    info->estimatedRows = (sqlite3_int64)ceil(rows);
    info->estimatedCost = cost;
}

int table_plan(sqlite3_vtab *base, sqlite3_index_info *info) {
    CobolTable *table = (CobolTable *)base;
    table->session->last_planned = base;
    Error error;
    if (!check_date_literals(table, info, &error))
        return table_fail(base, &error);
    sqlite3_str *text = sqlite3_str_new(NULL);
    sqlite3_str_appendf(text, "%llx", info->colUsed);
    Estimate estimate = {.share = 1};
    int count = 0;
    for (int i = 0; i < info->nConstraint && count < MAX_TERMS; i++) {
        Term term;
        if (!read_term(table, info, i, &term))
            continue;
        if (!info->aConstraint[i].usable) {
            estimate.lacks_key |= term.kind == TERM_EQUAL;
            continue;
        }
        info->aConstraintUsage[i].argvIndex = ++count;
        sqlite3_vtab_in(info, i, 1);
        sqlite3_str_appendf(text, " %d%c", term.column, term_kinds[term.kind].symbol);
        add_term(&estimate, table, info, i, term);
    }
    set_cost(table, &estimate, info);
    info->orderByConsumed =
        info->nOrderBy == 1 && info->aOrderBy[0].iColumn < 0 && !info->aOrderBy[0].desc;
    info->idxStr = sqlite3_str_finish(text);
    info->needToFreeIdxStr = true;
    return info->idxStr ? SQLITE_OK : SQLITE_NOMEM;
}

void plan_parse(Plan *plan, const CobolTable *table, const char *text) {
    char *rest;
    *plan = (Plan){.columns_used = strtoull(text, &rest, 16)};
    bool can_seek = false;
    for (; *rest; rest++) {
        Term term = {.column = (int)strtol(rest, &rest, 10)};
        while (term_kinds[term.kind].symbol != *rest)
            term.kind++;
        plan->terms[plan->term_count++] = term;
        plan->may_use_index |= term.kind == TERM_EQUAL;
        can_seek |= seeks(table, term);
    }
    plan->may_use_index &= !can_seek;
}
