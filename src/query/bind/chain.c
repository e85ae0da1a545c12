/* Long chains of one operator, as tools write them. SQLite limits the depth of a tree, and the
 * parser of 3.40 takes only some thirty nested calls, so a chain is halved again and again. */
#include <string.h>

#include "src/query/bind/translator.h"

/* A shorter sum is left as it was written. */
enum { LONG_SUM = 16 };

static const Expr *operand(const Expr *expr, size_t index) {
    return expr->operands.items[index];
}

static const char *halved_logic(Translator *t, const Scope *scope, const Expr *expr, size_t first,
                                size_t count) {
    if (count == 1)
        return translate_condition(t, scope, operand(expr, first)).sql;
    const char *left = halved_logic(t, scope, expr, first, count / 2);
    return sql_text(t, "(%s %s %s)", left, expr->name,
                    halved_logic(t, scope, expr, first + count / 2, count - count / 2));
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
static const char *marker_list(Translator *t, const Scope *scope, const Expr *chain) {
    Expr list = {.kind = EXPR_IN_LIST, .source = chain->source};
    keep(t, &list.operands, operand(operand(chain, 0), 0));
    for (size_t i = 0; i < chain->operands.count; i++)
        keep(t, &list.operands, operand(operand(chain, i), 1));
    return translate_expr(t, scope, &list).sql;
}

const char *translate_logic(Translator *t, const Scope *scope, const Expr *expr) {
    return is_list_of_markers(expr) ? marker_list(t, scope, expr)
                                    : halved_logic(t, scope, expr, 0, expr->operands.count);
}

static bool is_sum(const Expr *expr) {
    return expr->kind == EXPR_BINARY && strchr("+-", expr->name[0]) &&
           operand(expr, 0)->kind != EXPR_INTERVAL && operand(expr, 1)->kind != EXPR_INTERVAL;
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
    Typed value;
} Term;

/* The sum of the terms, or its negative if the first of them is subtracted. */
static Typed halved_sum(Translator *t, const Term *terms, size_t count, const char *at) {
    if (count == 1)
        return terms->value;
    const Term *rest = terms + count / 2;
    Typed left = halved_sum(t, terms, count / 2, at);
    Typed right = halved_sum(t, rest, count - count / 2, at);
    return translate_arithmetic(t, rest->sign == terms->sign ? '+' : '-', left, right, at);
}

/* Only exact numbers give the same sum however they are grouped. */
Typed translate_long_sum(Translator *t, const Scope *scope, const Expr *expr) {
    size_t count = count_terms(expr);
    Term *terms = allocate(t, count, sizeof *terms);
    if (!terms)
        return typed("", TEXT_TYPE);
    const Expr *rest = expr;
    for (size_t i = count - 1; i > 0; i--, rest = operand(rest, 0))
        terms[i] = (Term){rest->name[0], translate_expr(t, scope, operand(rest, 1))};
    terms[0] = (Term){'+', translate_expr(t, scope, rest)};
    size_t exact = 1;
    while (exact < count && is_exact(terms[0].value.type) && is_exact(terms[exact].value.type))
        exact++;
    Typed sum = halved_sum(t, terms, exact, expr->source);
    for (size_t i = exact; i < count; i++)
        sum = translate_arithmetic(t, terms[i].sign, sum, terms[i].value, expr->source);
    return sum;
}
