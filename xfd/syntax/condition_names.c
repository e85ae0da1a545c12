#include "xfd/syntax/condition_names.h"

#include <inttypes.h>
#include <string.h>

#include "src/core/base/ascii.h"
#include "xfd/syntax/directive_line.h"
#include "xfd/syntax/values.h"

/* A second pass over a VALUE clause, whose end is known. Few names are ever used, so a value that
 * cannot be worked out is only noted. */
typedef struct {
    Cursor cursor;
    size_t end;
    ConditionName *name;
    const char *rest; /* of a word such as 1,2,3, in which commas part values; else NULL */
} ValueReader;

static Arena *arena_of(const ValueReader *reader) {
    return &reader->cursor.description->arena;
}

static bool at_value(const ValueReader *reader) {
    if (reader->rest)
        return true;
    return reader->cursor.at < reader->end && cursor_in_sentence(&reader->cursor) &&
           !token_is(cursor_peek(&reader->cursor), "WHEN FALSE");
}

static When *keep(const ValueReader *reader, When when) {
    return arena_copy(arena_of(reader), &when, sizeof when, reader->cursor.error);
}

/* False for a kind of literal that is not plain text or hex digits. */
static bool set_literal(When *when, const Token *token) {
    when->value = token->text;
    when->quote = token->prefix == 'X' ? 'X' : '"';
    return is_valid_value(when) && !(token->prefix && strchr("BHZ", token->prefix));
}

bool replace_constant(Description *description, When *when, Error *error) {
    const Symbol *symbol = description->scope ? scope_find(description->scope, when->value) : NULL;
    When replaced = *when;
    if (symbol && symbol->literal && set_literal(&replaced, symbol->literal))
        *when = replaced;
    else if (symbol && symbol->is_constant && !symbol->flaw)
        when->value = arena_printf(&description->arena, error, "%" PRId64, symbol->value);
    return when->value != NULL;
}

static bool take_literal(ValueReader *reader, const Token *token, When *when) {
    Cursor *cursor = &reader->cursor;
    if (!set_literal(when, token))
        reader->name->flaw = token->text;
    while (when->value && (cursor_accept(cursor, "&") || cursor_peek(cursor)->prefix == '&')) {
        const Token *next = cursor_take(cursor);
        if (next->kind != TOKEN_LITERAL || (next->prefix == 'X') != (token->prefix == 'X'))
            reader->name->flaw = next->text;
        when->value =
            arena_printf(arena_of(reader), cursor->error, "%s%s", when->value, next->text);
    }
    if (when->value && !is_valid_value(when))
        reader->name->flaw = token->text;
    return when->value != NULL;
}

/* Takes the text up to any comma that is no decimal point, and leaves the rest for later. */
static char *take_piece(ValueReader *reader, const char *text) {
    bool comma_is_point = reader->cursor.description->decimal_point == DECIMAL_POINT_COMMA;
    size_t length = strcspn(text, comma_is_point ? ";" : ",;");
    reader->rest = text[length] && text[length + 1] ? text + length + 1 : NULL;
    char *piece = arena_text(arena_of(reader), text, length, reader->cursor.error);
    char *comma = piece ? strchr(piece, ',') : NULL;
    if (comma)
        *comma = '.';
    return piece;
}

static bool take_word(ValueReader *reader, const char *text, When *when) {
    when->value = take_piece(reader, text);
    if (!when->value || !replace_constant(reader->cursor.description, when, reader->cursor.error))
        return false;
    const char *word = when->value;
    size_t length = strlen(word);
    Decimal number;
    if (when->quote || decimal_parse(word, length, &number))
        return true;
    if (span_is_among(word, length, "QUOTE QUOTES"))
        *when = (When){.kind = when->kind, .value = "\"", .quote = '"', .is_repeated = true};
    else if (!span_is_among(word, length,
                            "SPACE SPACES ZERO ZEROS ZEROES LOW-VALUE LOW-VALUES HIGH-VALUE "
                            "HIGH-VALUES"))
        reader->name->flaw = word;
    return true;
}

static When *take_value(ValueReader *reader) {
    When when = {.kind = WHEN_EQUAL};
    if (reader->rest)
        return take_word(reader, reader->rest, &when) ? keep(reader, when) : NULL;
    bool is_repeated = cursor_accept(&reader->cursor, "ALL");
    const Token *token = cursor_take(&reader->cursor);
    when.is_repeated = is_repeated && token->kind == TOKEN_LITERAL;
    bool done = token->kind == TOKEN_LITERAL ? take_literal(reader, token, &when)
                                             : take_word(reader, token->text, &when);
    return done ? keep(reader, when) : NULL;
}

static const When *take_range(ValueReader *reader) {
    When *first = take_value(reader);
    if (!first || reader->rest || !cursor_accept(&reader->cursor, "THRU THROUGH"))
        return first;
    When *last = take_value(reader);
    if (!last)
        return NULL;
    first->kind = WHEN_AT_LEAST;
    last->kind = WHEN_AT_MOST;
    return keep(reader, (When){.kind = WHEN_AND, .left = first, .right = last});
}

static bool read_values(ValueReader *reader) {
    cursor_skip_words(&reader->cursor, "VALUE VALUES IS ARE");
    while (at_value(reader)) {
        const When *range = take_range(reader);
        if (!range ||
            !list_add(&reader->name->values, arena_of(reader), range, reader->cursor.error))
            return false;
    }
    return true;
}

bool read_initial_value(Cursor start, size_t end, Item *item) {
    ConditionName flaws = {0};
    ValueReader reader = {.cursor = start, .end = end, .name = &flaws};
    cursor_skip_words(&reader.cursor, "VALUE VALUES IS ARE");
    if (!at_value(&reader))
        return true;
    const When *value = take_value(&reader);
    item->value = flaws.flaw || at_value(&reader) ? NULL : value;
    return value != NULL;
}

/* A level 66 has the number that the next ordinary item will get. */
static Item *owner_of(const Description *description, Item *previous) {
    const List *renames = &description->renames;
    Item *alias = renames->count ? renames->items[renames->count - 1] : NULL;
    return alias && previous && alias->number > previous->number ? alias : previous;
}

bool parse_condition_name(Cursor *cursor, Item *previous) {
    bool is_named = !token_is(cursor_peek(cursor), "VALUE VALUES");
    const Token *word = is_named ? cursor_word(cursor, "a condition's name") : NULL;
    ValueReader reader = {.cursor = *cursor};
    if ((is_named && !word) || !skip_condition_values(cursor))
        return false;
    Item *owner = owner_of(cursor->description, previous);
    if (!word || !owner)
        return true;
    reader.end = cursor->at;
    reader.name = arena_copy(arena_of(&reader), &(ConditionName){.name = word->text},
                             sizeof *reader.name, cursor->error);
    return reader.name && read_values(&reader) &&
           list_add(&owner->condition_names, arena_of(&reader), reader.name, cursor->error);
}
