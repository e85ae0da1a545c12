#include "xfd/syntax/parser.h"

#include <string.h>

#include "src/core/base/ascii.h"
#include "src/core/base/limits.h"
#include "xfd/syntax/clauses.h"
#include "xfd/syntax/condition_names.h"
#include "xfd/syntax/constants.h"
#include "xfd/syntax/directives.h"
#include "xfd/syntax/files.h"
#include "xfd/syntax/program.h"

typedef struct {
    Cursor cursor;
    Area *area;
    Item *previous;
    Directives pending; /* for the next item */
    Place pending_place;
} Parser;

static bool start_record(Description *description, Item *record, Error *error) {
    return list_add(&description->records, &description->arena, record, error);
}

/* The parent is the nearest item of a lower level, so 03s and a later 02 are siblings. */
static bool attach(Parser *parser, Item *item, Error *error) {
    Description *description = parser->cursor.description;
    if (item->level == 1 || item->level == LONE_LEVEL)
        return start_record(description, item, error);
    item->parent = parser->previous;
    while (item->parent && item->parent->level >= item->level)
        item->parent = item->parent->parent;
    if (!item->parent) {
        item->parent =
            arena_copy(&description->arena,
                       &(Item){.place = item->place, .number = item->number, .area = item->area},
                       sizeof *item, error);
        if (!item->parent || !start_record(description, item->parent, error))
            return false;
    }
    if (item->parent == description->scope->implied) {
        item->parent->picture_text = NULL;
        item->parent->picture = (Picture){0};
    }
    if (item->parent->picture_text)
        return FAIL_IN(item->place, error,
                       "%s stands under %s, which has a picture and so is no group; check the "
                       "level numbers",
                       item_label(item), item_label(item->parent));
    return list_add(&item->parent->children, &description->arena, item, error);
}

/* Reads the name, if there is one, and uses up the directives that were waiting. */
static Item *start_item(Parser *parser, int level, Place place, Error *error) {
    Cursor *cursor = &parser->cursor;
    Item item = {.place = place,
                 .level = level,
                 .directives = parser->pending,
                 .number = cursor->description->items.count,
                 .area = parser->area};
    parser->pending = (Directives){0};
    Area *area = parser->area;
    claim_file_directive(cursor->description,
                         area->file ? &area->file->directive_name : &area->file_name);
    if (!cursor_accept(cursor, "FILLER") && at_item_name(cursor))
        item.name = cursor_take(cursor)->text;
    return arena_copy(&cursor->description->arena, &item, sizeof item, error);
}

/* An item cannot stand under the elementary one that it redefines, so it takes that one's level. */
static int level_meant(const Parser *parser, int level) {
    if (!token_is(cursor_peek(&parser->cursor), "REDEFINES") || level == LONE_LEVEL)
        return level;
    const char *name = cursor_peek_next(&parser->cursor)->text;
    for (const Item *item = parser->previous; item; item = item->parent) {
        const Item *original = item->redefines ? item->redefines : item;
        if (original->name && same_word(original->name, name))
            return original->picture_text && item->level < level ? item->level : level;
    }
    return level;
}

static bool parse_item(Parser *parser, int level, Place place, Error *error) {
    Description *description = parser->cursor.description;
    Item *item = start_item(parser, level, place, error);
    if (item)
        item->level = level_meant(parser, level);
    if (!item || !attach(parser, item, error))
        return false;
    parser->previous = item;
    return list_add(&description->items, &description->arena, item, error) &&
           (!item->name || scope_add_item(description, item->name, item, error)) &&
           parse_clauses(&parser->cursor, item);
}

static Item *parse_renamed(Cursor *cursor, const Item *item) {
    Reference reference;
    if (!cursor_reference(cursor, "the name of the item that is renamed", &reference))
        return NULL;
    Item *renamed = scope_resolve(cursor->description->scope, &reference, item);
    if (renamed && record_of(renamed) == item->parent)
        return renamed;
    place_error(reference.place, cursor->error,
                "%s RENAMES %s, but the record before it has no such item", item_label(item),
                reference.name);
    return NULL;
}

static bool parse_renames(Parser *parser, Place place, Error *error) {
    Cursor *cursor = &parser->cursor;
    Item *item = start_item(parser, RENAMES_LEVEL, place, error);
    if (!item)
        return false;
    if (!cursor_accept(cursor, "RENAMES"))
        return cursor_expected(cursor, "RENAMES");
    item->parent = parser->previous ? record_of(parser->previous) : NULL;
    item->redefines = item->depending = parse_renamed(cursor, item);
    if (item->redefines && cursor_accept(cursor, "THRU THROUGH"))
        item->depending = parse_renamed(cursor, item);
    if (!item->redefines || !item->depending)
        return false;
    if (item->depending->number < item->redefines->number)
        return FAIL_IN(place, error, "%s RENAMES %s THRU %s, which comes earlier; swap the two",
                       item_label(item), item->redefines->name, item->depending->name);
    Description *description = cursor->description;
    return list_add(&description->renames, &description->arena, item, error) &&
           (!item->name || scope_add_item(description, item->name, item, error)) &&
           cursor_end_sentence(cursor);
}

static bool is_level(int64_t level) {
    return (level >= 1 && level <= LAST_ORDINARY_LEVEL) || level == RENAMES_LEVEL ||
           level == LONE_LEVEL || level == CONSTANT_LEVEL || level == CONDITION_LEVEL;
}

static bool at_constant(const Cursor *cursor) {
    Cursor ahead = *cursor;
    cursor_take(&ahead);
    return cursor_accept(&ahead, "CONSTANT") && !cursor_accept(&ahead, "RECORD");
}

static bool parse_entry(Parser *parser, Error *error) {
    Cursor *cursor = &parser->cursor;
    const Token *token = cursor_peek(cursor);
    int64_t level = 0;
    if (!token_is_digits(token) || !parse_integer(token->text, strlen(token->text), &level) ||
        !is_level(level))
        return cursor_expected(cursor, "a level number (01 to 49, 66, 77, 78 or 88)");
    cursor_take(cursor);
    if (level == CONDITION_LEVEL)
        return parse_condition_name(cursor, parser->previous);
    if (cursor->description->items.count + cursor->description->renames.count >= MAX_ITEMS)
        return FAIL_IN(token->place, error,
                       "the layout has more than %d items; use a copybook of the record alone",
                       MAX_ITEMS);
    if (level == RENAMES_LEVEL)
        return parse_renames(parser, token->place, error);
    if (level != CONSTANT_LEVEL && !at_constant(cursor))
        return parse_item(parser, (int)level, token->place, error);
    const Token *name = cursor_word(cursor, "a constant's name");
    cursor_accept(cursor, "CONSTANT");
    return name && parse_constant(cursor, name->text);
}

static Remark remark_here(const Parser *parser) {
    return (Remark){.area = parser->area,
                    .record = parser->previous ? record_of(parser->previous) : NULL};
}

/* Keeps any doubt about the tokens that have been read since `start`. */
static bool note_doubt(const Parser *parser, size_t start, Error *error) {
    const Cursor *cursor = &parser->cursor;
    Remark remark = remark_here(parser);
    remark.warning = cursor->description->scope->doubt;
    /* A constant or a condition's name takes no room, but what was left out after it might. */
    if (token_is(cursor->tokens->items[start], "78 88")) {
        const Token *first = cursor->tokens->items[start];
        const Token *last = cursor->tokens->items[cursor->at - 1];
        remark.warning = last->doubt == first->doubt ? NULL : last->doubt;
        start = cursor->at;
    }
    for (size_t at = start; !remark.warning && at < cursor->at; at++)
        remark.warning = ((const Token *)cursor->tokens->items[at])->doubt;
    return !remark.warning || scope_remark(cursor->description, remark, error);
}

static bool parse_sentence(Parser *parser, Error *error) {
    Cursor *cursor = &parser->cursor;
    const Token *token = cursor_peek(cursor);
    if (token->kind == TOKEN_PERIOD)
        return cursor_end_sentence(cursor);
    if (token->kind == TOKEN_DIRECTIVE) {
        cursor_take(cursor);
        parser->pending_place = token->place;
        return parse_directives(cursor->description, token->text, token->place, &parser->pending,
                                error);
    }
    size_t start = cursor->at;
    cursor->description->scope->doubt = NULL;
    if (token_is_digits(token) || !at_program_part(cursor))
        return parse_entry(parser, error) && note_doubt(parser, start, error);
    parser->previous = NULL;
    return parse_program_part(cursor, &parser->area) &&
           (!token_is(token, "FD SD") || note_doubt(parser, cursor->at - 1, error));
}

/* A program has many records besides the wanted ones, so a fault in one waits until it is known
 * whether that one is wanted. */
static bool put_off(Parser *parser, const Error *fault, Error *error) {
    Area *area = parser->area;
    if (fault->status == STATUS_NO_MEMORY || (!area->file && !area->is_storage)) {
        *error = *fault;
        return false;
    }
    while (!cursor_at_entry(&parser->cursor) && cursor_in_sentence(&parser->cursor) &&
           !at_program_part(&parser->cursor))
        cursor_take(&parser->cursor);
    Description *description = parser->cursor.description;
    Remark remark = remark_here(parser);
    if (area->problem && (!remark.record || scope_fault_of(description->scope, remark.record)))
        return true;
    remark.fault = arena_copy(&description->arena, fault, sizeof *fault, error);
    area->problem = area->problem ? area->problem : remark.fault;
    return remark.fault && scope_remark(description, remark, error);
}

static bool changes_a_column(const Directives *directives) {
    return directives->is_date || directives->name || directives->use_group ||
           directives->storage || directives->whens.count > 0 || directives->null_ifs.count > 0;
}

static bool parse_sentences(Description *description, const List *tokens, Error *error) {
    Error fault;
    Parser parser = {.cursor = {description, tokens, 0, error}};
    Cursor *cursor = &parser.cursor;
    if (!start_area(cursor, &parser.area, false))
        return false;
    cursor->error = &fault;
    while (cursor_peek(cursor)->kind != TOKEN_END) {
        size_t start = cursor->at;
        if (parse_sentence(&parser, &fault) &&
            (cursor->at > start || cursor_expected(cursor, "an entry")))
            continue;
        cursor->at += cursor->at == start;
        if (!put_off(&parser, &fault, error))
            return false;
    }
    description->scope->end = cursor_peek(cursor)->place;
    claim_file_directive(description, &parser.area->file_name);
    return !changes_a_column(&parser.pending) ||
           FAIL_IN(parser.pending_place, error,
                   "no item follows this directive; put it on the line before its item");
}

bool parse_copybook(Description *description, const char *path, const Settings *settings,
                    Error *error) {
    if (!scope_open(description, error))
        return false;
    SourceText text = {.copy_paths = &settings->copy_paths,
                       .encoding = settings->encoding,
                       .has_dialect = settings->dialect != NULL,
                       .is_partly_wanted = settings->record_name != NULL,
                       .switches = description->scope->switches,
                       .arena = &description->arena,
                       .paths = description->paths,
                       .warnings = description->warnings};
    if (!source_text_read(&text, path, error))
        return false;
    description->scope->switches = text.switches;
    description->scope->page = text.page ? text.page : description->scope->page;
    description->paths = text.paths;
    description->warnings = text.warnings;
    return parse_sentences(description, &text.tokens, error);
}

Item *parse_lone_item(Description *description, const char *name, const char *clauses,
                      Error *error) {
    SourceText text = {.arena = &description->arena};
    Item *item =
        arena_copy(&description->arena, &(Item){.place = {.file = name}, .level = LONE_LEVEL},
                   sizeof *item, error);
    if (!item || !scope_open(description, error) || !source_text_scan(&text, name, clauses, error))
        return NULL;
    Cursor cursor = {description, &text.tokens, 0, error};
    return parse_lone_clauses(&cursor, item) ? item : NULL;
}
