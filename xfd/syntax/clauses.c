#include "xfd/syntax/clauses.h"

#include <string.h>

#include "src/core/base/ascii.h"
#include "xfd/syntax/constants.h"
#include "xfd/syntax/values.h"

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
    if (cursor_accept(cursor, "PIC PICTURE"))
        cursor_accept(cursor, "IS");
    const Token *token = cursor_word(cursor, "a picture such as X(10)");
    if (!token)
        return false;
    item->picture_text = expand_picture(cursor, token);
    if (!item->picture_text)
        return false;
    if (picture_parse(item->picture_text, cursor->description->currency, &item->picture,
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

static Item *earlier_sibling(const Scope *scope, const Item *item, const char *name) {
    const Symbol *symbol = scope_find(scope, name);
    for (size_t i = symbol ? symbol->items.count : 0; i > 0; i--) {
        Item *earlier = symbol->items.items[i - 1];
        if (earlier != item && earlier->parent == item->parent && earlier->area == item->area)
            return earlier;
    }
    return NULL;
}

static bool parse_redefines(Cursor *cursor, Item *item) {
    cursor_take(cursor);
    const Token *name = cursor_word(cursor, "the name of the item that is redefined");
    if (!name)
        return false;
    Item *earlier = earlier_sibling(cursor->description->scope, item, name->text);
    if (earlier)
        item->redefines = earlier->redefines ? earlier->redefines : earlier;
    if (earlier || !item->parent)
        return true;
    /* The original is in the program that copies this text. The first item stands in for it. */
    if (item->parent->level == 0 && item->parent->children.count == 1)
        return scope_add_item(cursor->description, name->text, item, cursor->error);
    return FAIL_IN(name->place, cursor->error,
                   "%s REDEFINES %s, but no earlier item of the same level has that name",
                   item_label(item), name->text);
}

static bool parse_occurs(Cursor *cursor, Item *item) {
    if (item->occurs)
        return cursor_expected(cursor, "a period to end the entry");
    Place place = cursor_take(cursor)->place;
    if (!parse_size(cursor, &item->occurs))
        return false;
    size_t least = 0;
    if (cursor_accept(cursor, "TO")) {
        least = item->occurs;
        if (token_is(cursor_peek(cursor), "UNBOUNDED"))
            return cursor_expected(cursor, "the greatest number of occurrences");
        if (!parse_size(cursor, &item->occurs))
            return false;
    }
    cursor_accept(cursor, "TIMES");
    return item->occurs >= max_size(least, 1) ||
           FAIL_IN(place, cursor->error, "%s OCCURS at most %zu times; expected %zu or more",
                   item_label(item), item->occurs, max_size(least, 1));
}

static bool has_count(const Scope *scope, const Item *item) {
    const List *counts = &scope->counts;
    return counts->count > 0 && ((PendingCount *)counts->items[counts->count - 1])->table == item;
}

static bool parse_depending(Cursor *cursor, Item *item) {
    Description *description = cursor->description;
    if (!item->occurs || has_count(description->scope, item))
        return cursor_expected(cursor, "OCCURS");
    cursor_take(cursor);
    cursor_accept(cursor, "ON");
    PendingCount *pending = arena_copy(&description->arena, &(PendingCount){.table = item},
                                       sizeof *pending, cursor->error);
    return pending && cursor_reference(cursor, "the name of the count", &pending->count) &&
           list_add(&description->scope->counts, &description->arena, pending, cursor->error);
}

/* The keys and indexes of a table take no room in the record. */
static bool skip_names(Cursor *cursor, Item *item) {
    (void)item;
    cursor_take(cursor);
    cursor_accept(cursor, "KEY BY");
    cursor_accept(cursor, "IS ARE");
    do {
        if (!cursor_word(cursor, "a name"))
            return false;
    } while (cursor_peek(cursor)->kind == TOKEN_WORD && !token_is_digits(cursor_peek(cursor)) &&
             !starts_clause(cursor));
    return true;
}

static bool parse_synchronized(Cursor *cursor, Item *item) {
    cursor_take(cursor);
    cursor_accept(cursor, "LEFT RIGHT");
    item->synchronized = true;
    return true;
}

static bool parse_justified(Cursor *cursor, Item *item) {
    cursor_take(cursor);
    cursor_accept(cursor, "RIGHT");
    item->justified = true;
    return true;
}

static bool parse_blank(Cursor *cursor, Item *item) {
    cursor_take(cursor);
    cursor_accept(cursor, "WHEN");
    item->blank_when_zero = true;
    return cursor_accept(cursor, "ZERO ZEROS ZEROES") || cursor_expected(cursor, "ZERO");
}

static bool parse_group_usage(Cursor *cursor, Item *item) {
    cursor_take(cursor);
    cursor_accept(cursor, "IS");
    return token_is(cursor_peek(cursor), "NATIONAL UTF-8") ? parse_usage(cursor, item)
                                                           : cursor_expected(cursor, "NATIONAL");
}

static bool parse_value(Cursor *cursor, Item *item) {
    (void)item;
    return skip_value(cursor);
}

/* These say where a program keeps the item, and not how. */
static bool skip_attribute(Cursor *cursor, Item *item) {
    (void)item;
    cursor_take(cursor);
    if (cursor_accept(cursor, "AS"))
        cursor_take(cursor);
    return true;
}

static bool parse_typedef(Cursor *cursor, Item *item) {
    if (item->parent)
        return FAIL_IN(item->place, cursor->error, "%s is a TYPEDEF, which needs level 01 or 77",
                       item_label(item));
    cursor_take(cursor);
    cursor_accept(cursor, "STRONG");
    item->is_type = true;
    return true;
}

static bool refuse_borrowed_type(Cursor *cursor, Item *item) {
    return FAIL_IN(cursor_peek(cursor)->place, cursor->error,
                   "%s takes its description from another entry, which is not supported; write "
                   "that entry's clauses and items here",
                   item_label(item));
}

typedef struct {
    const char *first_words;
    bool (*parse)(Cursor *cursor, Item *item);
    bool may_lead; /* it can come first in an entry without a name */
} Clause;

static const Clause CLAUSES[] = {
    {"PIC PICTURE", parse_picture, true},
    {"USAGE", parse_usage, true},
    {"REDEFINES", parse_redefines, true},
    {"SIGN LEADING TRAILING", parse_sign, true},
    {"VALUE VALUES", parse_value, true},
    {"DATE", parse_date, true},
    {"OCCURS", parse_occurs, true},
    {"DEPENDING", parse_depending, false},
    {"ASCENDING DESCENDING INDEXED", skip_names, false},
    {"SYNC SYNCHRONIZED SYNCHRONISED", parse_synchronized, true},
    {"JUST JUSTIFIED", parse_justified, true},
    {"BLANK", parse_blank, true},
    {"GROUP-USAGE", parse_group_usage, true},
    {"IS EXTERNAL GLOBAL BASED VOLATILE", skip_attribute, false},
    {"TYPEDEF", parse_typedef, false},
    {"TYPE SAME LIKE", refuse_borrowed_type, false},
};

static const Clause *clause_at(const Cursor *cursor) {
    static const Clause BARE_USAGE = {"", parse_usage, true};
    for (size_t i = 0; i < COUNT_OF(CLAUSES); i++)
        if (token_is(cursor_peek(cursor), CLAUSES[i].first_words))
            return &CLAUSES[i];
    return usage_of(cursor_peek(cursor)) == USAGE_UNSTATED ? NULL : &BARE_USAGE;
}

bool starts_clause(const Cursor *cursor) {
    return clause_at(cursor) != NULL;
}

bool at_item_name(const Cursor *cursor) {
    const Token *token = cursor_peek(cursor);
    const Token *next = cursor_peek_next(cursor);
    const Clause *clause = clause_at(cursor);
    if (!clause || !clause->may_lead)
        return token->kind == TOKEN_WORD;
    if (token_is(token, "DATE"))
        return !at_date_format(cursor);
    if (token_is(token, "SIGN USAGE VALUE VALUES BLANK"))
        return next->kind == TOKEN_PERIOD || token_is(next, "PIC PICTURE REDEFINES OCCURS");
    Usage usage = usage_of(token);
    return token_is(next, "REDEFINES") || (usage != USAGE_UNSTATED && !usage_needs_picture(usage) &&
                                           token_is(next, "PIC PICTURE"));
}

bool parse_clauses(Cursor *cursor, Item *item) {
    while (cursor_in_sentence(cursor)) {
        const Clause *clause = clause_at(cursor);
        if (!clause)
            return cursor_expected(cursor, "a clause such as PIC, USAGE or OCCURS, or a period");
        if (!clause->parse(cursor, item))
            return false;
    }
    return cursor_end_sentence(cursor);
}

bool parse_lone_clauses(Cursor *cursor, Item *item) {
    if ((!starts_clause(cursor) && !parse_picture(cursor, item)) || !parse_clauses(cursor, item))
        return false;
    if (item->occurs)
        return FAIL_IN(item->place, cursor->error, "this describes one field; remove OCCURS");
    return cursor_peek(cursor)->kind == TOKEN_END || cursor_expected(cursor, "nothing more");
}
