#include "src/cli/check/expectation.h"

#include <string.h>

#include "src/core/base/ascii.h"
#include "src/query/parse/ast.h"

void forget_position(Error *error) {
    char *message = error->message;
    char *ending = strstr(message, " (at position ");
    const char *rest = strstr(message, ", ");
    if (ending)
        *ending = '\0';
    else if (rest && strstr(message, "at position ") == message)
        memmove(message, rest + 2, strlen(rest + 2) + 1);
    error->position = 0;
}

static bool is_among(const char *name, const char *words) {
    return span_is_among(name, strlen(name), words);
}

static bool is_comparison(const Expr *expr) {
    return expr->kind == EXPR_BETWEEN || expr->kind == EXPR_IN_LIST || expr->kind == EXPR_LIKE ||
           expr->kind == EXPR_QUANTIFIED ||
           (expr->kind == EXPR_BINARY &&
            (is_among(expr->name, "= <> < <= > >= IS") || same_word(expr->name, "IS NOT")));
}

static bool is_connective(const Expr *expr) {
    return expr->kind == EXPR_LOGIC || (expr->kind == EXPR_UNARY && same_word(expr->name, "NOT"));
}

/* The engine's truths are numbers, so it would take `SUM(amount)` or `a = 1 OR 2` for true. */
static const Expr *find_non_condition(const Expr *expr) {
    const Expr *found = NULL;
    if (is_connective(expr)) {
        for (size_t i = 0; !found && i < expr->operands.count; i++)
            found = find_non_condition(expr->operands.items[i]);
        return found;
    }
    const char *source = expr->source + strspn(expr->source, "( ");
    bool is_truth = is_comparison(expr) || expr->kind == EXPR_EXISTS ||
                    expr->kind == EXPR_SUBQUERY || expr->kind == EXPR_CASE ||
                    expr->kind == EXPR_NULL ||
                    (expr->kind == EXPR_NUMBER && ascii_is_letter(*source)) ||
                    (expr->kind == EXPR_CALL &&
                     is_among(expr->name, "EVERY BOOL_AND BOOL_OR OVERLAPS COALESCE"));
    return is_truth ? NULL : expr;
}

static bool is_literal(const Expr *expr) {
    if (expr->kind == EXPR_UNARY)
        return is_literal(expr->operands.items[0]);
    return expr->kind == EXPR_NULL || expr->kind == EXPR_NUMBER || expr->kind == EXPR_STRING ||
           expr->kind == EXPR_BLOB || expr->kind == EXPR_MOMENT || expr->kind == EXPR_INTERVAL;
}

static bool add_figures(const Expr *expr, Term *term, Arena *arena, Error *error) {
    if (is_comparison(expr) || is_connective(expr) || expr->kind == EXPR_ROW) {
        bool ok = true;
        for (size_t i = 0; ok && i < expr->operands.count; i++)
            ok = add_figures(expr->operands.items[i], term, arena, error);
        return ok;
    }
    if (is_literal(expr) || expr->source_length == strlen(term->sql))
        return true;
    const char *sql = arena_text(arena, expr->source, expr->source_length, error);
    for (size_t i = 0; sql && i < term->figures.count; i++)
        if (strcmp(sql, term->figures.items[i]) == 0)
            return true;
    return sql && list_add(&term->figures, arena, sql, error);
}

static bool add_terms(const Expr *expr, Arena *arena, List *terms, Error *error) {
    if (expr->kind == EXPR_LOGIC && same_word(expr->name, "AND")) {
        bool ok = true;
        for (size_t i = 0; ok && i < expr->operands.count; i++)
            ok = add_terms(expr->operands.items[i], arena, terms, error);
        return ok;
    }
    Term *term = arena_alloc(arena, sizeof *term, error);
    return term && (term->sql = arena_text(arena, expr->source, expr->source_length, error)) &&
           add_figures(expr, term, arena, error) && list_add(terms, arena, term, error);
}

/* NULL if the query has anything else. */
static const Expr *lone_expression(const Query *query) {
    const Select *select = query->arms.items[0];
    if (query->arms.count > 1 || query->order.count || query->limit || query->offset ||
        select->items.count != 1 || select->is_distinct || select->from || select->where ||
        select->having || select->group.count || select->windows.count)
        return NULL;
    const SelectItem *item = select->items.items[0];
    return item->alias ? NULL : item->expr;
}

bool expectation_parse(const char *text, Arena *arena, List *terms, Error *error) {
    const char *sql = arena_printf(arena, error, "SELECT %s", text);
    ParsedSql parsed;
    if (!sql || !sql_parse(sql, arena, &parsed, error))
        return false;
    const Expr *expr = lone_expression(parsed.query);
    if (!expr)
        return FAIL(error, STATUS_BAD_OPTION,
                    "it must be one condition and no more; join several with AND, and read "
                    "another table in a subquery");
    if (parsed.parameter_count > 0)
        return FAIL(error, STATUS_BAD_OPTION, "it has a parameter; write the value in its place");
    const Expr *other = find_non_condition(expr);
    if (other)
        return FAIL(error, STATUS_BAD_OPTION,
                    "%.*s is no condition; compare it with a value, as in COUNT(*) = 240",
                    (int)min_size(other->source_length, 80), other->source);
    return add_terms(expr, arena, terms, error);
}
