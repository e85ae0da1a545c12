/* Tells keywords from names. Fields are often called DATE, TOP or LIMIT, so few words are reserved:
 * most fall back to names in the grammar, and where that cannot decide, their neighbours do. */
#include "src/core/base/ascii.h"
#include "src/query/parse/grammar.h"
#include "src/query/parse/parser.h"

typedef struct {
    const List *tokens;
    size_t index;
} Place;

static const Token *neighbour(Place place, int distance) {
    static const Token NONE = {.source = ""};
    size_t index = place.index + (size_t)distance;
    return index < place.tokens->count ? place.tokens->items[index] : &NONE;
}

static bool after_brace(Place place) {
    return neighbour(place, -1)->kind == TK_LBRACE;
}

static bool before_bracket(Place place) {
    return neighbour(place, 1)->kind == TK_LP;
}

static bool before_string(Place place) {
    return neighbour(place, 1)->kind == TK_STRING;
}

static bool before_count(Place place) {
    int next = neighbour(place, 1)->kind;
    return next == TK_NUMBER || next == TK_PARAMETER || next == TK_LP;
}

static bool before_signed_count(Place place) {
    return before_count(place) || neighbour(place, 1)->kind == TK_SIGN;
}

static bool before_limit(Place place) {
    return before_signed_count(place) || sql_token_is(neighbour(place, 1), "ALL");
}

/* Not as the last word of a select item, where it is an alias. */
static bool before_pattern(Place place) {
    const Token *next = neighbour(place, 1);
    return next->kind && next->kind != TK_COMMA && next->kind != TK_RP &&
           next->kind != TK_SEMICOLON && !sql_token_is(next, "FROM");
}

static bool before_interval(Place place) {
    return before_count(place) || before_string(place) ||
           (neighbour(place, 1)->kind == TK_SIGN && neighbour(place, 2)->kind == TK_STRING);
}

static bool is_unit_of_time(const Token *token) {
    static const char *const UNITS[] = {"FRAC_SECOND", "SECOND", "MINUTE",  "HOUR", "DAY",
                                        "WEEK",        "MONTH",  "QUARTER", "YEAR"};
    bool is_plural = token->length && ascii_upper(token->source[token->length - 1]) == 'S';
    for (size_t i = 0; i < COUNT_OF(UNITS); i++)
        if (span_is_word(token->source, token->length - is_plural, UNITS[i]))
            return true;
    return false;
}

/* INTERVAL '6 months' has the form of DATE '2024-02-29', and a name after it is an alias. */
static bool before_string_alone(Place place) {
    return before_string(place) && !is_unit_of_time(neighbour(place, 2));
}

static bool between_units(Place place) {
    return is_unit_of_time(neighbour(place, 1)) &&
           (is_unit_of_time(neighbour(place, -1)) || neighbour(place, -1)->kind == TK_RP);
}

static bool between_rows(Place place) {
    return neighbour(place, -1)->kind == TK_RP &&
           (before_bracket(place) || sql_token_is(neighbour(place, 1), "ROW"));
}

static bool in_short_cast(Place place) {
    return neighbour(place, -2)->kind == TK_COLONS;
}

static bool before_sets(Place place) {
    return sql_token_is(neighbour(place, 1), "SETS") && neighbour(place, 2)->kind == TK_LP;
}

static bool before_group_order(Place place) {
    return sql_token_is(neighbour(place, 1), "GROUP") && neighbour(place, 2)->kind == TK_LP;
}

static bool before_time_zone(Place place) {
    return sql_token_is(neighbour(place, 1), "TIME") && sql_token_is(neighbour(place, 2), "ZONE");
}

static bool before_first(Place place) {
    return sql_token_is(neighbour(place, 1), "FIRST") || sql_token_is(neighbour(place, 1), "NEXT");
}

static bool before_definition(Place place) {
    return sql_token_is(neighbour(place, 2), "AS");
}

static bool in_trim(Place place) {
    return neighbour(place, -1)->kind == TK_LP && sql_token_is(neighbour(place, -2), "TRIM") &&
           neighbour(place, 1)->kind != TK_RP;
}

static const struct {
    const char *word;
    int kind;
    bool (*applies)(Place place); /* NULL if anywhere */
} KEYWORDS[] = {
    {"ALL", TK_ALL, NULL},
    {"AND", TK_AND, NULL},
    {"ANY", TK_ANY, before_bracket},
    {"AS", TK_AS, NULL},
    {"ASC", TK_ASC, NULL},
    {"BETWEEN", TK_BETWEEN, NULL},
    {"BOTH", TK_SIDE, in_trim},
    {"BY", TK_BY, NULL},
    {"CASE", TK_CASE, NULL},
    {"COLLATE", TK_COLLATE, NULL},
    {"CROSS", TK_CROSS, NULL},
    {"CURRENT", TK_CURRENT, NULL},
    {"D", TK_MOMENT, after_brace},
    {"DATE", TK_MOMENT, before_string},
    {"DESC", TK_DESC, NULL},
    {"DISTINCT", TK_DISTINCT, NULL},
    {"ELSE", TK_ELSE, NULL},
    {"END", TK_END, NULL},
    {"ESCAPE", TK_ESCAPE, NULL},
    {"EXCEPT", TK_EXCEPT, NULL},
    {"EXCLUDE", TK_EXCLUDE, NULL},
    {"EXISTS", TK_EXISTS, before_bracket},
    {"FETCH", TK_FETCH, before_first},
    {"FILTER", TK_FILTER, before_bracket},
    {"FIRST", TK_FIRST, NULL},
    {"FN", TK_FN, after_brace},
    {"FOLLOWING", TK_FOLLOWING, NULL},
    {"FOR", TK_FOR, NULL},
    {"FROM", TK_FROM, NULL},
    {"FULL", TK_FULL, NULL},
    {"GLOB", TK_LIKE, NULL},
    {"GROUP", TK_GROUP, NULL},
    {"GROUPING", TK_GROUPING, before_sets},
    {"GROUPS", TK_GROUPS, NULL},
    {"HAVING", TK_HAVING, NULL},
    {"ILIKE", TK_LIKE, before_pattern},
    {"IN", TK_IN, NULL},
    {"INNER", TK_INNER, NULL},
    {"INTERSECT", TK_INTERSECT, NULL},
    {"INTERVAL", TK_MOMENT, before_string_alone},
    {"INTERVAL", TK_INTERVAL, before_interval},
    {"IS", TK_IS, NULL},
    {"ISNULL", TK_ISNULL, NULL},
    {"JOIN", TK_JOIN, NULL},
    {"LAST", TK_LAST, NULL},
    {"LEADING", TK_SIDE, in_trim},
    {"LEFT", TK_LEFT, NULL},
    {"LIKE", TK_LIKE, NULL},
    {"LIMIT", TK_LIMIT, before_limit},
    {"MATERIALIZED", TK_MATERIALIZED, NULL},
    {"NATURAL", TK_NATURAL, NULL},
    {"NEXT", TK_NEXT, NULL},
    {"NO", TK_NO, NULL},
    {"NOT", TK_NOT, NULL},
    {"NOTNULL", TK_NOTNULL, NULL},
    {"NULL", TK_NULL, NULL},
    {"NULLS", TK_NULLS, NULL},
    {"OFFSET", TK_OFFSET, before_signed_count},
    {"OJ", TK_OJ, after_brace},
    {"ON", TK_ON, NULL},
    {"ONLY", TK_ONLY, NULL},
    {"OR", TK_OR, NULL},
    {"ORDER", TK_ORDER, NULL},
    {"OTHERS", TK_OTHERS, NULL},
    {"OUTER", TK_OUTER, NULL},
    {"OVER", TK_OVER, NULL},
    {"OVERLAPS", TK_OVERLAPS, between_rows},
    {"PARTITION", TK_PARTITION, NULL},
    {"PRECEDING", TK_PRECEDING, NULL},
    {"PRECISION", TK_TYPE_WORD, in_short_cast},
    {"RANGE", TK_RANGE, NULL},
    {"READ", TK_READ, NULL},
    {"RECURSIVE", TK_RECURSIVE, NULL},
    {"RIGHT", TK_RIGHT, NULL},
    {"ROW", TK_ROW, NULL},
    {"ROWS", TK_ROWS, NULL},
    {"SELECT", TK_SELECT, NULL},
    {"SOME", TK_ANY, before_bracket},
    {"T", TK_MOMENT, after_brace},
    {"THEN", TK_THEN, NULL},
    {"TIES", TK_TIES, NULL},
    {"TIME", TK_MOMENT, before_string},
    {"TIMESTAMP", TK_MOMENT, before_string},
    {"TO", TK_TO, between_units},
    {"TOP", TK_TOP, before_count},
    {"TRAILING", TK_SIDE, in_trim},
    {"TS", TK_MOMENT, after_brace},
    {"UNBOUNDED", TK_UNBOUNDED, NULL},
    {"UNION", TK_UNION, NULL},
    {"USING", TK_USING, NULL},
    {"VALUES", TK_VALUES, NULL},
    {"VARYING", TK_TYPE_WORD, in_short_cast},
    {"VIEW", TK_VIEW, NULL},
    {"WHEN", TK_WHEN, NULL},
    {"WHERE", TK_WHERE, NULL},
    {"WINDOW", TK_WINDOW, before_definition},
    {"WITH", TK_WITH, NULL},
    {"WITHIN", TK_WITHIN, before_group_order},
    {"WITHOUT", TK_WITHOUT, before_time_zone},
};

static int kind_of_word(Place place) {
    int before = neighbour(place, -1)->kind;
    if (before == TK_DOT || before == TK_COLONS || neighbour(place, 1)->kind == TK_DOT)
        return TK_NAME;
    const Token *token = neighbour(place, 0);
    for (size_t i = 0; i < COUNT_OF(KEYWORDS); i++)
        if (sql_token_is(token, KEYWORDS[i].word) &&
            (!KEYWORDS[i].applies || KEYWORDS[i].applies(place)))
            return KEYWORDS[i].kind;
    return TK_NAME;
}

/* The IN of POSITION(a IN (b)) would otherwise read as a test of membership. */
static void mark_position_in(const List *tokens, size_t bracket) {
    size_t depth = 1;
    for (size_t i = bracket + 1; i < tokens->count && depth > 0 && depth < MAX_SQL_DEPTH; i++) {
        Token *token = tokens->items[i];
        depth += token->kind == TK_LP;
        depth -= token->kind == TK_RP;
        if (depth == 1 && sql_token_is(token, "IN")) {
            token->kind = TK_POSITION_IN;
            return;
        }
    }
}

void mark_keywords(const List *tokens) {
    for (Place place = {tokens, 0}; place.index < tokens->count; place.index++) {
        Token *token = tokens->items[place.index];
        if (token->kind == TK_NAME)
            token->kind = kind_of_word(place);
        if (token->kind == TK_LBRACE && sql_token_is(neighbour(place, 1), "LIMIT"))
            token->kind = TK_LIMIT_BRACE; /* else it could open the {escape} of a LIKE */
        if (sql_token_is(token, "POSITION") && before_bracket(place))
            mark_position_in(tokens, place.index + 1);
    }
}
