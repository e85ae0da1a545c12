#include "xfd/syntax/parser.h"

#include <string.h>

#include "src/base/ascii.h"
#include "xfd/syntax/clauses.h"
#include "xfd/syntax/directives.h"
#include "xfd/syntax/program.h"

enum { LAST_ORDINARY_LEVEL = 49, CONDITION_LEVEL = 88 };

typedef struct {
    Cursor cursor;
    Item *previous;
    Directives pending; /* for the next item */
} Parser;

static bool start_record(Description *description, Item *record, Error *error) {
    return list_add(&description->records, &description->arena, record, error);
}

/* The parent is the nearest item of a lower level, so 03s and a later 02 are siblings. */
static bool attach(Parser *parser, Item *item, Error *error) {
    Description *description = parser->cursor.description;
    if (item->level == 1)
        return start_record(description, item, error);
    item->parent = parser->previous;
    while (item->parent && item->parent->level >= item->level)
        item->parent = item->parent->parent;
    if (!item->parent) {
        item->parent =
            arena_copy(&description->arena, &(Item){.place = item->place}, sizeof *item, error);
        if (!item->parent || !start_record(description, item->parent, error))
            return false;
    }
    if (item->parent->picture_text)
        return FAIL_IN(item->place, error,
                       "%s stands under %s, which has a picture and so is no group; check the "
                       "level numbers",
                       item_label(item), item_label(item->parent));
    return list_add(&item->parent->children, &description->arena, item, error);
}

static bool parse_item(Parser *parser, int level, Place place, Error *error) {
    Cursor *cursor = &parser->cursor;
    Description *description = cursor->description;
    Item *item = arena_alloc(&description->arena, sizeof *item, error);
    if (!item)
        return false;
    *item = (Item){.place = place, .level = level, .directives = parser->pending};
    parser->pending = (Directives){0};
    if (!cursor_accept(cursor, "FILLER") && cursor_peek(cursor)->kind == TOKEN_WORD &&
        !starts_clause(cursor))
        item->name = cursor_take(cursor)->text;
    if (!attach(parser, item, error))
        return false;
    parser->previous = item;
    return list_add(&description->items, &description->arena, item, error) &&
           parse_clauses(cursor, item);
}

static bool parse_entry(Parser *parser, Error *error) {
    Cursor *cursor = &parser->cursor;
    const Token *token = cursor_peek(cursor);
    int64_t level = 0;
    if (token->kind != TOKEN_WORD || !parse_integer(token->text, strlen(token->text), &level) ||
        level < 1 || (level > LAST_ORDINARY_LEVEL && level != CONDITION_LEVEL))
        return cursor_expected(cursor, "a level number (01 to 49, or 88)");
    cursor_take(cursor);
    if (level == CONDITION_LEVEL)
        return cursor_word(cursor, "a condition's name") && parse_condition_values(cursor);
    return parse_item(parser, (int)level, token->place, error);
}

static bool parse_entries(Parser *parser, Error *error) {
    Cursor *cursor = &parser->cursor;
    const Token *waiting = NULL;
    while (cursor_peek(cursor)->kind != TOKEN_END) {
        const Token *token = cursor_peek(cursor);
        waiting = token->kind == TOKEN_DIRECTIVE ? cursor_take(cursor) : NULL;
        if (!(waiting ? parse_directives(cursor->description, token->text, token->place,
                                         &parser->pending, error)
                      : parse_entry(parser, error)))
            return false;
    }
    if (waiting)
        return FAIL_IN(waiting->place, error,
                       "no item follows this directive; put it on the line before its item");
    return parser->previous || cursor_expected(cursor, "a data item such as 01 CUSTOMER");
}

bool parse_copybook(Description *description, const char *path, const Settings *settings,
                    Error *error) {
    SourceText text = {.copy_paths = &settings->copy_paths,
                       .arena = &description->arena,
                       .paths = description->paths,
                       .warnings = description->warnings};
    if (!source_text_read(&text, path, error))
        return false;
    description->paths = text.paths;
    description->warnings = text.warnings;
    Parser parser = {.cursor = {description, &text.tokens, 0, error}};
    return parse_preamble(&parser.cursor) && parse_entries(&parser, error);
}
