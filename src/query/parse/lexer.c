/* Cuts a statement into tokens. Every word is a name here; keywords.c has the rest. */
#include <string.h>

#include "src/core/base/ascii.h"
#include "src/query/parse/grammar.h"
#include "src/query/parse/parser.h"

static const char DIGITS[] = "0123456789";
static const char HEX_DIGITS[] = "0123456789ABCDEFabcdef";

/* Each comes before any that is a prefix of it. */
static const struct {
    const char *spelling;
    int kind;
    const char *meaning; /* where it is a second spelling */
} SYMBOLS[] = {
    {"::", TK_COLONS, NULL},   {"||", TK_CONCAT, NULL},     {"<<", TK_BITWISE, NULL},
    {">>", TK_BITWISE, NULL},  {"<>", TK_EQUALITY, NULL},   {"!=", TK_EQUALITY, "<>"},
    {"==", TK_EQUALITY, "="},  {"<=", TK_INEQUALITY, NULL}, {">=", TK_INEQUALITY, NULL},
    {"=", TK_EQUALITY, NULL},  {"<", TK_INEQUALITY, NULL},  {">", TK_INEQUALITY, NULL},
    {"&", TK_BITWISE, NULL},   {"|", TK_BITWISE, NULL},     {"+", TK_SIGN, NULL},
    {"-", TK_SIGN, NULL},      {"*", TK_STAR, NULL},        {"/", TK_DIVIDE, NULL},
    {"%", TK_DIVIDE, NULL},    {"~", TK_TILDE, NULL},       {"(", TK_LP, NULL},
    {")", TK_RP, NULL},        {"{", TK_LBRACE, NULL},      {"}", TK_RBRACE, NULL},
    {",", TK_COMMA, NULL},     {".", TK_DOT, NULL},         {";", TK_SEMICOLON, NULL},
    {"?", TK_PARAMETER, NULL},
};

bool sql_token_is(const Token *token, const char *word) {
    return span_is_word(token->source, token->length, word);
}

static bool starts_name(char c) {
    return ascii_is_letter(c) || c == '_' || (unsigned char)c >= 0x80;
}

static bool continues_name(char c) {
    return starts_name(c) || ascii_is_digit(c) || c == '$';
}

static const char *skip_blanks(Parser *parser, const char *at) {
    for (;;) {
        at = skip_spaces(at);
        if (at[0] == '-' && at[1] == '-') {
            at += strcspn(at, "\r\n");
        } else if (at[0] == '/' && at[1] == '*') {
            const char *end = strstr(at + 2, "*/");
            if (!end)
                parser_refuse(parser, at, "the comment is never closed");
            at = end + 2;
        } else {
            return at;
        }
    }
}

static void take_plain(Parser *parser, Token *token, int kind, const char *end) {
    token->kind = kind;
    token->length = (size_t)(end - token->source);
    token->text = memcpy(parser_alloc(parser, token->length + 1), token->source, token->length);
}

/* Inside the quotes, a doubled closing quote stands for one. */
static void take_quoted(Parser *parser, Token *token, int kind, const char *opening) {
    char quote = (char)(*opening == '[' ? ']' : *opening);
    const char *closing = strchr(opening + 1, quote);
    while (closing && closing[1] == quote)
        closing = strchr(closing + 2, quote);
    if (!closing)
        parser_refuse(parser, token->source, "the quote is never closed");
    char *out = parser_alloc(parser, (size_t)(closing - opening));
    token->kind = kind;
    token->length = (size_t)(closing + 1 - token->source);
    token->text = out;
    for (const char *at = opening + 1; at < closing; at += *at == quote ? 2 : 1)
        *out++ = *at;
}

static void take_blob(Parser *parser, Token *token) {
    take_quoted(parser, token, TK_BLOB, token->source + 1);
    size_t digits = strspn(token->text, HEX_DIGITS);
    if (token->text[digits] || digits % 2)
        parser_refuse(parser, token->source, "X'...' takes pairs of hexadecimal digits");
}

static void take_number(Parser *parser, Token *token) {
    const char *at = token->source + strspn(token->source, DIGITS);
    if (*at == '.')
        at += 1 + strspn(at + 1, DIGITS);
    if (ascii_upper(*at) == 'E') {
        const char *exponent = at + 1 + (at[1] == '+' || at[1] == '-');
        if (ascii_is_digit(*exponent))
            at = exponent + strspn(exponent, DIGITS);
    }
    if (continues_name(*at))
        parser_refuse(parser, token->source,
                      "not a decimal number; a name that starts with a digit needs double quotes");
    take_plain(parser, token, TK_NUMBER, at);
}

static void take_name(Parser *parser, Token *token) {
    const char *end = token->source;
    while (continues_name(*end))
        end++;
    take_plain(parser, token, TK_NAME, end);
}

static void take_symbol(Parser *parser, Token *token) {
    if (strncmp(token->source, "->", 2) == 0)
        parser_refuse(parser, token->source, "this SQL does not take -> or ->>; use json_extract");
    for (size_t i = 0; i < COUNT_OF(SYMBOLS); i++) {
        token->length = strlen(SYMBOLS[i].spelling);
        if (strncmp(token->source, SYMBOLS[i].spelling, token->length) == 0) {
            token->kind = SYMBOLS[i].kind;
            token->text = SYMBOLS[i].meaning ? SYMBOLS[i].meaning : SYMBOLS[i].spelling;
            return;
        }
    }
    parser_refuse(parser, token->source, "syntax error: this character has no meaning in SQL");
}

static void take_token(Parser *parser, Token *token) {
    const char *at = token->source;
    if (*at == '\'')
        take_quoted(parser, token, TK_STRING, at);
    else if (*at == '"' || *at == '[' || *at == '`')
        take_quoted(parser, token, TK_NAME, at);
    else if (ascii_upper(*at) == 'N' && at[1] == '\'')
        take_quoted(parser, token, TK_STRING, at + 1);
    else if (ascii_upper(*at) == 'X' && at[1] == '\'')
        take_blob(parser, token);
    else if (ascii_is_digit(at[*at == '.']))
        take_number(parser, token);
    else if (starts_name(*at))
        take_name(parser, token);
    else
        take_symbol(parser, token);
}

List lex_statement(Parser *parser) {
    List tokens = {0};
    for (const char *at = parser->text;;) {
        Token *token = parser_alloc(parser, sizeof *token);
        tokens = parser_append(parser, tokens, token);
        token->source = skip_blanks(parser, at);
        if (!*token->source)
            return tokens;
        take_token(parser, token);
        at = token->source + token->length;
    }
}
