/* A scan answers a query that lists columns of one live table, perhaps through subqueries and views
 * that do no more. Its WHERE must be an AND of tests that each hold one column against constants.
 */
#include "src/query/plan/scan_plan.h"

#include <string.h>

#include "src/core/scan/filter.h"
#include "src/core/scan/unreadable.h"
#include "src/query/plan/writer.h"

typedef struct {
    ScanPlan plan;
    List operands; /* of Node */
    Arena *arena;
    Error *error;
    bool failed;
} ScanPlanner;

/* Each of these is false if the scan cannot do it, or if the planner has failed. */

static bool keep(ScanPlanner *p, List *list, const void *item) {
    p->failed = !item || !list_add(list, p->arena, item, p->error);
    return !p->failed;
}

/* The live table's column that a node shows unchanged; NULL if it is anything else. */
static const Column *shown_column(const Node *node) {
    return node->kind == NODE_COLUMN && node->column.stored ? node->column.stored->live : NULL;
}

/* Making an exact number ready for a wider one changes no comparison. */
static const Column *tested_column(const Node *node) {
    if (node->kind == NODE_COMPARAND && is_exact(node->type) && is_exact(node->operands[0]->type))
        node = node->operands[0];
    const Column *column = shown_column(node);
    return column && filter_suits(column) ? column : NULL;
}

/* Whether it is the same for every row, and brings no collation to a comparison. */
static bool is_constant(const Node *node) {
    switch (node->kind) {
    case NODE_COLUMN:
    case NODE_COLLATE:
    case NODE_SUBQUERY:
    case NODE_EXISTS:
    case NODE_QUANTIFIED:
        return false;
    default:
        break;
    }
    if ((node->kind == NODE_CALL &&
         (node->call->is_random || node->call->filter || node->call->window)) ||
        (node->kind == NODE_CASE && node->subject && !is_constant(node->subject)))
        return false;
    for (size_t i = 0; i < node->count; i++)
        if (!is_constant(node->operands[i]))
            return false;
    return true;
}

static bool add_operands(ScanPlanner *p, const Node *const *nodes, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (!is_constant(nodes[i]) || !keep(p, &p->operands, nodes[i]))
            return false;
    return true;
}

/* A filter that has no column is one that cannot be had. */
static bool add_filter(ScanPlanner *p, PlannedFilter filter, const Node *const *operands,
                       size_t count) {
    return filter.column && p->plan.filters.count < MAX_FILTERS &&
           add_operands(p, operands, count) &&
           keep(p, &p->plan.filters, arena_copy(p->arena, &filter, sizeof filter, p->error));
}

static bool add_null_test(ScanPlanner *p, const Node *test, bool is_negated) {
    bool wants_null = (strcmp(test->text, "IS") == 0) != is_negated;
    PlannedFilter filter = {tested_column(test->operands[0]), .has_members = wants_null,
                            .keeps_null = wants_null};
    return test->operands[1]->kind == NODE_NULL && add_filter(p, filter, NULL, 0);
}

static bool add_comparison(ScanPlanner *p, const Node *test, bool is_negated) {
    const char *sign = test->text;
    if (sign[0] == 'I')
        return add_null_test(p, test, is_negated);
    bool is_reversed = !tested_column(test->operands[0]);
    PlannedFilter filter = {tested_column(test->operands[is_reversed]), .is_negated = is_negated};
    if (strcmp(sign, "=") == 0 || strcmp(sign, "<>") == 0) {
        filter.has_members = true;
        filter.member_count = 1;
        filter.is_negated ^= sign[0] == '<';
    } else {
        BoundKind *bound = (sign[0] == '>') != is_reversed ? &filter.lower : &filter.upper;
        *bound = sign[1] == '=' ? BOUND_INCLUSIVE : BOUND_STRICT;
    }
    return add_filter(p, filter, &test->operands[!is_reversed], 1);
}

static bool add_test(ScanPlanner *p, const Node *test, bool is_negated) {
    PlannedFilter filter = {.is_negated = is_negated};
    switch (test->kind) {
    case NODE_NOT:
        return add_test(p, test->operands[0], !is_negated);
    case NODE_LOGIC: /* NOT (a OR b) is an AND too */
        for (size_t i = 0; i < test->count; i++)
            if (strcmp(test->text, is_negated ? "OR" : "AND") != 0 ||
                !add_test(p, test->operands[i], is_negated))
                return false;
        return true;
    case NODE_COMPARE:
        return add_comparison(p, test, is_negated);
    case NODE_BETWEEN:
        filter.lower = filter.upper = BOUND_INCLUSIVE;
        break;
    case NODE_IN_LIST:
        filter.has_members = true;
        filter.member_count = test->count - 1;
        break;
    default:
        return false;
    }
    filter.column = tested_column(test->operands[0]);
    return test->count > 1 && add_filter(p, filter, test->operands + 1, test->count - 1);
}

static bool lists_columns(const BoundQuery *query) {
    const BoundSelect *select = &query->arms[0];
    if (query->with.count || query->arm_count != 1 || query->order.count || !select->from ||
        select->is_distinct || select->group.count || select->sets || select->having)
        return false;
    for (size_t i = 0; i < select->columns.count; i++)
        if (!shown_column(named_column(&select->columns, i)->value))
            return false;
    return true;
}

/* SQLite tests an inner query's WHERE before the outer's, and so does the scan. */
static bool add_rows(ScanPlanner *p, const BoundQuery *query) {
    if (!lists_columns(query))
        return false;
    const BoundSelect *select = &query->arms[0];
    const BoundQuery *inner = select->from->query;
    if (select->from->table)
        p->plan.table = select->from->table->live;
    else if (!inner || inner->limit || inner->offset || !add_rows(p, inner))
        return false;
    return p->plan.table && (!select->where || add_test(p, select->where, false));
}

static bool is_equality(const PlannedFilter *filter) {
    return filter->member_count == 1 && !filter->is_negated;
}

/* SQLite carries `a = 7` into the other tests of `a`, and so may read `a` later than it is first
 * named. That matters only where an unreadable value ends the query. */
static bool keeps_order_of_reading(const ScanPlan *plan) {
    for (size_t i = 0; i < plan->filters.count; i++)
        for (size_t earlier = 0; earlier < i; earlier++) {
            const PlannedFilter *filter = plan->filters.items[i];
            const PlannedFilter *other = plan->filters.items[earlier];
            if (filter->column == other->column && is_equality(filter))
                return !unreadable_is_error(plan->table->dataset);
        }
    return true;
}

static bool add_query(ScanPlanner *p, const BoundQuery *query) {
    p->plan.has_limit = query->limit != NULL;
    p->plan.has_offset = query->offset != NULL;
    bool ok = add_rows(p, query) && keeps_order_of_reading(&p->plan) &&
              add_operands(p, &query->limit, p->plan.has_limit) &&
              add_operands(p, &query->offset, p->plan.has_offset);
    for (size_t i = 0; ok && i < result_columns(query)->count; i++)
        ok = keep(p, &p->plan.columns, shown_column(named_column(result_columns(query), i)->value));
    return ok;
}

static bool write_operands(ScanPlanner *p) {
    Writer w = {0};
    for (size_t i = 0; i < p->operands.count; i++)
        emit(&w, "%s(%e)", i ? ", " : "VALUES ", p->operands.items[i]);
    return p->operands.count == 0 || (p->plan.operands_sql = writer_sql(&w, p->arena, p->error));
}

bool plan_scan(const BoundQuery *query, Arena *arena, const ScanPlan **scan, Error *error) {
    ScanPlanner planner = {.arena = arena, .error = error};
    *scan = NULL;
    if (!add_query(&planner, query))
        return !planner.failed;
    return write_operands(&planner) &&
           (*scan = arena_copy(arena, &planner.plan, sizeof planner.plan, error));
}
