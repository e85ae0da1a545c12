/* Expressions: each kind finds its rule here, and the simpler operators have theirs. */
#include <string.h>

#include "src/query/bind/translator.h"

static Typed truth(const char *sql) {
    return typed(sql, (SqlType){TYPE_INTEGER, 1, 0});
}

Typed *translate_operands(Translator *t, const Scope *scope, const Expr *expr) {
    Typed *values = allocate(t, expr->operands.count + 1, sizeof(Typed));
    for (size_t i = 0; values && i < expr->operands.count; i++)
        values[i] = translate_expr(t, scope, expr->operands.items[i]);
    return values;
}

Typed translate_condition(Translator *t, const Scope *scope, const Expr *expr) {
    Typed value = translate_expr(t, scope, expr);
    if (value.parameter)
        return coerce(t, value, INTEGER_TYPE);
    return is_wide(value.type) ? truth(sql_text(t, "odbc_sign(%s)", value.sql)) : value;
}

static Typed unary(Translator *t, const Scope *scope, const Expr *expr) {
    if (strcmp(expr->name, "NOT") == 0)
        return truth(
            sql_text(t, "(NOT %s)", translate_condition(t, scope, expr->operands.items[0]).sql));
    Typed value = translate_expr(t, scope, expr->operands.items[0]);
    if (expr->name[0] == '~')
        return typed(sql_text(t, "(~ %s)", coerce(t, value, BIGINT_TYPE).sql), BIGINT_TYPE);
    return expr->name[0] == '-' ? translate_negation(t, value, expr->source) : value;
}

static Typed shift_by_interval(Translator *t, const Scope *scope, const Expr *expr, size_t which) {
    const Expr *interval = expr->operands.items[which];
    Typed moment = translate_expr(t, scope, expr->operands.items[!which]);
    Typed count = coerce(t, translate_expr(t, scope, interval->operands.items[0]), BIGINT_TYPE);
    return add_time(t, interval->name,
                    expr->name[0] == '-' ? translate_negation(t, count, expr->source) : count,
                    moment, expr->source);
}

static bool is_interval(const Expr *expr, size_t which) {
    return ((const Expr *)expr->operands.items[which])->kind == EXPR_INTERVAL;
}

static bool adds_interval(const Expr *expr) {
    return is_interval(expr, 1) ? strchr("+-", expr->name[0]) != NULL
                                : is_interval(expr, 0) && expr->name[0] == '+';
}

static Typed binary(Translator *t, const Expr *expr, Typed *values) {
    const char *name = expr->name;
    if (strchr("+-*/%", name[0]))
        return translate_arithmetic(t, name[0], values[0], values[1], expr->source);
    if (strcmp(name, "||") == 0) {
        Typed left = as_text(t, values[0]);
        Typed right = as_text(t, values[1]);
        size_t size =
            min_size((size_t)left.type.precision + (size_t)right.type.precision, INT32_MAX / 4);
        return typed(sql_text(t, "(%s || %s)", left.sql, right.sql),
                     (SqlType){TYPE_TEXT, (int)size, 0});
    }
    if (strchr("&|", name[0]) || strcmp(name, "<<") == 0 || strcmp(name, ">>") == 0)
        return typed(sql_text(t, "(%s %s %s)", coerce(t, values[0], BIGINT_TYPE).sql, name,
                              coerce(t, values[1], BIGINT_TYPE).sql),
                     BIGINT_TYPE);
    make_comparable(t, values, 2, expr->source);
    return truth(sql_text(t, "(%s %s %s)", values[0].sql, name, values[1].sql));
}

static Typed in_list(Translator *t, const Expr *expr, Typed *values) {
    List parts = {0};
    make_comparable(t, values, expr->operands.count, expr->source);
    for (size_t i = 1; i < expr->operands.count; i++)
        keep(t, &parts, values[i].sql);
    return truth(sql_text(t, "(%s IN (%s))", values[0].sql, sql_joined(t, &parts, ", ")));
}

static Typed like(Translator *t, const Expr *expr, const Typed *values) {
    const char *escape =
        expr->operands.count > 2 ? sql_text(t, " ESCAPE %s", as_text(t, values[2]).sql) : "";
    return truth(sql_text(t, "(%s %s %s%s)", as_text(t, values[0]).sql, expr->name,
                          as_text(t, values[1]).sql, escape));
}

static Relation one_column(Translator *t, const Scope *scope, const Expr *expr) {
    Relation relation = translate_query(t, scope, expr->query);
    if (relation.columns.count != 1)
        refuse(t, "42000", expr->source, "this subquery gives %zu columns, where one is needed",
               relation.columns.count);
    return relation;
}

static Typed subquery(Translator *t, const Scope *scope, const Expr *expr) {
    Relation relation = one_column(t, scope, expr);
    return typed(relation.sql,
                 t->failed ? TEXT_TYPE : ((const Named *)relation.columns.items[0])->value.type);
}

/* ANY is true if some row makes it so, else unknown if some row leaves it unknown. ALL mirrors it.
 */
static Typed quantified(Translator *t, const Scope *scope, const Expr *expr, Typed *values) {
    List columns = {0};
    const char *from = expose(t, one_column(t, scope, expr), NULL, &columns);
    if (t->failed)
        return truth("");
    values[1] = ((const Named *)columns.items[0])->value;
    make_comparable(t, values, 2, expr->source);
    if (strcmp(expr->name, expr->is_all ? "<>" : "=") == 0)
        return truth(sql_text(t, "(%s %sIN (SELECT %s FROM %s))", values[0].sql,
                              expr->is_all ? "NOT " : "", values[1].sql, from));
    const char *test = sql_text(t, "SELECT 1 FROM %s WHERE (%s %s %s) IS", from, values[0].sql,
                                expr->name, values[1].sql);
    return truth(sql_text(
        t, "(CASE WHEN EXISTS (%s %d) THEN %d WHEN EXISTS (%s NULL) THEN NULL ELSE %d END)", test,
        !expr->is_all, !expr->is_all, test, expr->is_all));
}

/* `tests` gets the subject, if there is one, and then each WHEN. */
static void case_tests(Translator *t, const Scope *scope, const Expr *expr, Typed *tests) {
    size_t pairs = expr->operands.count / 2;
    tests[0] = expr->subject ? translate_expr(t, scope, expr->subject) : truth("");
    for (size_t i = 0; i < pairs; i++)
        tests[i + 1] = (expr->subject ? translate_expr
                                      : translate_condition)(t, scope, expr->operands.items[2 * i]);
    if (expr->subject)
        make_comparable(t, tests, pairs + 1, expr->source);
}

static Typed case_expression(Translator *t, const Scope *scope, const Expr *expr) {
    size_t pairs = expr->operands.count / 2;
    size_t count = (expr->operands.count + 1) / 2;
    Typed *tests = allocate(t, pairs + 1, sizeof(Typed));
    Typed *results = allocate(t, count, sizeof(Typed));
    if (!tests || !results)
        return truth("");
    case_tests(t, scope, expr, tests);
    for (size_t i = 0; i < count; i++)
        results[i] = translate_expr(t, scope, expr->operands.items[2 * i + (i < pairs)]);
    SqlType type = common_type(results, count);
    List parts = {0};
    for (size_t i = 0; i < count; i++) {
        const char *result = coerce(t, results[i], type).sql;
        keep(t, &parts,
             i < pairs ? sql_text(t, "WHEN %s THEN %s", tests[i + 1].sql, result)
                       : sql_text(t, "ELSE %s", result));
    }
    return typed(sql_text(t, "(CASE %s %s END)", tests[0].sql, sql_joined(t, &parts, " ")), type);
}

/* The kinds whose operands are all plain values. */
static Typed operation(Translator *t, const Scope *scope, const Expr *expr) {
    Typed *values = translate_operands(t, scope, expr);
    if (!values)
        return truth("");
    switch (expr->kind) {
    case EXPR_BINARY:
        return binary(t, expr, values);
    case EXPR_BETWEEN:
        make_comparable(t, values, 3, expr->source);
        return truth(
            sql_text(t, "(%s BETWEEN %s AND %s)", values[0].sql, values[1].sql, values[2].sql));
    case EXPR_IN_LIST:
        return in_list(t, expr, values);
    case EXPR_QUANTIFIED:
        return quantified(t, scope, expr, values);
    case EXPR_LIKE:
        return like(t, expr, values);
    case EXPR_CAST:
        return translate_cast(t, expr, values[0]);
    default:
        return typed(sql_text(t, "(%s COLLATE %s)", values[0].sql, sql_quoted(t, expr->name, '"')),
                     values[0].type);
    }
}

Typed translate_expr(Translator *t, const Scope *scope, const Expr *expr) {
    if (t->failed)
        return truth("");
    switch (expr->kind) {
    case EXPR_COLUMN:
        return resolve_column(t, scope, expr);
    case EXPR_STAR:
        return refuse(t, "42000", expr->source, "* may stand only in a select list");
    case EXPR_INTERVAL:
        return refuse(t, "42000", expr->source,
                      "an INTERVAL can only be added to a date or taken from it");
    case EXPR_UNARY:
        return unary(t, scope, expr);
    case EXPR_LOGIC:
        return truth(translate_logic(t, scope, expr));
    case EXPR_CASE:
        return case_expression(t, scope, expr);
    case EXPR_CALL:
        return translate_call(t, scope, expr);
    case EXPR_SUBQUERY:
        return subquery(t, scope, expr);
    case EXPR_EXISTS:
        return truth(sql_text(t, "(EXISTS %s)", translate_query(t, scope, expr->query).sql));
    case EXPR_BINARY:
        if (is_long_sum(expr))
            return translate_long_sum(t, scope, expr);
        return adds_interval(expr) ? shift_by_interval(t, scope, expr, is_interval(expr, 1))
                                   : operation(t, scope, expr);
    default:
        return expr->operands.count ? operation(t, scope, expr) : translate_literal(t, expr);
    }
}
