/* What the lexer, the grammar and its actions share.
 *
 * A generated parser gives its actions no way to fail, so a failure here sets the error and
 * jumps back to sql_parse(). Everything is in the arena, so nothing needs unwinding, and no
 * function in this folder returns NULL for a failure. */
#pragma once

#include <setjmp.h>

#include "src/query/parse/ast.h"

typedef struct {
    int kind;           /* a TK_ of the grammar, or 0 at the end */
    const char *source; /* its span within the statement */
    size_t length;
    const char *text; /* without quotes */
} Token;

typedef struct {
    const char *text;
    Arena *arena;
    ParsedSql *parsed;
    const Token *next;    /* the token that the grammar is looking at */
    const char *read_end; /* of the token before it, and so of the rule being reduced */
    Error *error;
    jmp_buf failure;
} Parser;

/* parser.c */

_Noreturn void parser_refuse(Parser *parser, const char *place, const char *problem);
_Noreturn void parser_refuse_next(Parser *parser);
_Noreturn void parser_refuse_depth(Parser *parser, const char *place);
void *parser_alloc(Parser *parser, size_t size);
List parser_append(Parser *parser, List list, const void *item);
const char *parser_concat(Parser *parser, const char *first, const char *second);
const char *parser_upper(Parser *parser, const char *word);

/* lexer.c */

/* Gives every Token of the text, and then one of kind 0. */
List lex_statement(Parser *parser);

/* Whether the token is this word, and not in quotes. */
bool sql_token_is(const Token *token, const char *word);

/* keywords.c */

/* Gives their kinds to those names in `tokens` that may be keywords where they stand. */
void mark_keywords(const List *tokens);

/* grammar.y */

void grammar_run(Parser *parser, const List *tokens);

/* depth.c */

void check_query_depth(Parser *parser, const Query *query, int depth);
