/* Subqueries within expressions. */
#include <string.h>

#include "src/query/bind/binder.h"
#include "src/query/runtime/runtime.h"

/* NULL after a failure. */
static const BoundQuery *with_columns(Binder *b, const Scope *scope, const Expr *expr,
                                      size_t count) {
    const BoundQuery *query = bind_query(b, scope, expr->query);
    if (query && result_columns(query)->count != count)
        refuse(b, "42000", expr->source, "this subquery gives %zu columns, where %s needed",
               result_columns(query)->count,
               count == 1 ? "one is" : bound_text(b, "%zu are", count));
    return b->failed ? NULL : query;
}

static bool may_give_several(const BoundQuery *query) {
    const char *limit = query->limit ? literal_text(query->limit->operands[0]) : NULL;
    return !(limit && strcmp(limit, "1") == 0) &&
           (query->arm_count > 1 || !query->arms[0].is_one_row);
}

static Node *query_node(Binder *b, NodeKind kind, SqlType type, const BoundQuery *query,
                        const Expr *expr) {
    Node *node = new_node(b, kind, type, NULL, NULL, 0);
    node->subquery.query = query;
    node->written = expr;
    return node;
}

/* Of several rows SQLite would give the first, and say nothing. A view's text is not the user's. */
static const Node *row_check(Binder *b, const Expr *expr, const BoundWindow *window) {
    const Node *arguments[] = {
        new_call(b, "count", BIGINT_TYPE, NULL, 0, (CallDetails){.window = window}),
        whole_literal(b, is_tolerant(b)),
        whole_literal(b, b->view_depth ? 0 : (int64_t)position_of(b, expr->source))};
    return new_call(b, RUNTIME_PREFIX "one_row", TRUTH_TYPE, arguments, COUNT_OF(arguments),
                    (CallDetails){0});
}

static bool gives_each_row_of_its_select(const BoundQuery *query) {
    const BoundSelect *select = query->arms;
    return query->arm_count == 1 && !query->order.count && !query->limit && !query->offset &&
           !select->is_distinct && !select->group.count && !select->sets;
}

static void check_rows_by_window(Binder *b, const BoundQuery *query, const Expr *expr) {
    static const BoundWindow ALL_ROWS = {0};
    NamedColumn *column = result_columns(query)->items[0];
    const Node *choice[] = {row_check(b, expr, &ALL_ROWS), column->value};
    column->value = new_node(b, NODE_CASE, column->value->type, NULL, choice, COUNT_OF(choice));
}

/* A query around it can stop at the second row. But the parser of SQLite 3.40 takes only a dozen
 * levels of queries, so within another subquery a window counts the rows. */
static const Node *query_value(Binder *b, const BoundQuery *query, const Expr *expr) {
    SqlType type = query ? named_column(result_columns(query), 0)->value->type : TEXT_TYPE;
    Node *node = query_node(b, NODE_SUBQUERY, type, query, expr);
    if (!query || !may_give_several(query))
        return node;
    if (b->subquery_depth > 0 && gives_each_row_of_its_select(query))
        check_rows_by_window(b, query, expr);
    else
        node->subquery.row_check = row_check(b, expr, NULL);
    return node;
}

const Node *bind_subquery(Binder *b, const Scope *scope, const Expr *expr) {
    if (expr->kind == EXPR_EXISTS)
        return query_node(b, NODE_EXISTS, TRUTH_TYPE, bind_query(b, scope, expr->query), expr);
    b->subquery_depth++;
    const BoundQuery *query = with_columns(b, scope, expr, 1);
    b->subquery_depth--;
    return query_value(b, query, expr);
}

const Node **bind_row_subquery(Binder *b, const Scope *scope, const Expr *expr, size_t count) {
    const BoundQuery *query = with_columns(b, scope, expr, count);
    const Node **values = new_operands(b, count);
    for (size_t i = 0; values && i < count; i++) {
        BoundQuery *one = select_all(b, query);
        if (!one)
            return NULL;
        one->arms[0].columns = (List){one->arms[0].columns.items + i, 1};
        values[i] = query_value(b, one, expr);
    }
    return values;
}

const Node *bind_quantified(Binder *b, const Scope *scope, const Expr *expr, const Node **values,
                            size_t count) {
    List columns = {0};
    const BoundFrom *rows = derive_table(b, with_columns(b, scope, expr, count), NULL, &columns);
    const Node **operands = new_operands(b, 2 * count);
    for (size_t i = 0; operands && i < count; i++) {
        const Node *pair[] = {values[i], named_column(&columns, i)->value};
        make_comparable(b, pair, 2, expr->source);
        operands[i] = pair[0];
        operands[count + i] = pair[1];
    }
    Node *node = new_node(b, NODE_QUANTIFIED, TRUTH_TYPE, expr->name, operands, 2 * count);
    node->quantified.rows = rows;
    node->quantified.is_all = expr->is_all;
    node->written = expr;
    return node;
}
