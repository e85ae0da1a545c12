#include "xfd/syntax/clauses.h"

#include <string.h>

#include "src/core/base/ascii.h"
#include "xfd/syntax/attributes.h"
#include "xfd/syntax/borrowed.h"
#include "xfd/syntax/condition_names.h"
#include "xfd/syntax/constants.h"
#include "xfd/syntax/format_clause.h"
#include "xfd/syntax/host_types.h"
#include "xfd/syntax/values.h"

/* Bits, floats of other forms, and items whose bytes are not in the record or not in its encoding.
 */
static const char UNREADABLE[] = "BIT ALIGNED FLOAT-DECIMAL-16 FLOAT-DECIMAL-34 FLOAT-BINARY-128 "
                                 "FLOAT-EXTENDED DYNAMIC ANY ENCODING";

static Usage usage_of(const Token *token) {
    return token->kind == TOKEN_WORD ? usage_named(token->text, strlen(token->text))
                                     : USAGE_UNSTATED;
}

static bool refuse_storage(Cursor *cursor, Item *item) {
    return FAIL_IN(cursor_peek(cursor)->place, cursor->error,
                   "%s has %s, which stores it in a way that cannot be read; describe its bytes in "
                   "its place, as PIC X(n)",
                   item_label(item), cursor_peek(cursor)->text);
}

/* What a handle, a pointer or an object reference points to has no bearing on its size. */
static void skip_referent(Cursor *cursor, const char *usage) {
    bool has_one = same_word(usage, "OBJECT") ? cursor_accept(cursor, "REFERENCE")
                                              : cursor_accept(cursor, "OF TO");
    while (has_one && cursor_in_sentence(cursor) && !cursor_at_entry(cursor) &&
           (!starts_clause(cursor) || find_type(cursor->description->scope, cursor_peek(cursor))))
        cursor_take(cursor);
}

static bool parse_usage(Cursor *cursor, Item *item) {
    if (cursor_accept(cursor, "USAGE"))
        cursor_accept(cursor, "IS");
    if (token_is(cursor_peek(cursor), "SQL"))
        return parse_sql_type(cursor, item);
    if (token_is(cursor_peek(cursor), "TYPE") ||
        find_type(cursor->description->scope, cursor_peek(cursor)))
        return parse_type(cursor, item);
    if (token_is(cursor_peek(cursor), UNREADABLE))
        return refuse_storage(cursor, item);
    item->usage = usage_of(cursor_peek(cursor));
    if (item->usage == USAGE_UNSTATED)
        return cursor_expected(cursor,
                               "a usage such as DISPLAY, COMP or COMP-3, or an earlier TYPEDEF");
    item->usage_text = cursor_take(cursor)->text;
    if (item->usage == USAGE_HANDLE || item->usage == USAGE_POINTER)
        skip_referent(cursor, item->usage_text);
    if (item->usage == USAGE_PACKED && token_is(cursor_peek(cursor), "WITH NO")) {
        cursor_skip_words(cursor, "WITH NO");
        item->usage = USAGE_COMP_6;
        return cursor_accept(cursor, "SIGN") || cursor_expected(cursor, "SIGN");
    }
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

bool set_picture(Cursor *cursor, Item *item, const char *text, Place place) {
    const Description *description = cursor->description;
    Picture *picture = &item->picture;
    item->picture_text = text;
    if (!picture_parse(text, description->currency, picture, cursor->error)) {
        place_prefix(place, cursor->error);
        return false;
    }
    if (description->currency && description->currency_sign && picture->currency <= INT8_MAX &&
        ascii_upper((char)picture->currency) == ascii_upper(description->currency))
        picture->currency = description->currency_sign;
    return true;
}

/* Some compilers allow spaces in a picture: X( 3), X (3) and 9(5) V99. */
static bool picture_goes_on(const char *text, const Token *next) {
    const char *bracket = strrchr(text, '(');
    const char *word = next->text;
    bool is_fraction = ascii_upper(word[0]) == 'V' && word[1] == '9' &&
                       !word[1 + strspn(word + 1, "()0123456789")];
    return next->kind == TOKEN_WORD &&
           ((bracket && !strchr(bracket, ')')) || *word == '(' || is_fraction);
}

static bool parse_picture(Cursor *cursor, Item *item) {
    enum { MOST_PARTS = 8 };
    if (item->picture_text || item_is_group(item))
        return cursor_expected(cursor, "a period to end the entry");
    if (cursor_accept(cursor, "PIC PICTURE"))
        cursor_accept(cursor, "IS");
    const Token *first = cursor_word(cursor, "a picture such as X(10)");
    if (!first)
        return false;
    Token whole = *first;
    for (int i = 0;
         whole.text && i < MOST_PARTS && picture_goes_on(whole.text, cursor_peek(cursor)); i++)
        whole.text = arena_printf(&cursor->description->arena, cursor->error, "%s%s", whole.text,
                                  cursor_take(cursor)->text);
    const char *text = whole.text ? expand_picture(cursor, &whole) : NULL;
    return text && set_picture(cursor, item, text, whole.place);
}

static bool parse_byte_length(Cursor *cursor, Item *item) {
    if (!item->picture.is_utf8)
        return cursor_expected(cursor, "PIC U before BYTE-LENGTH");
    cursor_take(cursor);
    cursor_accept(cursor, "IS");
    return parse_size(cursor, &item->picture.size) &&
           (item->picture.size > 0 ||
            FAIL_IN(item->place, cursor->error, "%s has a BYTE-LENGTH of 0; expected 1 or more",
                    item_label(item)));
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

static bool parse_depending(Cursor *cursor, Item *item);

/* The greatest number is left for finish_description(), which knows the count. */
static bool parse_unbounded(Cursor *cursor, Item *item) {
    cursor_accept(cursor, "TIMES");
    item->occurs = 1;
    if (!token_is(cursor_peek(cursor), "DEPENDING"))
        return cursor_expected(cursor, "DEPENDING ON, or the greatest number of occurrences,");
    if (!parse_depending(cursor, item))
        return false;
    const List *counts = &cursor->description->scope->counts;
    ((PendingCount *)counts->items[counts->count - 1])->is_unbounded = true;
    return true;
}

static bool parse_occurs(Cursor *cursor, Item *item) {
    if (item->occurs)
        return cursor_expected(cursor, "a period to end the entry");
    Place place = cursor_take(cursor)->place;
    if (token_is(cursor_peek(cursor), "DYNAMIC ANY"))
        return refuse_storage(cursor, item);
    size_t least = 0;
    if (token_is(cursor_peek_next(cursor), "TO")) {
        if (!parse_size(cursor, &least))
            return false;
        cursor_take(cursor);
    }
    if (cursor_accept(cursor, "UNBOUNDED"))
        return parse_unbounded(cursor, item);
    if (!parse_size(cursor, &item->occurs))
        return false;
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
    Cursor start = *cursor;
    return skip_value(cursor) && read_initial_value(start, cursor->at, item);
}

static bool parse_typedef(Cursor *cursor, Item *item) {
    if (item->parent || !item->name)
        return FAIL_IN(item->place, cursor->error,
                       "%s is a TYPEDEF, which needs a name and level 01 or 77", item_label(item));
    cursor_take(cursor);
    cursor_accept(cursor, "STRONG");
    item->is_type = true;
    Symbol *symbol = scope_declare(cursor->description, item->name, cursor->error);
    if (symbol)
        symbol->type = item;
    return symbol != NULL;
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
    {"FORMAT", parse_format_clause, false},
    {"OCCURS", parse_occurs, true},
    {"DEPENDING", parse_depending, false},
    {"ASCENDING DESCENDING INDEXED", skip_names, false},
    {"SYNC SYNCHRONIZED SYNCHRONISED", parse_synchronized, true},
    {"JUST JUSTIFIED", parse_justified, true},
    {"BLANK", parse_blank, true},
    {"GROUP-USAGE", parse_group_usage, true},
    {"BYTE-LENGTH", parse_byte_length, false},
    {"TYPEDEF", parse_typedef, false},
    {"TYPE", parse_type, false},
    {"SAME", parse_same_as, false},
    {"LIKE", parse_like, false},
    {"SQL", parse_sql_type, false},
    {"VARYING", parse_varying, false},
    {UNREADABLE, refuse_storage, false},
};

static const Clause *clause_at(const Cursor *cursor) {
    static const Clause BARE_USAGE = {"", parse_usage, true};
    static const Clause BARE_TYPE = {"", parse_type, false};
    static const Clause ATTRIBUTE = {"", skip_attribute, false};
    for (size_t i = 0; i < COUNT_OF(CLAUSES); i++)
        if (token_is(cursor_peek(cursor), CLAUSES[i].first_words))
            return &CLAUSES[i];
    if (usage_of(cursor_peek(cursor)) != USAGE_UNSTATED)
        return &BARE_USAGE;
    if (find_type(cursor->description->scope, cursor_peek(cursor)))
        return &BARE_TYPE;
    return at_attribute(cursor) ? &ATTRIBUTE : NULL;
}

/* An item may well be called COUNT or CONTENT, and be a table's key. */
bool starts_clause(const Cursor *cursor) {
    const Clause *clause = clause_at(cursor);
    return clause && (clause->parse != skip_attribute ||
                      token_is(cursor_peek(cursor), "IS EXTERNAL GLOBAL BASED VOLATILE PRINTING"));
}

/* Most compilers do not reserve these, so they may well be names. */
static const char RARE_USAGES[] =
    "JAPANESE NCHAR UTF-8 NATIVE-2 NATIVE-4 NATIVE-8 POINTER-64 EVENT-POINTER MONITOR-POINTER "
    "MUTEX-POINTER SEMAPHORE-POINTER THREAD-POINTER";

bool at_item_name(const Cursor *cursor) {
    const Token *token = cursor_peek(cursor);
    const Token *next = cursor_peek_next(cursor);
    const Clause *clause = clause_at(cursor);
    if (token_is(token, "SAME") && token_is(next, "AS"))
        return false;
    if (!clause || !clause->may_lead || token_is(token, RARE_USAGES))
        return token->kind == TOKEN_WORD;
    if (token_is(token, "OBJECT"))
        return !token_is(next, "REFERENCE");
    if (token_is(token, "DATE"))
        return !at_date_format(cursor);
    if (token_is(token, "SIGN USAGE VALUE VALUES BLANK"))
        return next->kind == TOKEN_PERIOD || token_is(next, "PIC PICTURE REDEFINES OCCURS");
    Usage usage = usage_of(token);
    return token_is(next, "REDEFINES") || (usage != USAGE_UNSTATED && !usage_needs_picture(usage) &&
                                           token_is(next, "PIC PICTURE"));
}

/* Text that is an item's VALUE implies its picture, unless items follow under it. The bytes of a
 * character beyond ASCII depend on the compiler, so such text implies none. */
static bool imply_picture(Cursor *cursor, Item *item, size_t value) {
    Cursor operand = *cursor;
    operand.at = value;
    cursor_skip_words(&operand, "VALUE IS");
    const Token *literal = cursor_take(&operand);
    size_t length = strlen(literal->text);
    if (item->picture_text || item_is_group(item) || item_usage(item) != USAGE_DISPLAY ||
        literal->kind != TOKEN_LITERAL || cursor_peek(&operand)->kind == TOKEN_LITERAL ||
        token_is(cursor_peek(&operand), "&") || !length || !strchr("XZ", literal->prefix))
        return true;
    for (size_t i = 0; i < length; i++)
        if ((uint8_t)literal->text[i] > INT8_MAX)
            return true;
    length = literal->prefix == 'X' ? (length + 1) / 2 : length + (literal->prefix == 'Z');
    const char *text = arena_printf(&cursor->description->arena, cursor->error, "X(%zu)", length);
    cursor->description->scope->implied = item;
    return text && set_picture(cursor, item, text, literal->place);
}

bool parse_clauses(Cursor *cursor, Item *item) {
    size_t value = 0;
    while (cursor_in_sentence(cursor)) {
        const Clause *clause = clause_at(cursor);
        if (!clause && cursor_at_next_sentence(cursor))
            break;
        if (!clause)
            return cursor_expected(cursor, "a clause such as PIC, USAGE or OCCURS, or a period");
        value = clause->parse == parse_value ? cursor->at : value;
        if (!clause->parse(cursor, item))
            return false;
    }
    return (!value || imply_picture(cursor, item, value)) && cursor_end_sentence(cursor);
}

bool parse_lone_clauses(Cursor *cursor, Item *item) {
    if ((!starts_clause(cursor) && !parse_picture(cursor, item)) || !parse_clauses(cursor, item))
        return false;
    if (item->occurs)
        return FAIL_IN(item->place, cursor->error, "this describes one field; remove OCCURS");
    return cursor_peek(cursor)->kind == TOKEN_END || cursor_expected(cursor, "nothing more");
}
