#include "src/query/parse/parser.h"

#include <string.h>

#include "src/core/base/ascii.h"
#include "src/query/parse/grammar.h"

enum { EXCERPT_CHARACTERS = 30 };

static const char *const OTHER_STATEMENTS[] = {
    "ALTER",    "ANALYZE",   "ATTACH",   "BEGIN",   "CALL",    "COMMIT", "CREATE",
    "DELETE",   "DETACH",    "DROP",     "EXEC",    "EXECUTE", "GRANT",  "INSERT",
    "MERGE",    "PRAGMA",    "REINDEX",  "RELEASE", "REPLACE", "REVOKE", "SET",
    "ROLLBACK", "SAVEPOINT", "TRUNCATE", "UPDATE",  "VACUUM",
};

static bool continues_character(char byte) {
    return ((unsigned char)byte & 0xC0) == 0x80;
}

static size_t position_of(const Parser *parser, const char *place) {
    size_t position = 1;
    for (const char *at = parser->text; at < place; at++)
        position += !continues_character(*at);
    return position;
}

static int excerpt_length(const char *place) {
    int length = 0;
    for (int characters = 0; !strchr("\r\n", place[length]); length++)
        if (!continues_character(place[length]) && ++characters > EXCERPT_CHARACTERS)
            break;
    return length;
}

void parser_refuse(Parser *parser, const char *place, const char *problem) {
    size_t position = position_of(parser, place);
    if (*place)
        error_set_state(parser->error, "42000", "at position %zu, near \"%.*s\": %s", position,
                        excerpt_length(place), place, problem);
    else
        error_set_state(parser->error, "42000", "at position %zu, the end of the text: %s",
                        position, problem);
    parser->error->position = position;
    longjmp(parser->failure, 1);
}

void parser_refuse_next(Parser *parser) {
    const Token *next = parser->next;
    if (next->kind && parser->read_end > parser->text && parser->read_end[-1] == ';')
        parser_refuse(parser, next->source, "only one statement can be run at a time");
    for (size_t i = 0; i < COUNT_OF(OTHER_STATEMENTS); i++)
        if (sql_token_is(next, OTHER_STATEMENTS[i]))
            parser_refuse(parser, next->source,
                          "the connection is read-only and runs only queries");
    parser_refuse(parser, next->source, "syntax error");
}

void parser_refuse_depth(Parser *parser, const char *place) {
    parser_refuse(parser, place, "the statement is nested too deeply; make it simpler");
}

static void need_memory(Parser *parser, bool allocated) {
    if (!have_memory(allocated, parser->error))
        longjmp(parser->failure, 1);
}

void *parser_alloc(Parser *parser, size_t size) {
    void *memory = arena_alloc(parser->arena, size, parser->error);
    need_memory(parser, memory != NULL);
    return memory;
}

List parser_append(Parser *parser, List list, const void *item) {
    need_memory(parser, list_add(&list, parser->arena, item, parser->error));
    return list;
}

const char *parser_concat(Parser *parser, const char *first, const char *second) {
    const char *both = arena_printf(parser->arena, parser->error, "%s%s", first, second);
    need_memory(parser, both != NULL);
    return both;
}

const char *parser_upper(Parser *parser, const char *word) {
    char *upper = parser_alloc(parser, strlen(word) + 1);
    for (size_t i = 0; word[i]; i++)
        upper[i] = ascii_upper(word[i]);
    return upper;
}

/* The last token is no word, so one always stays. */
static bool take_word(List *tokens, const char *word) {
    if (!sql_token_is(tokens->items[0], word))
        return false;
    *tokens = (List){tokens->items + 1, tokens->count - 1};
    return true;
}

static void mark_change(Parser *parser, const List *tokens) {
    Token *first = tokens->items[0];
    bool is_update = sql_token_is(first, "UPDATE");
    if (!is_update && !sql_token_is(first, "DELETE"))
        parser_refuse(parser, first->source,
                      "expected UPDATE or DELETE; to make a file of new rows, use --from");
    first->kind = is_update ? TK_UPDATE : TK_DELETE;
    for (size_t i = 2; is_update && i < tokens->count; i++) {
        Token *token = tokens->items[i];
        if (sql_token_is(token, "SET")) {
            token->kind = TK_SET;
            return;
        }
    }
}

typedef enum { EXPECT_QUERY, EXPECT_VIEW, EXPECT_CHANGE } Expected;

static bool run(Parser *parser, Expected expected) {
    if (setjmp(parser->failure))
        return false;
    List tokens = lex_statement(parser);
    parser->parsed->is_explained = expected == EXPECT_QUERY && take_word(&tokens, "EXPLAIN");
    if (parser->parsed->is_explained && take_word(&tokens, "QUERY") && !take_word(&tokens, "PLAN"))
        parser_refuse(parser, ((const Token *)tokens.items[0])->source, "expected QUERY PLAN");
    mark_keywords(&tokens);
    Token *first = tokens.items[0];
    if (expected == EXPECT_VIEW && !sql_token_is(first, "CREATE"))
        parser_refuse(parser, first->source, "expected CREATE VIEW");
    if (expected == EXPECT_VIEW)
        first->kind = TK_CREATE;
    if (expected == EXPECT_CHANGE)
        mark_change(parser, &tokens);
    grammar_run(parser, &tokens);
    check_query_depth(parser, parser->parsed->query, 0);
    return true;
}

static bool parse(const char *text, Expected expected, Arena *arena, ParsedSql *parsed,
                  Error *error) {
    *parsed = (ParsedSql){0};
    Parser parser = {
        .text = text, .read_end = text, .arena = arena, .parsed = parsed, .error = error};
    return run(&parser, expected);
}

bool sql_parse(const char *text, Arena *arena, ParsedSql *parsed, Error *error) {
    return parse(text, EXPECT_QUERY, arena, parsed, error);
}

bool sql_parse_view(const char *text, Arena *arena, ParsedSql *parsed, Error *error) {
    return parse(text, EXPECT_VIEW, arena, parsed, error);
}

bool sql_parse_change(const char *text, Arena *arena, ParsedSql *parsed, Error *error) {
    return parse(text, EXPECT_CHANGE, arena, parsed, error);
}
