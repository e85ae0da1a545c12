/* Expressions: each kind finds its rule here, and the simpler operators have theirs. */
#include <string.h>

#include "src/query/bind/intervals.h"

static const Expr *operand(const Expr *expr, size_t index) {
    return expr->operands.items[index];
}

/* After a failure any will do. */
static const Node *nothing(Binder *b) {
    return new_node(b, NODE_NULL, TEXT_TYPE, NULL, NULL, 0);
}

const Node **bind_operands(Binder *b, const Scope *scope, const Expr *expr) {
    const Node **values = new_operands(b, expr->operands.count + 1);
    for (size_t i = 0; values && i < expr->operands.count; i++)
        values[i] = bind_expr(b, scope, operand(expr, i));
    return values;
}

const Node *bind_condition(Binder *b, const Scope *scope, const Expr *expr) {
    const Node *value = expr ? bind_expr(b, scope, expr) : NULL;
    if (value && is_interval(value->type))
        return refuse(b, "22018", expr->source, "expected a condition but found an interval");
    if (value && !is_loose(value) && !is_number(value->type))
        tolerate(b, expr->source,
                 "expected a condition but found text, a date or bytes; compare it with something");
    return value && value->kind == NODE_PARAMETER ? coerce(b, value, INTEGER_TYPE) : value;
}

static const Node *unary(Binder *b, const Scope *scope, const Expr *expr) {
    if (strcmp(expr->name, "NOT") == 0)
        return new_operation(b, NODE_NOT, TRUTH_TYPE, NULL,
                             bind_condition(b, scope, operand(expr, 0)), NULL);
    const Node *value = bind_expr(b, scope, operand(expr, 0));
    if (expr->name[0] == '~')
        return new_operation(b, NODE_OPERATOR, BIGINT_TYPE, "~", coerce(b, value, BIGINT_TYPE),
                             NULL);
    return expr->name[0] == '-' ? bind_negation(b, value, expr->source) : value;
}

/* One in brackets is taken to be meant. */
static bool is_inequality(const Expr *expr) {
    return expr->kind == EXPR_BINARY && strchr("<>", expr->name[0]) &&
           (!expr->name[1] || expr->name[1] == '=') && expr->source == operand(expr, 0)->source;
}

static const Node *binary(Binder *b, const Expr *expr, const Node **values) {
    const char *name = expr->name;
    if (is_inequality(expr) && is_inequality(operand(expr, 0)))
        tolerate(b, expr->source,
                 "a < b < c compares c with the truth of a < b; write a < b AND b < c");
    if (strchr("+-*/%", name[0]))
        return bind_arithmetic(b, name[0], values[0], values[1], expr->source);
    if (strcmp(name, "||") == 0)
        return bind_concatenation(b, values, 2);
    if (!strchr("&|", name[0]) && strcmp(name, "<<") != 0 && strcmp(name, ">>") != 0)
        return bind_comparison(b, name, values[0], values[1], expr->source);
    for (size_t i = 0; i < 2; i++)
        values[i] = coerce(b, values[i], BIGINT_TYPE);
    return new_node(b, NODE_OPERATOR, BIGINT_TYPE, name, values, 2);
}

/* `tests` gets the subject, or NULL, and then each WHEN. */
static void case_tests(Binder *b, const Scope *scope, const Expr *expr, const Node **tests) {
    size_t pairs = expr->operands.count / 2;
    tests[0] = expr->subject ? bind_expr(b, scope, expr->subject) : NULL;
    for (size_t i = 0; i < pairs; i++)
        tests[i + 1] = (expr->subject ? bind_expr : bind_condition)(b, scope, operand(expr, 2 * i));
    if (expr->subject)
        make_comparable(b, tests, pairs + 1, expr->source);
}

static const Node *case_expression(Binder *b, const Scope *scope, const Expr *expr) {
    size_t pairs = expr->operands.count / 2;
    size_t count = (expr->operands.count + 1) / 2;
    const Node **tests = new_operands(b, pairs + 1);
    const Node **results = new_operands(b, count);
    const Node **operands = new_operands(b, expr->operands.count);
    if (!tests || !results || !operands)
        return nothing(b);
    case_tests(b, scope, expr, tests);
    for (size_t i = 0; i < count; i++)
        results[i] = bind_expr(b, scope, operand(expr, 2 * i + (i < pairs)));
    SqlType type = unify(b, results, count);
    for (size_t i = 0; i < expr->operands.count; i++)
        operands[i] = i % 2 == 0 && i / 2 < pairs ? tests[i / 2 + 1] : results[i / 2];
    Node *node = new_node(b, NODE_CASE, type, NULL, operands, expr->operands.count);
    node->subject = tests[0];
    return node;
}

/* The kinds whose operands are all values. */
static const Node *operation(Binder *b, const Scope *scope, const Expr *expr) {
    const Node **values = bind_operands(b, scope, expr);
    if (!values)
        return nothing(b);
    switch (expr->kind) {
    case EXPR_BINARY:
        return binary(b, expr, values);
    case EXPR_BETWEEN:
    case EXPR_IN_LIST:
        make_comparable(b, values, expr->operands.count, expr->source);
        return new_node(b, expr->kind == EXPR_BETWEEN ? NODE_BETWEEN : NODE_IN_LIST, TRUTH_TYPE,
                        NULL, values, expr->operands.count);
    case EXPR_QUANTIFIED:
        return bind_quantified(b, scope, expr, values, 1);
    case EXPR_LIKE:
        return bind_like(b, expr, values);
    case EXPR_CAST:
        return bind_cast(b, expr, values[0]);
    default:
        return new_operation(b, NODE_COLLATE, values[0]->type, expr->name, values[0], NULL);
    }
}

const Node *bind_expr(Binder *b, const Scope *scope, const Expr *expr) {
    if (b->failed)
        return nothing(b);
    if (tests_rows(expr))
        return bind_row_test(b, scope, expr);
    switch (expr->kind) {
    case EXPR_ROW:
        return refuse(b, "42000", expr->source,
                      "a row of values can only be compared with another");
    case EXPR_COLUMN:
        return resolve_column(b, scope, expr);
    case EXPR_STAR:
        return refuse(b, "42000", expr->source, "* may stand only in a select list");
    case EXPR_INTERVAL:
        return bind_interval(b, scope, expr);
    case EXPR_UNARY:
        return unary(b, scope, expr);
    case EXPR_LOGIC:
        return bind_logic(b, scope, expr);
    case EXPR_CASE:
        return case_expression(b, scope, expr);
    case EXPR_CALL:
        return (expr->window ? bind_window_call : bind_call)(b, scope, expr);
    case EXPR_SUBQUERY:
    case EXPR_EXISTS:
        return bind_subquery(b, scope, expr);
    case EXPR_BINARY:
        return (is_long_sum(expr) ? bind_long_sum : operation)(b, scope, expr);
    default:
        return expr->operands.count ? operation(b, scope, expr) : bind_literal(b, expr);
    }
}
