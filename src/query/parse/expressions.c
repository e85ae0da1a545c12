/* Builds literals, names and operators. */
#include <string.h>

#include "src/core/base/ascii.h"
#include "src/query/parse/actions.h"

static const char *const BARE_CALLS[] = {"CURRENT_DATE", "CURRENT_TIME", "CURRENT_TIMESTAMP",
                                         "LOCALTIMESTAMP"};

Expr *expr_span(const Parser *parser, Expr *expr, const char *start) {
    expr->source = start;
    expr->source_length = (size_t)(parser->read_end - start);
    return expr;
}

Expr *expr_new(Parser *parser, ExprKind kind, const char *start, const char *name) {
    Expr *expr = parser_alloc(parser, sizeof *expr);
    *expr = (Expr){.kind = kind, .name = name, .precision = -1, .scale = -1};
    return expr_span(parser, expr, start);
}

Expr *expr_literal(Parser *parser, ExprKind kind, const char *start, const char *text) {
    Expr *expr = expr_new(parser, kind, start, NULL);
    expr->text = text;
    return expr;
}

Expr *expr_moment(Parser *parser, const Token *type, const Token *text) {
    if (sql_token_is(type, "INTERVAL"))
        return expr_add(parser, expr_new(parser, EXPR_INTERVAL, type->source, NULL),
                        expr_literal(parser, EXPR_STRING, text->source, text->text));
    Expr *expr = expr_literal(parser, EXPR_MOMENT, type->source, text->text);
    if (sql_token_is(type, "D") || sql_token_is(type, "DATE"))
        expr->name = "DATE";
    else
        expr->name = sql_token_is(type, "T") || sql_token_is(type, "TIME") ? "TIME" : "TIMESTAMP";
    return expr;
}

Expr *expr_word(Parser *parser, const Token *word) {
    if (sql_token_is(word, "TRUE") || sql_token_is(word, "FALSE"))
        return expr_literal(parser, EXPR_NUMBER, word->source,
                            sql_token_is(word, "TRUE") ? "1" : "0");
    for (size_t i = 0; i < COUNT_OF(BARE_CALLS); i++)
        if (sql_token_is(word, BARE_CALLS[i]))
            return expr_new(parser, EXPR_CALL, word->source, BARE_CALLS[i]);
    return expr_new(parser, EXPR_COLUMN, word->source, word->text);
}

Expr *expr_row(Parser *parser, const char *start, List values) {
    Expr *row = expr_new(parser, EXPR_ROW, start, NULL);
    row->operands = values;
    return row;
}

List exprs_after(Parser *parser, Expr *first, List rest) {
    List all = parser_append(parser, (List){0}, first);
    for (size_t i = 0; i < rest.count; i++)
        all = parser_append(parser, all, rest.items[i]);
    return all;
}

Expr *expr_add(Parser *parser, Expr *expr, Expr *operand) {
    if (operand)
        expr->operands = parser_append(parser, expr->operands, operand);
    return expr;
}

Expr *expr_prefix(Parser *parser, const Token *symbol, Expr *operand) {
    const char *name = parser_upper(parser, symbol->text);
    return expr_add(parser, expr_new(parser, EXPR_UNARY, symbol->source, name), operand);
}

Expr *expr_infix(Parser *parser, ExprKind kind, Expr *left, const char *name, Expr *right) {
    Expr *expr = expr_new(parser, kind, left->source, name);
    return expr_add(parser, expr_add(parser, expr, left), right);
}

Expr *expr_not_if(Parser *parser, bool is_negated, Expr *expr) {
    return is_negated ? expr_infix(parser, EXPR_UNARY, expr, "NOT", NULL) : expr;
}

Expr *expr_is(Parser *parser, Expr *left, bool is_negated, Expr *right) {
    if (span_is_word(right->source, right->source_length, "UNKNOWN"))
        right = expr_new(parser, EXPR_NULL, right->source, NULL);
    /* 2 IS TRUE, though 2 is not 1. */
    if (span_is_word(right->source, right->source_length, "TRUE"))
        left = expr_not_if(parser, true, expr_not_if(parser, true, left));
    return expr_infix(parser, EXPR_BINARY, left, is_negated ? "IS NOT" : "IS", right);
}

Expr *expr_logic(Parser *parser, Expr *left, const char *name, Expr *right) {
    if (left->kind == EXPR_LOGIC && strcmp(left->name, name) == 0)
        return expr_span(parser, expr_add(parser, left, right), left->source);
    return expr_infix(parser, EXPR_LOGIC, left, name, right);
}

Expr *expr_quantified(Parser *parser, Expr *left, const char *comparison, bool is_all,
                      Query *query) {
    Expr *expr = expr_infix(parser, EXPR_QUANTIFIED, left, comparison, NULL);
    expr->is_all = is_all;
    expr->query = query;
    return expr;
}
