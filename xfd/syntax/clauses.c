#include "xfd/syntax/clauses.h"

#include <string.h>

#include "src/base/ascii.h"

static const char FIGURATIVES[] = "ZERO ZEROS ZEROES SPACE SPACES HIGH-VALUE HIGH-VALUES LOW-VALUE "
                                  "LOW-VALUES QUOTE QUOTES NULL NULLS";

static Usage usage_of(const Token *token) {
    return token->kind == TOKEN_WORD ? usage_named(token->text, strlen(token->text))
                                     : USAGE_UNSTATED;
}

static bool parse_usage(Cursor *cursor, Item *item) {
    if (cursor_accept(cursor, "USAGE"))
        cursor_accept(cursor, "IS");
    item->usage = usage_of(cursor_peek(cursor));
    if (item->usage == USAGE_UNSTATED)
        return cursor_expected(cursor, "a usage such as DISPLAY, COMP or COMP-3");
    item->usage_text = cursor_take(cursor)->text;
    Usage when_unsigned = usage_unsigned(item->usage);
    if (when_unsigned != USAGE_UNSTATED && !cursor_accept(cursor, "SIGNED") &&
        cursor_accept(cursor, "UNSIGNED"))
        item->usage = when_unsigned;
    return true;
}

static bool at_date_format(const Cursor *cursor) {
    return token_is(cursor_peek(cursor), "DATE") && token_is(cursor_peek_next(cursor), "FORMAT");
}

/* The word starts DATE FORMAT, or else is a usage. */
static bool parse_date(Cursor *cursor, Item *item) {
    if (!at_date_format(cursor))
        return parse_usage(cursor, item);
    cursor_accept(cursor, "DATE");
    cursor_accept(cursor, "FORMAT");
    cursor_accept(cursor, "IS");
    const Token *token = cursor_word(cursor, "a date pattern such as YYXXXX");
    if (!token)
        return false;
    if (ibm_pattern_parse(&item->date_pattern, token->text, strlen(token->text), cursor->error))
        return true;
    place_prefix(token->place, cursor->error);
    return false;
}

static bool parse_picture(Cursor *cursor, Item *item) {
    if (item->picture_text)
        return cursor_expected(cursor, "a period to end the entry");
    cursor_take(cursor);
    cursor_accept(cursor, "IS");
    const Token *token = cursor_word(cursor, "a picture such as X(10)");
    if (!token)
        return false;
    item->picture_text = token->text;
    if (picture_parse_with_currency(token->text, cursor->description->currency, &item->picture,
                                    cursor->error))
        return true;
    place_prefix(token->place, cursor->error);
    return false;
}

static bool parse_sign(Cursor *cursor, Item *item) {
    if (cursor_accept(cursor, "SIGN"))
        cursor_accept(cursor, "IS");
    item->sign.stated = true;
    item->sign.leading = cursor_accept(cursor, "LEADING");
    if (!item->sign.leading && !cursor_accept(cursor, "TRAILING"))
        return cursor_expected(cursor, "LEADING or TRAILING");
    item->sign.separate = cursor_accept(cursor, "SEPARATE");
    cursor_accept(cursor, "CHARACTER");
    return true;
}

static bool parse_redefines(Cursor *cursor, Item *item) {
    cursor_take(cursor);
    const Token *name = cursor_word(cursor, "the name of the item that is redefined");
    if (!name)
        return false;
    const List *siblings = item->parent ? &item->parent->children : &cursor->description->records;
    for (size_t i = siblings->count - 1; i > 0 && !item->redefines; i--) {
        Item *earlier = siblings->items[i - 1];
        if (earlier->name && same_word(earlier->name, name->text))
            item->redefines = earlier;
    }
    return item->redefines ||
           FAIL_IN(name->place, cursor->error,
                   "%s REDEFINES %s, but no earlier item of the same level has that name",
                   item_label(item), name->text);
}

static bool is_constant(const Token *token) {
    const char *text = token->text;
    return token->kind == TOKEN_LITERAL || token_is(token, FIGURATIVES) ||
           (token->kind == TOKEN_WORD && strspn(text, "0123456789+-.,Ee") == strlen(text) &&
            strpbrk(text, "0123456789"));
}

static bool skip_constant(Cursor *cursor) {
    cursor_accept(cursor, "ALL");
    if (!is_constant(cursor_peek(cursor)))
        return cursor_expected(cursor, "a literal or a number");
    cursor_take(cursor);
    return true;
}

/* An initial value has no bearing on what a file holds. */
static bool parse_value(Cursor *cursor, Item *item) {
    (void)item;
    cursor_take(cursor);
    cursor_accept(cursor, "IS ARE");
    return skip_constant(cursor);
}

typedef bool ClauseParser(Cursor *cursor, Item *item);

static const struct {
    const char *first_words;
    ClauseParser *parse;
} CLAUSES[] = {
    {"PIC PICTURE", parse_picture}, {"USAGE", parse_usage},
    {"REDEFINES", parse_redefines}, {"SIGN LEADING TRAILING", parse_sign},
    {"VALUE VALUES", parse_value},  {"DATE", parse_date},
};

static ClauseParser *clause_parser(const Token *token) {
    for (size_t i = 0; i < COUNT_OF(CLAUSES); i++)
        if (token_is(token, CLAUSES[i].first_words))
            return CLAUSES[i].parse;
    return usage_of(token) == USAGE_UNSTATED ? NULL : parse_usage;
}

bool starts_clause(const Cursor *cursor) {
    /* Copybooks do call items DATE, and a nameless USAGE DATE would be of no use. */
    if (token_is(cursor_peek(cursor), "DATE"))
        return at_date_format(cursor);
    return clause_parser(cursor_peek(cursor)) != NULL;
}

bool parse_clauses(Cursor *cursor, Item *item) {
    while (cursor_peek(cursor)->kind != TOKEN_PERIOD) {
        ClauseParser *parse = clause_parser(cursor_peek(cursor));
        if (!parse)
            return cursor_expected(cursor,
                                   "PIC, USAGE, SIGN, REDEFINES, VALUE, DATE FORMAT or a period");
        if (!parse(cursor, item))
            return false;
    }
    cursor_take(cursor);
    return true;
}

bool parse_condition_values(Cursor *cursor) {
    if (!cursor_accept(cursor, "VALUE VALUES"))
        return cursor_expected(cursor, "VALUE");
    cursor_accept(cursor, "IS ARE");
    do {
        cursor_accept(cursor, "THRU THROUGH");
        if (!skip_constant(cursor))
            return false;
    } while (cursor_peek(cursor)->kind != TOKEN_PERIOD);
    cursor_take(cursor);
    return true;
}
