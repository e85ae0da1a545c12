/* A scan answers a query that lists or totals columns of one live table, perhaps through subqueries
 * and views that only list them. Its WHERE must be an AND of tests that each hold one column
 * against constants, or compare two formulas. */
#include "src/query/plan/scan_plan.h"

#include <string.h>

#include "src/core/scan/filter.h"
#include "src/core/scan/unreadable.h"
#include "src/query/plan/writer.h"

typedef struct {
    ScanPlan plan;
    List operands; /* of Node */
    Planning planning;
    bool is_for_totals;
} ScanPlanner;

/* Each of these is false if the scan cannot do it, or if the planner has failed. */

static const Column *tested_column(const Node *node) {
    const Column *column = shown_column(compared_value(node));
    return column && filter_suits(column) ? column : NULL;
}

static bool are_constant(const Node *const *nodes, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (!is_constant(nodes[i]))
            return false;
    return true;
}

static bool add_operands(ScanPlanner *p, const Node *const *nodes, size_t count) {
    bool ok = are_constant(nodes, count);
    for (size_t i = 0; ok && i < count; i++)
        ok = planning_keep(&p->planning, &p->operands, nodes[i]);
    return ok;
}

/* Filters are applied before the tests, and so spare an earlier test some unreadable values. That
 * will not do where one would end the query, or for totals, which warn just as SQLite would. */
static bool may_follow_tests(const ScanPlanner *p) {
    return !p->is_for_totals && !unreadable_is_error(p->plan.table->dataset);
}

/* A filter that has no column is one that cannot be had. */
static bool add_filter(ScanPlanner *p, PlannedFilter filter, const Node *const *operands,
                       size_t count) {
    return filter.column && p->plan.filters.count < MAX_FILTERS &&
           (p->plan.tests.count == 0 || may_follow_tests(p)) && add_operands(p, operands, count) &&
           planning_keep_copy(&p->planning, &p->plan.filters, &filter, sizeof filter);
}

static bool add_formula_test(ScanPlanner *p, const Node *left, const char *sign, const Node *right,
                             bool is_negated) {
    PlannedTest test = {.outcomes = (strchr(sign, '<') ? OUTCOME_LESS : 0U) |
                                    (strchr(sign, '=') ? OUTCOME_EQUAL : 0U) |
                                    (strchr(sign, '>') ? OUTCOME_GREATER : 0U)};
    test.outcomes ^= is_negated ? OUTCOME_LESS | OUTCOME_EQUAL | OUTCOME_GREATER : 0U;
    if ((is_constant(left) && is_constant(right)) ||
        !plan_aligned(&p->planning, &p->plan.tested, compared_value(left), compared_value(right),
                      test.sides))
        return false;
    test.columns_read = p->plan.tested.columns.count;
    return planning_keep_copy(&p->planning, &p->plan.tests, &test, sizeof test);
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
    if (!filter.column || !is_constant(test->operands[!is_reversed]))
        return add_formula_test(p, test->operands[0], sign, test->operands[1], is_negated);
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
        if (!tested_column(test->operands[0]) || !are_constant(test->operands + 1, 2))
            return !is_negated &&
                   add_formula_test(p, test->operands[0], ">=", test->operands[1], false) &&
                   add_formula_test(p, test->operands[0], "<=", test->operands[2], false);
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
static bool add_rows(ScanPlanner *p, const BoundSelect *select) {
    const BoundQuery *inner = select->from->query;
    if (select->from->table)
        p->plan.table = select->from->table->live;
    else if (!inner || inner->limit || inner->offset || !lists_columns(inner) ||
             !add_rows(p, inner->arms))
        return false;
    return p->plan.table && (!select->where || add_test(p, select->where, false));
}

static bool is_equality(const PlannedFilter *filter) {
    return filter->member_count == 1 && !filter->is_negated;
}

/* SQLite carries `a = 7` into the other tests of `a`, and so may read `a` later than it is first
 * named. That matters only where an unreadable value ends the query, and to the warnings of totals.
 */
static bool keeps_order_of_reading(const ScanPlan *plan) {
    for (size_t i = 0; i < plan->filters.count; i++)
        for (size_t earlier = 0; earlier < i; earlier++) {
            const PlannedFilter *filter = plan->filters.items[i];
            const PlannedFilter *other = plan->filters.items[earlier];
            if (filter->column == other->column &&
                (is_equality(filter) || (plan->totals && is_equality(other))))
                return !plan->totals && !unreadable_is_error(plan->table->dataset);
        }
    return true;
}

static bool add_listing(ScanPlanner *p, const BoundQuery *query) {
    p->plan.has_limit = query->limit != NULL;
    p->plan.has_offset = query->offset != NULL;
    bool ok = add_rows(p, query->arms) && add_operands(p, &query->limit, p->plan.has_limit) &&
              add_operands(p, &query->offset, p->plan.has_offset);
    for (size_t i = 0; ok && i < result_columns(query)->count; i++)
        ok = planning_keep(&p->planning, &p->plan.columns,
                           shown_column(named_column(result_columns(query), i)->value));
    return ok;
}

/* A column that is neither grouped nor aggregated has the value of a row that SQLite chooses. */
static bool add_totals(ScanPlanner *p, const BoundStatement *bound) {
    const BoundSelect *select = grouped_select(bound->query);
    p->is_for_totals = true;
    if (!select || bound->tolerated || !add_rows(p, select))
        return false;
    p->plan.totals = plan_totals(&p->planning, bound->query, select, (int)bound->marker_count + 1);
    if (p->plan.totals)
        p->plan.columns = p->plan.totals->sheet.columns;
    return p->plan.totals != NULL;
}

static bool add_statement(ScanPlanner *p, const BoundStatement *bound) {
    if (!(lists_columns(bound->query) ? add_listing(p, bound->query) : add_totals(p, bound)))
        return false;
    p->plan.constants = p->planning.constants;
    return keeps_order_of_reading(&p->plan) &&
           add_operands(p, (const Node *const *)p->plan.constants.items, p->plan.constants.count);
}

static bool write_operands(ScanPlanner *p, Arena *arena, Error *error) {
    Writer w = {0};
    for (size_t i = 0; i < p->operands.count; i++)
        emit(&w, "%s(%e)", i ? ", " : "VALUES ", p->operands.items[i]);
    return p->operands.count == 0 || (p->plan.operands_sql = writer_sql(&w, arena, error));
}

bool plan_scan(const BoundStatement *bound, Arena *arena, const ScanPlan **scan, Error *error) {
    ScanPlanner planner = {.planning = {.arena = arena, .error = error}};
    *scan = NULL;
    if (!add_statement(&planner, bound) || planner.planning.failed)
        return !planner.planning.failed;
    return write_operands(&planner, arena, error) &&
           (*scan = arena_copy(arena, &planner.plan, sizeof planner.plan, error));
}
