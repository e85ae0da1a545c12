/* Tells keywords from names. Fields are often called DATE, TOP or LIMIT, so few words are reserved:
 * most fall back to names in the grammar, and where that cannot decide, their neighbours do. */
#include "odbc-shim/sql/parse/grammar.h"
#include "odbc-shim/sql/parse/parser.h"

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
    return neighbour(place, -1)->kind == TOKEN_LBRACE;
}

static bool before_bracket(Place place) {
    return neighbour(place, 1)->kind == TOKEN_LP;
}

static bool before_string(Place place) {
    return neighbour(place, 1)->kind == TOKEN_STRING;
}

static bool before_count(Place place) {
    int next = neighbour(place, 1)->kind;
    return next == TOKEN_NUMBER || next == TOKEN_PARAMETER || next == TOKEN_LP;
}

static bool before_signed_count(Place place) {
    return before_count(place) || neighbour(place, 1)->kind == TOKEN_SIGN;
}

static bool before_interval(Place place) {
    return before_count(place) || before_string(place) ||
           (neighbour(place, 1)->kind == TOKEN_SIGN && neighbour(place, 2)->kind == TOKEN_STRING);
}

static bool before_first(Place place) {
    return sql_token_is(neighbour(place, 1), "FIRST") || sql_token_is(neighbour(place, 1), "NEXT");
}

static bool before_definition(Place place) {
    return sql_token_is(neighbour(place, 2), "AS");
}

static bool in_trim(Place place) {
    return neighbour(place, -1)->kind == TOKEN_LP && sql_token_is(neighbour(place, -2), "TRIM") &&
           neighbour(place, 1)->kind != TOKEN_RP;
}

static const struct {
    const char *word;
    int kind;
    bool (*applies)(Place place); /* NULL if anywhere */
} KEYWORDS[] = {
    {"ALL", TOKEN_ALL, NULL},
    {"AND", TOKEN_AND, NULL},
    {"ANY", TOKEN_ANY, before_bracket},
    {"AS", TOKEN_AS, NULL},
    {"ASC", TOKEN_ASC, NULL},
    {"BETWEEN", TOKEN_BETWEEN, NULL},
    {"BOTH", TOKEN_SIDE, in_trim},
    {"BY", TOKEN_BY, NULL},
    {"CASE", TOKEN_CASE, NULL},
    {"COLLATE", TOKEN_COLLATE, NULL},
    {"CROSS", TOKEN_CROSS, NULL},
    {"CURRENT", TOKEN_CURRENT, NULL},
    {"D", TOKEN_MOMENT, after_brace},
    {"DATE", TOKEN_MOMENT, before_string},
    {"DESC", TOKEN_DESC, NULL},
    {"DISTINCT", TOKEN_DISTINCT, NULL},
    {"ELSE", TOKEN_ELSE, NULL},
    {"END", TOKEN_END, NULL},
    {"ESCAPE", TOKEN_ESCAPE, NULL},
    {"EXCEPT", TOKEN_EXCEPT, NULL},
    {"EXCLUDE", TOKEN_EXCLUDE, NULL},
    {"EXISTS", TOKEN_EXISTS, before_bracket},
    {"FETCH", TOKEN_FETCH, before_first},
    {"FILTER", TOKEN_FILTER, before_bracket},
    {"FIRST", TOKEN_FIRST, NULL},
    {"FN", TOKEN_FN, after_brace},
    {"FOLLOWING", TOKEN_FOLLOWING, NULL},
    {"FOR", TOKEN_FOR, NULL},
    {"FROM", TOKEN_FROM, NULL},
    {"FULL", TOKEN_FULL, NULL},
    {"GLOB", TOKEN_LIKE, NULL},
    {"GROUP", TOKEN_GROUP, NULL},
    {"GROUPS", TOKEN_GROUPS, NULL},
    {"HAVING", TOKEN_HAVING, NULL},
    {"IN", TOKEN_IN, NULL},
    {"INNER", TOKEN_INNER, NULL},
    {"INTERSECT", TOKEN_INTERSECT, NULL},
    {"INTERVAL", TOKEN_INTERVAL, before_interval},
    {"IS", TOKEN_IS, NULL},
    {"ISNULL", TOKEN_ISNULL, NULL},
    {"JOIN", TOKEN_JOIN, NULL},
    {"LAST", TOKEN_LAST, NULL},
    {"LEADING", TOKEN_SIDE, in_trim},
    {"LEFT", TOKEN_LEFT, NULL},
    {"LIKE", TOKEN_LIKE, NULL},
    {"LIMIT", TOKEN_LIMIT, before_signed_count},
    {"MATERIALIZED", TOKEN_MATERIALIZED, NULL},
    {"NATURAL", TOKEN_NATURAL, NULL},
    {"NEXT", TOKEN_NEXT, NULL},
    {"NO", TOKEN_NO, NULL},
    {"NOT", TOKEN_NOT, NULL},
    {"NOTNULL", TOKEN_NOTNULL, NULL},
    {"NULL", TOKEN_NULL, NULL},
    {"NULLS", TOKEN_NULLS, NULL},
    {"OFFSET", TOKEN_OFFSET, before_signed_count},
    {"OJ", TOKEN_OJ, after_brace},
    {"ON", TOKEN_ON, NULL},
    {"ONLY", TOKEN_ONLY, NULL},
    {"OR", TOKEN_OR, NULL},
    {"ORDER", TOKEN_ORDER, NULL},
    {"OTHERS", TOKEN_OTHERS, NULL},
    {"OUTER", TOKEN_OUTER, NULL},
    {"OVER", TOKEN_OVER, NULL},
    {"PARTITION", TOKEN_PARTITION, NULL},
    {"PRECEDING", TOKEN_PRECEDING, NULL},
    {"RANGE", TOKEN_RANGE, NULL},
    {"READ", TOKEN_READ, NULL},
    {"RECURSIVE", TOKEN_RECURSIVE, NULL},
    {"RIGHT", TOKEN_RIGHT, NULL},
    {"ROW", TOKEN_ROW, NULL},
    {"ROWS", TOKEN_ROWS, NULL},
    {"SELECT", TOKEN_SELECT, NULL},
    {"SOME", TOKEN_ANY, before_bracket},
    {"T", TOKEN_MOMENT, after_brace},
    {"THEN", TOKEN_THEN, NULL},
    {"TIES", TOKEN_TIES, NULL},
    {"TIME", TOKEN_MOMENT, before_string},
    {"TIMESTAMP", TOKEN_MOMENT, before_string},
    {"TOP", TOKEN_TOP, before_count},
    {"TRAILING", TOKEN_SIDE, in_trim},
    {"TS", TOKEN_MOMENT, after_brace},
    {"UNBOUNDED", TOKEN_UNBOUNDED, NULL},
    {"UNION", TOKEN_UNION, NULL},
    {"USING", TOKEN_USING, NULL},
    {"VALUES", TOKEN_VALUES, NULL},
    {"VIEW", TOKEN_VIEW, NULL},
    {"WHEN", TOKEN_WHEN, NULL},
    {"WHERE", TOKEN_WHERE, NULL},
    {"WINDOW", TOKEN_WINDOW, before_definition},
    {"WITH", TOKEN_WITH, NULL},
};

static int kind_of_word(Place place) {
    if (neighbour(place, -1)->kind == TOKEN_DOT || neighbour(place, 1)->kind == TOKEN_DOT)
        return TOKEN_NAME;
    const Token *token = neighbour(place, 0);
    for (size_t i = 0; i < COUNT_OF(KEYWORDS); i++)
        if (sql_token_is(token, KEYWORDS[i].word) &&
            (!KEYWORDS[i].applies || KEYWORDS[i].applies(place)))
            return KEYWORDS[i].kind;
    return TOKEN_NAME;
}

/* The IN of POSITION(a IN (b)) would otherwise read as a test of membership. */
static void mark_position_in(const List *tokens, size_t bracket) {
    size_t depth = 1;
    for (size_t i = bracket + 1; i < tokens->count && depth > 0 && depth < MAX_SQL_DEPTH; i++) {
        Token *token = tokens->items[i];
        depth += token->kind == TOKEN_LP;
        depth -= token->kind == TOKEN_RP;
        if (depth == 1 && sql_token_is(token, "IN")) {
            token->kind = TOKEN_POSITION_IN;
            return;
        }
    }
}

void mark_keywords(const List *tokens) {
    for (Place place = {tokens, 0}; place.index < tokens->count; place.index++) {
        Token *token = tokens->items[place.index];
        if (token->kind == TOKEN_NAME)
            token->kind = kind_of_word(place);
        if (token->kind == TOKEN_LBRACE && sql_token_is(neighbour(place, 1), "LIMIT"))
            token->kind = TOKEN_LIMIT_BRACE; /* else it could open the {escape} of a LIKE */
        if (sql_token_is(token, "POSITION") && before_bracket(place))
            mark_position_in(tokens, place.index + 1);
    }
}
