/* One SELECT. */
#include <string.h>

#include "src/core/base/ascii.h"
#include "src/query/bind/binder.h"

static void expand_star(Binder *b, const Scope *scope, const Expr *star, List *columns) {
    size_t before = columns->count;
    for (size_t i = 0; i < scope->columns.count; i++) {
        const NamedColumn *named = scope->columns.items[i];
        if (!named->is_hidden &&
            (star->qualifier ? same_name(named->qualifier, star->qualifier) : !named->is_merged))
            keep_named(
                b, columns,
                (NamedColumn){.name = named->name, .value = as_mentioned(b, named->value, star)});
    }
    if (columns->count == before)
        refuse(b, "42S02", star->source, "%.*s finds no table with columns",
               (int)star->source_length, star->source);
}

/* A table's column keeps its own spelling. */
static const char *column_name(const Expr *expr, const Node *value) {
    const SchemaColumn *stored = value->kind == NODE_COLUMN ? value->column.stored : NULL;
    return stored && same_name(stored->name, expr->name) ? stored->name : expr->name;
}

static void add_item(Binder *b, const Scope *scope, const SelectItem *item, List *columns) {
    const Expr *expr = item->expr;
    if (expr->kind == EXPR_STAR) {
        expand_star(b, scope, expr, columns);
        return;
    }
    enum { LONGEST_NAME = 128 };
    NamedColumn named = {.name = item->alias, .value = bind_expr(b, scope, expr)};
    if (!named.name && expr->kind == EXPR_COLUMN)
        named.name = column_name(expr, named.value);
    if (!named.name && expr->source_length <= LONGEST_NAME)
        named.name = bound_text(b, "%.*s", (int)expr->source_length, expr->source);
    if (!named.name)
        named.name = bound_text(b, "column%zu", columns->count + 1);
    keep_named(b, columns, named);
}

size_t ordinal_of(Binder *b, const List *columns, const Expr *expr) {
    int64_t number;
    if (expr->kind == EXPR_NUMBER && parse_integer(expr->text, strlen(expr->text), &number)) {
        if (number < 1 || (uint64_t)number > columns->count)
            refuse(b, "42000", expr->source, "there is no result column %s; there are %zu",
                   expr->text, columns->count);
        return (size_t)number;
    }
    for (size_t i = 0; expr->kind == EXPR_COLUMN && !expr->qualifier && i < columns->count; i++)
        if (same_name(named_column(columns, i)->name, expr->name))
            return i + 1;
    return 0;
}

const Node *term_value(const BoundTerm *term, const List *columns) {
    return term->value ? term->value : named_column(columns, term->ordinal - 1)->value;
}

/* A name in ORDER BY is first a result's. In GROUP BY, which has no direction, it is first a
 * table's. */
static void add_term(Binder *b, const Scope *scope, const Expr *expr, const char *direction,
                     List *terms) {
    BoundTerm term = {.direction = direction ? direction : ""};
    if (direction || expr->kind == EXPR_NUMBER)
        term.ordinal = ordinal_of(b, &scope->aliases, expr);
    if (!term.ordinal)
        term.value = bind_expr(b, scope, expr);
    keep_copy(b, terms, &term, sizeof term);
}

/* An aggregate in a WHERE can only be an outer query's. */
static const Node *bind_where(Binder *b, const Scope *scope, const Expr *where) {
    int aggregates = b->aggregates;
    const Node *test = bind_condition(b, scope, where);
    b->aggregates = aggregates;
    return test;
}

/* All that may use an aggregate, after the select list. */
static void bind_groups(Binder *b, const Scope *scope, const Select *select, const List *order,
                        SourceNumbers sources, BoundSelect *bound, List *terms) {
    bool list_has_aggregate = b->aggregates > 0;
    GroupingSets *sets = bind_grouping_sets(b, scope, &select->group);
    for (size_t i = 0; !sets && i < select->group.count; i++)
        add_term(b, scope, select->group.items[i], NULL, &bound->group);
    bound->having = bind_condition(b, scope, select->having);
    for (size_t i = 0; i < order->count; i++) {
        const Ordering *ordering = order->items[i];
        add_term(b, scope, ordering->expr, ordering->direction, terms);
    }
    if (b->failed || !(select->group.count || select->having || b->aggregates || b->groupings))
        return;
    if (!sets && (b->groupings || (!select->group.count && !list_has_aggregate))) {
        sets = one_grouping_set(b, bound);
        bound->group = (List){0};
    }
    bound->sets = sets;
    bound->is_one_row = !select->group.count;
    check_grouping(b, bound, order->count ? terms : order, sources, sets);
}

void bind_select(Binder *b, const Scope *outer, const Select *select, const List *order,
                 BoundSelect *bound, List *terms) {
    int outer_aggregates = b->aggregates;
    int outer_groupings = b->groupings;
    Scope scope = {.windows = &select->windows, .outer = outer};
    SourceNumbers sources = {.first = b->numbers + 1};
    bound->is_distinct = select->is_distinct;
    bound->is_one_row = !select->from;
    bound->from = select->from ? bind_from(b, &scope, select->from) : NULL;
    sources.last = b->numbers;
    b->aggregates = b->groupings = 0;
    for (size_t i = 0; i < select->items.count && !b->failed; i++)
        add_item(b, &scope, select->items.items[i], &bound->columns);
    scope.aliases = bound->columns;
    bound->where = bind_where(b, &scope, select->where);
    bind_groups(b, &scope, select, order, sources, bound, terms);
    b->aggregates = outer_aggregates;
    b->groupings = outer_groupings;
}
