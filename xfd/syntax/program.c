#include "xfd/syntax/program.h"

#include "src/base/ascii.h"
#include "src/date/bindate.h"

/* Paragraphs that have no bearing on the data. */
static const char IDLE_PARAGRAPHS[] = "PROGRAM-ID SOURCE-COMPUTER OBJECT-COMPUTER";

static bool at_header(const Cursor *cursor) {
    return cursor_peek(cursor)->kind == TOKEN_WORD &&
           token_is(cursor_peek_next(cursor), "DIVISION SECTION");
}

/* Whether the current paragraph is over, given that a sentence has just ended. */
static bool at_paragraph_end(const Cursor *cursor) {
    const Token *token = cursor_peek(cursor);
    return token->kind != TOKEN_WORD || ascii_is_digit(token->text[0]) || at_header(cursor) ||
           token_is(token, IDLE_PARAGRAPHS) || token_is(token, "SPECIAL-NAMES");
}

static bool take_period(Cursor *cursor) {
    if (cursor_peek(cursor)->kind != TOKEN_PERIOD)
        return cursor_expected(cursor, "a period");
    cursor_take(cursor);
    return true;
}

static bool skip_sentence(Cursor *cursor) {
    while (cursor_peek(cursor)->kind == TOKEN_WORD || cursor_peek(cursor)->kind == TOKEN_LITERAL)
        cursor_take(cursor);
    return take_period(cursor);
}

static bool parse_date_style(Cursor *cursor) {
    cursor_accept(cursor, "IS");
    const Token *literal = cursor_peek(cursor);
    if (literal->kind != TOKEN_LITERAL)
        return cursor_expected(cursor, "a date style in quotes, such as \"E/\"");
    BindateStyle style;
    if (!bindate_style_parse(literal->text, &style, cursor->error)) {
        place_prefix(literal->place, cursor->error);
        return false;
    }
    cursor->description->date_style = cursor_take(cursor)->text;
    return true;
}

/* Any other clause is refused: some, such as NUMERIC SIGN, change what the bytes mean. */
static bool parse_special_names(Cursor *cursor) {
    while (!at_paragraph_end(cursor)) {
        if (cursor_accept(cursor, "DATE")) {
            if (!parse_date_style(cursor))
                return false;
        } else if (cursor_accept(cursor, "DECIMAL-POINT")) {
            cursor_accept(cursor, "IS");
            if (!cursor_accept(cursor, "COMMA"))
                return cursor_expected(cursor, "COMMA");
        } else {
            return cursor_expected(cursor, "DATE IS or DECIMAL-POINT IS COMMA");
        }
        if (cursor_peek(cursor)->kind == TOKEN_PERIOD)
            cursor_take(cursor);
    }
    return true;
}

static bool skip_paragraph(Cursor *cursor) {
    return skip_sentence(cursor) && (at_paragraph_end(cursor) || skip_sentence(cursor));
}

bool parse_preamble(Cursor *cursor) {
    for (bool ok = true; ok;) {
        if (at_header(cursor))
            ok = skip_sentence(cursor);
        else if (token_is(cursor_peek(cursor), IDLE_PARAGRAPHS))
            ok = skip_paragraph(cursor);
        else if (cursor_accept(cursor, "SPECIAL-NAMES"))
            ok = take_period(cursor) && parse_special_names(cursor);
        else
            return true;
    }
    return false;
}
