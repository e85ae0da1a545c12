#include "xfd/text/lexer.h"

#include <string.h>

#include "src/base/ascii.h"

typedef struct {
    SourceText *text;
    const char *start, *at, *end;
    Place place; /* of `start` */
} Lexer;

bool lex_add(SourceText *text, TokenKind kind, const char *span, size_t length, Place place,
             Error *error) {
    Token *token = arena_alloc(text->arena, sizeof *token, error);
    if (!token)
        return false;
    *token = (Token){kind, arena_text(text->arena, span, length, error), '\0', place};
    return token->text && list_add(&text->tokens, text->arena, token, error);
}

static Place place_of(const Lexer *lexer, const char *at) {
    Place place = lexer->place;
    place.column += (int)(at - lexer->start);
    return place;
}

static bool is_quote(char c) {
    return c == '"' || c == '\'';
}

static bool starts_comment(const Lexer *lexer, const char *at) {
    return lexer->end - at >= 2 && at[0] == '*' && at[1] == '>';
}

/* Punctuation separates only before a space: inside a picture or a number it is part of the word.
 */
static bool is_separator(const Lexer *lexer, const char *at) {
    if (ascii_is_space(*at))
        return true;
    return (*at == '.' || *at == ',' || *at == ';') &&
           (at + 1 == lexer->end || ascii_is_space(at[1]) || starts_comment(lexer, at + 1));
}

static void undouble_quotes(char *text, char quote) {
    char *to = text;
    for (const char *from = text; *from; from += *from == quote ? 2 : 1)
        *to++ = *from;
    *to = '\0';
}

/* `start` is where the literal's prefix begins, if it has one; the lexer stands on its quote. */
static bool lex_literal(Lexer *lexer, const char *start, Error *error) {
    const char *opening = lexer->at++;
    for (;; lexer->at++) {
        if (lexer->at == lexer->end)
            return FAIL_IN(place_of(lexer, opening), error,
                           "this literal is never closed; add the closing %c", *opening);
        if (*lexer->at == *opening && (++lexer->at == lexer->end || *lexer->at != *opening))
            break;
    }
    if (!lex_add(lexer->text, TOKEN_LITERAL, opening + 1, (size_t)(lexer->at - opening) - 2,
                 place_of(lexer, start), error))
        return false;
    Token *token = lexer->text->tokens.items[lexer->text->tokens.count - 1];
    undouble_quotes((char *)token->text, *opening);
    if (start < opening)
        token->prefix = ascii_upper(opening[-1]);
    return true;
}

static bool lex_word(Lexer *lexer, Error *error) {
    const char *start = lexer->at;
    while (lexer->at < lexer->end && !is_separator(lexer, lexer->at) && !is_quote(*lexer->at))
        lexer->at++;
    size_t length = (size_t)(lexer->at - start);
    if (lexer->at < lexer->end && is_quote(*lexer->at) && length <= 2)
        return lex_literal(lexer, start, error);
    return lex_add(lexer->text, TOKEN_WORD, start, length, place_of(lexer, start), error);
}

bool lex_code(SourceText *text, const char *code, size_t length, Place place, Error *error) {
    Lexer lexer = {text, code, code, code + length, place};
    bool done = true;
    while (done && lexer.at < lexer.end && !starts_comment(&lexer, lexer.at)) {
        if (!is_separator(&lexer, lexer.at))
            done = lex_word(&lexer, error);
        else if (*lexer.at++ == '.')
            done = lex_add(text, TOKEN_PERIOD, ".", 1, place_of(&lexer, lexer.at - 1), error);
    }
    return done;
}

bool source_text_scan(SourceText *text, const char *name, const char *fragment, Error *error) {
    Place place = {.file = name};
    return lex_code(text, fragment, strlen(fragment), place, error) &&
           lex_add(text, TOKEN_END, "", 0, place, error);
}
