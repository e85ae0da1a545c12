/* Row values. A test of two rows becomes tests of their fields, each with its own conversions. */
#include <string.h>

#include "src/query/bind/binder.h"

/* Each field of an ordering nests the rest one level deeper. */
enum { MOST_FIELDS = 64 };

typedef struct {
    Binder *b;
    const Scope *scope;
    const Expr *expr;
    size_t width;
    const Node **left;
} RowTest;

static const Expr *operand(const Expr *expr, size_t index) {
    return expr->operands.items[index];
}

static bool is_comparison(const Expr *expr) {
    return expr->kind == EXPR_BINARY && strchr("=<>I", expr->name[0]) &&
           expr->name[0] != expr->name[1];
}

bool tests_rows(const Expr *expr) {
    if (is_comparison(expr))
        return operand(expr, 0)->kind == EXPR_ROW || operand(expr, 1)->kind == EXPR_ROW;
    return (expr->kind == EXPR_BETWEEN || expr->kind == EXPR_IN_LIST ||
            expr->kind == EXPR_QUANTIFIED) &&
           operand(expr, 0)->kind == EXPR_ROW;
}

/* NULL after a failure. */
static const Node **bind_fields(const RowTest *test, const Expr *row) {
    if (row->kind == EXPR_SUBQUERY)
        return bind_row_subquery(test->b, test->scope, row, test->width);
    if (row->kind != EXPR_ROW || row->operands.count != test->width)
        refuse(test->b, "42000", row->source, "expected a row of %zu values here", test->width);
    const Node **values = bind_operands(test->b, test->scope, row);
    return test->b->failed ? NULL : values;
}

/* An ordering repeats its fields, a list repeats the row on its left, and a subquery is run once
 * for each field. */
static bool is_repeated(const RowTest *test, const Expr *row) {
    const Expr *expr = test->expr;
    if (expr->kind == EXPR_BETWEEN || (row->kind == EXPR_SUBQUERY && test->width > 1))
        return true;
    if (expr->kind == EXPR_IN_LIST)
        return row == operand(expr, 0) && expr->operands.count > 2;
    return expr->kind == EXPR_BINARY && strchr("<>", expr->name[0]) &&
           strcmp(expr->name, "<>") != 0;
}

/* NULL after a failure. */
static const Node **bind_row(const RowTest *test, const Expr *row) {
    int random_calls = test->b->random_calls;
    const Node **values = bind_fields(test, row);
    if (test->b->random_calls > random_calls && is_repeated(test, row))
        refuse(test->b, "42000", row->source,
               "this row would draw its random values more than once; draw them first, in "
               "WITH name AS MATERIALIZED (...)");
    return test->b->failed ? NULL : values;
}

static const Node *joined(Binder *b, const char *word, const Node *const *tests, size_t count) {
    return new_node(b, NODE_LOGIC, TRUTH_TYPE, word, tests, count);
}

static const Node *compare_field(const RowTest *test, const char *sign, size_t index,
                                 const Node *right) {
    return bind_comparison(test->b, sign, test->left[index], right, test->expr->source);
}

/* The first fields that differ decide. */
static const Node *order_rows(const RowTest *test, const char *sign, const Node **right) {
    const char *strict = sign[0] == '<' ? "<" : ">";
    size_t i = test->width - 1;
    const Node *rest = compare_field(test, sign, i, right[i]);
    while (i-- > 0) {
        const Node *tie[] = {compare_field(test, "=", i, right[i]), rest};
        const Node *either[] = {compare_field(test, strict, i, right[i]),
                                joined(test->b, "AND", tie, 2)};
        rest = joined(test->b, "OR", either, 2);
    }
    return rest;
}

static const Node *compare_rows(const RowTest *test, const char *sign, const Expr *row) {
    const Node **right = bind_row(test, row);
    if (!right)
        return test->left[0];
    bool is_unequal = strcmp(sign, "<>") == 0 || strcmp(sign, "IS NOT") == 0;
    if (!is_unequal && strchr("<>", sign[0]))
        return order_rows(test, sign, right);
    for (size_t i = 0; i < test->width; i++)
        right[i] = compare_field(test, sign, i, right[i]);
    return joined(test->b, is_unequal ? "OR" : "AND", right, test->width);
}

/* Both IS NULL and IS NOT NULL ask it of every field. But any row is distinct from NULL. */
static const Node *test_nulls(const RowTest *test) {
    if (test->expr->is_distinct)
        return new_node(test->b, NODE_NUMBER, TRUTH_TYPE,
                        strcmp(test->expr->name, "IS") == 0 ? "0" : "1", NULL, 0);
    const Node *null = bind_expr(test->b, test->scope, operand(test->expr, 1));
    for (size_t i = 0; i < test->width; i++)
        test->left[i] = compare_field(test, test->expr->name, i, null);
    return joined(test->b, "AND", test->left, test->width);
}

/* IN a list, or BETWEEN. */
static const Node *compare_with_each(const RowTest *test) {
    bool is_list = test->expr->kind == EXPR_IN_LIST;
    size_t count = test->expr->operands.count - 1;
    if (count == 0)
        return new_node(test->b, NODE_NUMBER, TRUTH_TYPE, "0", NULL, 0);
    const Node **tests = new_operands(test->b, count);
    for (size_t i = 0; tests && i < count; i++)
        tests[i] =
            compare_rows(test, is_list ? "=" : (i ? "<=" : ">="), operand(test->expr, i + 1));
    return joined(test->b, is_list ? "OR" : "AND", tests, count);
}

const Node *bind_row_test(Binder *b, const Scope *scope, const Expr *expr) {
    const Expr *row = operand(expr, operand(expr, 0)->kind != EXPR_ROW);
    RowTest test = {b, scope, expr, row->operands.count, NULL};
    if (test.width == 0 || test.width > MOST_FIELDS ||
        !(test.left = bind_row(&test, operand(expr, 0))))
        return refuse(b, "42000", row->source, "a row has 1 to %d values", MOST_FIELDS);
    if (expr->kind == EXPR_BINARY)
        return expr->name[0] == 'I' && operand(expr, 1)->kind == EXPR_NULL
                   ? test_nulls(&test)
                   : compare_rows(&test, expr->name, operand(expr, 1));
    if (expr->kind != EXPR_QUANTIFIED)
        return compare_with_each(&test);
    if (strcmp(expr->name, expr->is_all ? "<>" : "=") != 0)
        return refuse(b, "42000", expr->source,
                      "a row takes IN or NOT IN, but no other ANY or ALL");
    return bind_quantified(b, scope, expr, test.left, test.width);
}
