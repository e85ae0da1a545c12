#include "xfd/text/lexer.h"

#include <string.h>

#include "src/core/base/ascii.h"
#include "src/core/base/limits.h"
#include "xfd/text/span.h"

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

bool kind_at(const List *tokens, size_t index, TokenKind kind) {
    return index < tokens->count && ((const Token *)tokens->items[index])->kind == kind;
}

bool word_at(const List *tokens, size_t index, const char *words) {
    if (!kind_at(tokens, index, TOKEN_WORD))
        return false;
    const char *text = ((const Token *)tokens->items[index])->text;
    return !strchr(text, '.') && span_starts_with(span_of(text), words);
}

static Place place_of(const Lexer *lexer, const char *at) {
    Place place = lexer->place;
    place.column += (int)(at - lexer->start);
    return place;
}

static bool starts_comment(const Lexer *lexer, const char *at) {
    return span_starts_comment((Span){at, lexer->end});
}

static bool starts_pseudo_text(const Lexer *lexer, const char *at) {
    return lexer->end - at >= 2 && at[0] == '=' && at[1] == '=';
}

/* As in `PIC X(5).05 B`. No picture has the digits 1 to 8 after its point, but a number may. */
static bool next_level_follows(const Lexer *lexer, const char *word, const char *period) {
    Span rest = {period + 1, lexer->end};
    Span level = span_to(rest, 2);
    if (*period != '.' || span_digits(level) != 2 || !span_count(level, "12345678") ||
        span_char(rest, 2) != ' ')
        return false;
    const List *tokens = &lexer->text->tokens;
    Span before = {word, period};
    return span_count(before, "+-0123456789") < span_length(before) ||
           word_at(tokens, tokens->count - 1, "PIC PICTURE OCCURS");
}

/* Punctuation separates only before a space: inside a picture or a number it is part of the word.
 */
static bool is_separator(const Lexer *lexer, const char *at) {
    if (ascii_is_space(*at))
        return true;
    return (*at == '.' || *at == ',' || *at == ';') &&
           (at + 1 == lexer->end || ascii_is_space(at[1]) || starts_comment(lexer, at + 1) ||
            starts_pseudo_text(lexer, at + 1));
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

static bool ends_word(const Lexer *lexer, const char *at) {
    return is_separator(lexer, at) || ascii_is_quote(*at) || starts_pseudo_text(lexer, at) ||
           starts_comment(lexer, at);
}

static bool lex_word(Lexer *lexer, Error *error) {
    const char *start = lexer->at;
    if (starts_pseudo_text(lexer, start)) {
        lexer->at += 2;
        return lex_add(lexer->text, TOKEN_WORD, start, 2, place_of(lexer, start), error);
    }
    for (; lexer->at < lexer->end && !ends_word(lexer, lexer->at); lexer->at++) {
        if (next_level_follows(lexer, start, lexer->at)) {
            const char *period = lexer->at++;
            return lex_add(lexer->text, TOKEN_WORD, start, (size_t)(period - start),
                           place_of(lexer, start), error) &&
                   lex_add(lexer->text, TOKEN_PERIOD, ".", 1, place_of(lexer, period), error);
        }
    }
    size_t length = (size_t)(lexer->at - start);
    if (lexer->at < lexer->end && ascii_is_quote(*lexer->at) && length <= 2)
        return lex_literal(lexer, start, error);
    return lex_add(lexer->text, TOKEN_WORD, start, length, place_of(lexer, start), error);
}

bool lex_code(SourceText *text, const char *code, size_t length, Place place, Error *error) {
    Lexer lexer = {text, code, code, code + length, place};
    bool done = true;
    while (done && lexer.at < lexer.end && !starts_comment(&lexer, lexer.at)) {
        if (text->tokens.count > MAX_WORDS)
            return FAIL_IN(place, error,
                           "the file has more than %d words; use a copybook of the record alone",
                           MAX_WORDS);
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
