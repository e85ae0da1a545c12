#include "xfd/syntax/program.h"

#include <string.h>

#include "src/core/date/bindate.h"
#include "xfd/syntax/transfers.h"
#include "xfd/text/lines.h"

enum { RANK_OF_PROTOTYPES = 1 << 20 };

static const char PARAGRAPHS[] =
    "PROGRAM-ID AUTHOR INSTALLATION DATE-WRITTEN DATE-COMPILED SECURITY REMARKS OPTIONS "
    "SOURCE-COMPUTER OBJECT-COMPUTER SPECIAL-NAMES REPOSITORY FILE-CONTROL I-O-CONTROL "
    "CLASS-CONTROL SPECIAL-CHARACTERS";
static const char STORAGE_SECTIONS[] = "WORKING-STORAGE LOCAL-STORAGE THREAD-LOCAL-STORAGE LINKAGE "
                                       "OBJECT-STORAGE BASED-STORAGE EXTENDED-STORAGE CONSTANT";
static const char DISPLAY_SECTIONS[] = "SCREEN REPORT COMMUNICATION";

bool start_area(Cursor *cursor, Area **area, bool is_storage) {
    Description *description = cursor->description;
    Area model = {.is_storage = is_storage,
                  .program = description->scope->programs,
                  .rank = *area ? (*area)->rank : 0};
    Area *next = arena_copy(&description->arena, &model, sizeof model, cursor->error);
    if (!next)
        return false;
    *area = next;
    return list_add(&description->scope->areas, &description->arena, next, cursor->error);
}

static bool at_header(const Cursor *cursor) {
    return cursor_peek(cursor)->kind == TOKEN_WORD && !token_is_digits(cursor_peek(cursor)) &&
           token_is(cursor_peek_next(cursor), "DIVISION SECTION");
}

static bool at_unit_boundary(const Cursor *cursor) {
    const Token *next = cursor_peek_next(cursor);
    if (token_is(cursor_peek(cursor), "END"))
        return token_is(next, "PROGRAM FUNCTION CLASS INTERFACE METHOD FACTORY OBJECT STATIC");
    return next->kind == TOKEN_PERIOD && token_is(cursor_peek(cursor), "FACTORY OBJECT STATIC");
}

bool at_program_part(const Cursor *cursor) {
    return at_unit_boundary(cursor) || at_header(cursor) ||
           token_is(cursor_peek(cursor), PARAGRAPHS) ||
           starts_program(cursor->tokens, cursor->at) ||
           token_is(cursor_peek(cursor), "SELECT FD SD DECIMAL-POINT");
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

static bool parse_decimal_point(Cursor *cursor) {
    cursor_accept(cursor, "IS");
    cursor->description->decimal_point = DECIMAL_POINT_COMMA;
    return cursor_accept(cursor, "COMMA") || cursor_expected(cursor, "COMMA");
}

static bool parse_currency(Cursor *cursor) {
    cursor_skip_words(cursor, "SIGN IS");
    if (cursor_peek(cursor)->kind != TOKEN_LITERAL)
        return cursor_expected(cursor, "a currency sign in quotes");
    const Token *sign = cursor_take(cursor);
    const Token *symbol = sign;
    cursor_accept(cursor, "WITH");
    if (cursor_accept(cursor, "PICTURE PIC") && cursor_accept(cursor, "SYMBOL"))
        symbol = cursor_take(cursor);
    if (symbol->prefix || strlen(symbol->text) != 1)
        return true;
    uint32_t code = 0;
    size_t length = sign->prefix ? 0 : strlen(sign->text);
    cursor->description->currency = symbol->text[0];
    cursor->description->currency_sign =
        utf8_decode(sign->text, length, &code) == length ? code : 0;
    return true;
}

static bool parse_numeric_sign(Cursor *cursor) {
    cursor_skip_words(cursor, "SIGN IS");
    SignClause *sign = &cursor->description->scope->sign;
    sign->stated = true;
    sign->leading = cursor_accept(cursor, "LEADING");
    if (!sign->leading && !cursor_accept(cursor, "TRAILING"))
        return cursor_expected(cursor, "LEADING or TRAILING");
    sign->separate = cursor_accept(cursor, "SEPARATE");
    return true;
}

/* Reads one of the clauses that bear on the data, or else passes over one token. */
static bool parse_special_name(Cursor *cursor) {
    const Token *token = cursor_take(cursor);
    const Token *next = cursor_peek(cursor);
    if (token_is(token, "DECIMAL-POINT"))
        return parse_decimal_point(cursor);
    if (token_is(token, "CURRENCY") && (token_is(next, "SIGN IS") || next->kind == TOKEN_LITERAL))
        return parse_currency(cursor);
    if (token_is(token, "DATE") && (token_is(next, "IS") || next->kind == TOKEN_LITERAL))
        return parse_date_style(cursor);
    if (token_is(token, "NUMERIC") && token_is(next, "SIGN"))
        return parse_numeric_sign(cursor);
    return true;
}

/* Some compilers let the heading SPECIAL-NAMES be left out, so every paragraph is read as one. */
static bool parse_paragraph(Cursor *cursor) {
    do {
        do {
            if (!parse_special_name(cursor))
                return false;
        } while (cursor_in_sentence(cursor) && !at_program_part(cursor));
        while (cursor_peek(cursor)->kind == TOKEN_PERIOD)
            cursor_take(cursor);
    } while (cursor_in_sentence(cursor) && !at_program_part(cursor) &&
             !token_is_digits(cursor_peek(cursor)));
    return true;
}

/* A prototype describes the parameters of a program that is elsewhere. */
static bool at_prototype(const Cursor *cursor) {
    enum { LONGEST_HEADING = 12 };
    Cursor ahead = *cursor;
    for (int i = 0;
         i < LONGEST_HEADING && !token_is(cursor_peek(&ahead), "ENVIRONMENT DATA SECTION SELECT");
         i++)
        if (token_is(cursor_take(&ahead), "EXTERNAL PROTOTYPE"))
            return true;
    return false;
}

static void set_special_names(Description *description, SpecialNames names) {
    description->decimal_point = names.decimal_point;
    description->date_style = names.date_style;
    description->scope->sign = names.sign;
}

void restore_special_names(Description *description, int program) {
    const List *kept = &description->scope->special_names;
    if ((size_t)program < kept->count)
        set_special_names(description, *(const SpecialNames *)kept->items[program]);
}

/* A nested program has the SPECIAL-NAMES of the outermost, and any other has its own. */
static bool start_next_program(Description *description, int ended, Error *error) {
    Scope *scope = description->scope;
    SpecialNames names = {description->decimal_point, description->date_style, scope->sign};
    const SpecialNames *kept = arena_copy(&description->arena, &names, sizeof names, error);
    scope->programs++;
    scope->open_programs += 1 - ended;
    if (scope->open_programs <= 0) {
        scope->open_programs = 0;
        set_special_names(description, (SpecialNames){0});
        description->currency = '\0';
    }
    return kept && list_add(&scope->special_names, &description->arena, kept, error);
}

/* Reads up to the next program, and starts an area for what that has before its records. */
static bool parse_procedure(Cursor *cursor, Area **area) {
    int ended = 0;
    while (cursor_peek(cursor)->kind != TOKEN_END && !starts_program(cursor->tokens, cursor->at)) {
        ended += token_is(cursor_peek(cursor), "END") &&
                 token_is(cursor_peek_next(cursor), "PROGRAM FUNCTION");
        if (!parse_statement(cursor))
            return false;
    }
    if (cursor_peek(cursor)->kind == TOKEN_END)
        return true;
    int rank = (*area)->rank;
    if (!start_next_program(cursor->description, ended, cursor->error) ||
        !start_area(cursor, area, true))
        return false;
    (*area)->rank = rank >= RANK_OF_PROTOTYPES ? rank - RANK_OF_PROTOTYPES : rank + 1;
    (*area)->is_preamble = true;
    return true;
}

static bool parse_header(Cursor *cursor, Area **area) {
    const Token *name = cursor_take(cursor);
    cursor_take(cursor);
    if (token_is(name, "PROCEDURE"))
        return parse_procedure(cursor, area);
    if (token_is(name, DISPLAY_SECTIONS))
        while (cursor_peek(cursor)->kind != TOKEN_END && !at_header(cursor))
            cursor_take(cursor);
    return !token_is(name, STORAGE_SECTIONS) || start_area(cursor, area, true);
}

bool parse_program_part(Cursor *cursor, Area **area) {
    if (starts_program(cursor->tokens, cursor->at) && (*area)->rank < RANK_OF_PROTOTYPES &&
        at_prototype(cursor))
        (*area)->rank += RANK_OF_PROTOTYPES;
    if (at_header(cursor))
        return parse_header(cursor, area);
    if (cursor_accept(cursor, "SELECT"))
        return parse_select(cursor, *area);
    if (!cursor_accept(cursor, "FD SD"))
        return parse_paragraph(cursor);
    /* Whatever stands before a file's first FD belongs to no FD. */
    (*area)->is_storage = !(*area)->file;
    return start_area(cursor, area, false) && parse_fd(cursor, *area);
}
