/* Long chains of one operator, as tools write them. The parser of SQLite 3.40 takes only some
 * thirty nested calls, so a long sum is halved again and again. */
#include <string.h>

#include "src/query/bind/binder.h"

/* A shorter sum is left as it was written. */
enum { LONG_SUM = 16 };

static const Expr *operand(const Expr *expr, size_t index) {
    return expr->operands.items[index];
}

static bool tests_marker(const Expr *test) {
    return test->kind == EXPR_BINARY && strcmp(test->name, "=") == 0 &&
           operand(test, 0)->kind == EXPR_COLUMN && operand(test, 1)->kind == EXPR_PARAMETER;
}

static bool same_column(const Expr *a, const Expr *b) {
    return same_name(a->name, b->name) &&
           (a->qualifier ? same_name(a->qualifier, b->qualifier) : !b->qualifier);
}

static bool is_list_of_markers(const Expr *chain) {
    bool is_list = strcmp(chain->name, "OR") == 0;
    for (size_t i = 0; is_list && i < chain->operands.count; i++)
        is_list = tests_marker(operand(chain, i)) &&
                  same_column(operand(operand(chain, i), 0), operand(operand(chain, 0), 0));
    return is_list;
}

/* `k = ? OR k = ?` becomes `k IN (?, ?)`, which a live table answers in one scan. */
static const Node *marker_list(Binder *b, const Scope *scope, const Expr *chain) {
    Expr list = {.kind = EXPR_IN_LIST, .source = chain->source};
    keep(b, &list.operands, operand(operand(chain, 0), 0));
    for (size_t i = 0; i < chain->operands.count; i++)
        keep(b, &list.operands, operand(operand(chain, i), 1));
    return bind_expr(b, scope, &list);
}

const Node *bind_logic(Binder *b, const Scope *scope, const Expr *expr) {
    if (is_list_of_markers(expr))
        return marker_list(b, scope, expr);
    size_t count = expr->operands.count;
    const Node **tests = new_operands(b, count);
    for (size_t i = 0; tests && i < count; i++)
        tests[i] = bind_condition(b, scope, operand(expr, i));
    return new_node(b, NODE_LOGIC, TRUTH_TYPE, expr->name, tests, count);
}

static bool is_sum(const Expr *expr) {
    return expr->kind == EXPR_BINARY && strchr("+-", expr->name[0]);
}

static size_t count_terms(const Expr *expr) {
    size_t count = 1;
    for (; is_sum(expr); expr = operand(expr, 0))
        count++;
    return count;
}

bool is_long_sum(const Expr *expr) {
    return count_terms(expr) >= LONG_SUM;
}

typedef struct {
    char sign;
    const Node *value;
} Term;

/* The sum of the terms, or its negative if the first of them is subtracted. */
static const Node *halved_sum(Binder *b, const Term *terms, size_t count, const char *at) {
    if (count == 1)
        return terms->value;
    const Term *rest = terms + count / 2;
    const Node *left = halved_sum(b, terms, count / 2, at);
    const Node *right = halved_sum(b, rest, count - count / 2, at);
    return bind_arithmetic(b, rest->sign == terms->sign ? '+' : '-', left, right, at);
}

/* Only exact numbers give the same sum however they are grouped. */
const Node *bind_long_sum(Binder *b, const Scope *scope, const Expr *expr) {
    size_t count = count_terms(expr);
    Term *terms = allocate(b, count, sizeof *terms);
    if (!terms)
        return bind_expr(b, scope, expr); /* the placeholder */
    const Expr *rest = expr;
    for (size_t i = count - 1; i > 0; i--, rest = operand(rest, 0))
        terms[i] = (Term){rest->name[0], bind_expr(b, scope, operand(rest, 1))};
    terms[0] = (Term){'+', bind_expr(b, scope, rest)};
    size_t exact = 1;
    while (exact < count && is_exact(terms[0].value->type) && is_exact(terms[exact].value->type))
        exact++;
    const Node *sum = halved_sum(b, terms, exact, expr->source);
    for (size_t i = exact; i < count; i++)
        sum = bind_arithmetic(b, terms[i].sign, sum, terms[i].value, expr->source);
    return sum;
}
