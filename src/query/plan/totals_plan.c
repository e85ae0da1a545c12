/* The parts are found by writing the query: the writer offers each node here first. */
#include "src/query/plan/totals_plan.h"

#include <string.h>

#include "src/query/plan/writer.h"
#include "src/query/runtime/runtime.h"

enum { MOST_PARTS = 256 };

typedef struct TotalsPlanner {
    Planning *planning;
    const BoundSelect *select;
    TotalsPlan plan;
    bool is_refused;
} TotalsPlanner;

/* With a limit of 0, SQLite reads nothing. */
static bool wants_rows(const BoundQuery *query) {
    const Node *limit = query->limit;
    while (limit && limit->kind == NODE_CONVERT)
        limit = limit->operands[0];
    return !limit || (limit->kind == NODE_NUMBER && limit->type.kind == TYPE_INTEGER &&
                      strpbrk(limit->text, "123456789"));
}

const BoundSelect *grouped_select(const BoundQuery *query) {
    const BoundSelect *select = query->arms;
    if (query->with.count || query->arm_count != 1 || !select->from || !wants_rows(query))
        return NULL;
    if (select->group.count || select->sets || select->is_one_row)
        return select;
    return select->from->query && !select->where ? grouped_select(select->from->query) : NULL;
}

/* ---- Writing ---- */

static bool is_same(const Part *a, const Part *b) {
    return a->kind == b->kind && same_type(a->type, b->type) && a->formula == b->formula &&
           a->has_column == b->has_column && a->column == b->column;
}

static void write_part(Writer *w, Part part, bool is_decimal_text) {
    TotalsPlanner *t = w->totals;
    List *parts = &t->plan.parts;
    size_t place = 0;
    while (place < parts->count && !is_same(parts->items[place], &part))
        place++;
    if (place == parts->count)
        t->is_refused |=
            place == MOST_PARTS || !planning_keep_copy(t->planning, parts, &part, sizeof part);
    const char *form = is_wide(part.type) ? "sort_key" : (is_decimal_text ? "number" : NULL);
    emit(w, form ? RUNTIME_PREFIX "%s(" : "", form);
    emit(w, RUNTIME_PREFIX "part(?%d, t%d.n, %d, %d)%s", t->plan.parameter, t->select->from->number,
         (int)place, (int)is_decimal_text, form ? ")" : "");
}

static void write_key_part(Writer *w, const Node *node) {
    TotalsPlanner *t = w->totals;
    const Column *column = shown_column(node);
    Part part = {PART_KEY, node->type, .has_column = true};
    if (column && column->role != COLUMN_ROWID &&
        plan_column(t->planning, &t->plan.sheet, column, &part.column))
        write_part(w, part,
                   node->type.kind == TYPE_DECIMAL && node->column.stored->is_decimal_text);
    else
        t->is_refused = true;
}

/* A count needs no values, and text is compared where it lies. */
static Part part_of(TotalsPlanner *t, PartKind kind, SqlType type, const Node *call) {
    Part part = {.kind = kind, .type = type};
    if (call->count == 0)
        return part;
    const Node *value = call->operands[0];
    while (is_idle_conversion(value) && value->type.kind == value->operands[0]->type.kind)
        value = value->operands[0];
    part.has_column = shown_column(value) && (kind == PART_COUNT || type.kind == TYPE_TEXT);
    if (part.has_column)
        t->is_refused |=
            !plan_column(t->planning, &t->plan.sheet, shown_column(value), &part.column);
    else if ((part.formula = plan_formula(t->planning, &t->plan.sheet, value)))
        part.type.scale = kind == PART_COUNT ? 0 : part.formula->scale;
    else
        t->is_refused = true;
    return part;
}

static void write_combined(Writer *w, const char *function, PartKind kind, SqlType type,
                           const Node *call) {
    emit(w, "%s(", function);
    write_part(w, part_of(w->totals, kind, type, call), false);
    emit(w, ")");
}

static void write_count(Writer *w, const Node *call) {
    emit(w, "ifnull(");
    write_combined(w, "sum", PART_COUNT, BIGINT_TYPE, call);
    emit(w, ", 0)");
}

static void write_average(Writer *w, const Node *call) {
    emit(w, RUNTIME_PREFIX "divide(");
    write_combined(w, RUNTIME_PREFIX "sum", PART_SUM, decimal_type(MAX_FIELD_DIGITS, 0), call);
    emit(w, ", ");
    write_count(w, call);
    emit(w, ", %d, %d)", call->type.precision, call->type.scale);
}

static void write_aggregate(Writer *w, const Node *call) {
    static const struct {
        const char *name;
        PartKind kind;
    } SELF_COMBINING[] = {
        {"sum", PART_SUM}, {RUNTIME_PREFIX "sum", PART_SUM}, {"min", PART_MIN}, {"max", PART_MAX}};
    size_t row = 0;
    while (row < COUNT_OF(SELF_COMBINING) && strcmp(call->text, SELF_COMBINING[row].name) != 0)
        row++;
    if (row < COUNT_OF(SELF_COMBINING))
        write_combined(w, call->text, SELF_COMBINING[row].kind, call->type, call);
    else if (strcmp(call->text, "count") == 0)
        write_count(w, call);
    else if (strcmp(call->text, RUNTIME_PREFIX "avg") == 0)
        write_average(w, call);
    else
        w->totals->is_refused = true;
}

/* An aggregate of distinct values is written as it is, which makes keys of its columns. */
bool write_totalled(Writer *w, const Node *node) {
    TotalsPlanner *t = w->totals;
    const CallDetails *call = node->kind == NODE_CALL ? node->call : NULL;
    if (t->is_refused || node->kind == NODE_SUBQUERY || node->kind == NODE_EXISTS ||
        node->kind == NODE_QUANTIFIED || (call && (call->is_random || call->filter)))
        t->is_refused = true;
    else if (node->kind == NODE_COLUMN && node->column.from == t->select->from)
        write_key_part(w, node);
    else if (call && call->is_aggregate && !call->is_distinct)
        write_aggregate(w, node);
    else {
        t->plan.reads_alike &= !call || !(call->is_distinct || call->window);
        return false;
    }
    return true;
}

bool write_partial_rows(Writer *w, const BoundSelect *select) {
    if (select != w->totals->select)
        return false;
    int count = w->totals->plan.parameter + 1;
    emit(w,
         " FROM (WITH RECURSIVE partial(n) AS (SELECT 0 WHERE ?%d > 0 UNION ALL "
         "SELECT n + 1 FROM partial WHERE n + 1 < ?%d) SELECT n FROM partial) AS t%d",
         count, count, select->from->number);
    return true;
}

/* ---- What SQLite would read ---- */

/* The one column of an expression, if that is sure to be read; or else NULL. */
static const Column *sole_column(const Node *node) {
    if (node->kind == NODE_COLUMN || node->kind == NODE_CASE)
        return shown_column(node);
    bool reads_all = node->kind == NODE_ARITHMETIC ||
                     (node->kind == NODE_CALL &&
                      strncmp(node->text, RUNTIME_PREFIX, strlen(RUNTIME_PREFIX)) == 0);
    const Node *varying = NULL;
    for (size_t i = 0; i < node->count; i++) {
        if (is_constant(node->operands[i]))
            continue;
        if (varying || (i > 0 && !reads_all))
            return NULL;
        varying = node->operands[i];
    }
    return varying ? sole_column(varying) : NULL;
}

static bool has_aggregate(const Node *node) {
    bool found = node->kind == NODE_CALL && node->call->is_aggregate;
    for (size_t i = 0; !found && i < node->count; i++)
        found = has_aggregate(node->operands[i]);
    return found;
}

/* SQLite moves any other part of a HAVING to the WHERE. */
static bool tests_only_totals(const Node *test) {
    if (test->kind != NODE_LOGIC || strcmp(test->text, "AND") != 0)
        return has_aggregate(test);
    for (size_t i = 0; i < test->count; i++)
        if (!tests_only_totals(test->operands[i]))
            return false;
    return true;
}

/* SQLite reads for the ORDER BY before the HAVING, and not at all to sort one row. */
static bool reads_in_written_order(const BoundQuery *query) {
    const BoundSelect *select = query->arms;
    for (size_t i = 0; (select->having || select->is_one_row) && i < query->order.count; i++) {
        const BoundTerm *term = query->order.items[i];
        if (term->value && has_aggregate(term->value))
            return false;
    }
    return !select->sets && (!select->having || tests_only_totals(select->having));
}

/* The keys are read before all else. */
static bool add_key_columns(TotalsPlanner *t) {
    for (size_t i = 0; i < t->select->group.count; i++) {
        const BoundTerm *term = t->select->group.items[i];
        const Node *key =
            term->value ? term->value : named_column(&t->select->columns, term->ordinal - 1)->value;
        size_t unused;
        if (!plan_column(t->planning, &t->plan.sheet, sole_column(key), &unused))
            return false;
    }
    return true;
}

TotalsPlan *plan_totals(Planning *p, const BoundQuery *query, const BoundSelect *select,
                        int parameter) {
    TotalsPlanner t = {p, select, .plan.parameter = parameter};
    t.plan.reads_alike =
        select == query->arms && reads_in_written_order(query) && add_key_columns(&t);
    Writer w = {.totals = &t};
    write_query(&w, query);
    Error fault; /* such as too long a statement, which SQLite can still run in its own way */
    t.plan.sql = writer_sql(&w, p->arena, &fault);
    if (!t.plan.sql || t.is_refused)
        return NULL;
    TotalsPlan *plan = arena_copy(p->arena, &t.plan, sizeof t.plan, p->error);
    p->failed |= !plan;
    return plan;
}
