/* What the grammar calls to build the tree. A new expression runs from its start, or its first
 * operand, to the end of the rule being reduced. */
#pragma once

#include "src/query/parse/parser.h"

/* expressions.c */

Expr *expr_span(const Parser *parser, Expr *expr, const char *start);
Expr *expr_new(Parser *parser, ExprKind kind, const char *start, const char *name);
Expr *expr_literal(Parser *parser, ExprKind kind, const char *start, const char *text);
Expr *expr_moment(Parser *parser, const Token *type, const Token *text);
Expr *expr_word(Parser *parser, const Token *word);
Expr *expr_row(Parser *parser, const char *start, List values);
List exprs_after(Parser *parser, Expr *first, List rest);

/* Adds a last operand, unless that is NULL. */
Expr *expr_add(Parser *parser, Expr *expr, Expr *operand);

Expr *expr_prefix(Parser *parser, const Token *symbol, Expr *operand);
Expr *expr_infix(Parser *parser, ExprKind kind, Expr *left, const char *name, Expr *right);
Expr *expr_not_if(Parser *parser, bool is_negated, Expr *expr);
Expr *expr_is(Parser *parser, Expr *left, bool is_negated, Expr *right);
Expr *expr_logic(Parser *parser, Expr *left, const char *name, Expr *right);
Expr *expr_quantified(Parser *parser, Expr *left, const char *comparison, bool is_all,
                      Query *query);

/* calls.c */

Expr *call_plain(Parser *parser, const Token *name, List arguments);

Expr *call_overlaps(Parser *parser, Expr *first, Expr *second);

/* name(first FROM second [FOR third]) */
Expr *call_with_from(Parser *parser, const Token *name, Expr *first, Expr *second, Expr *third);

/* `side` and `characters` may be NULL. */
Expr *call_trim(Parser *parser, const Token *name, const Token *side, Expr *characters, Expr *text);

/* A cast that still lacks its operand. `words` are one space apart, and `sizes` are Expr. */
Expr *cast_to(Parser *parser, const char *start, const char *words, List sizes);

/* queries.c */

Query *query_of(Parser *parser, const char *start, Select *select);
Query *query_nest(Parser *parser, Query *nested);
Query *query_row(Parser *parser, const char *start, List values);
Query *query_combine(Parser *parser, Query *left, const char *operation, Query *right);

/* See sql_parse_change(). `settings` are SelectItem. */
Query *query_of_change(Parser *parser, From *table, List settings, Expr *where);

typedef struct {
    Expr *count, *offset; /* either may be NULL */
    bool has_ties;
} Limit;

Query *query_limit(Parser *parser, Query *query, Limit limit);

SelectItem *select_item(Parser *parser, Expr *expr, const char *alias);

From *from_new(Parser *parser, const char *start);
From *from_call(Parser *parser, const char *start, const char *name, List arguments);
From *from_join(Parser *parser, From *left, JoinKind kind, bool is_natural, From *right);
From *from_comma(Parser *parser, From *left, From *right);

/* Gives the join that an ON or USING at `place` belongs to, which is now the root of `joins`. */
From *from_awaiting_condition(Parser *parser, From *joins, const char *place);
