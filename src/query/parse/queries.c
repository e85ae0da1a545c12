/* Builds queries and their joins. */
#include "src/core/base/ascii.h"
#include "src/query/parse/actions.h"

Query *query_of(Parser *parser, const char *start, Select *select) {
    Query *query = parser_alloc(parser, sizeof *query);
    query->source = start;
    query->arms = parser_append(parser, query->arms, select);
    return query;
}

Query *query_nest(Parser *parser, Query *nested) {
    Select *select = parser_alloc(parser, sizeof *select);
    select->nested = nested;
    return query_of(parser, nested->source, select);
}

SelectItem *select_item(Parser *parser, Expr *expr, const char *alias) {
    SelectItem *item = parser_alloc(parser, sizeof *item);
    *item = (SelectItem){expr, alias};
    return item;
}

Query *query_row(Parser *parser, const char *start, List values) {
    Select *select = parser_alloc(parser, sizeof *select);
    for (size_t i = 0; i < values.count; i++)
        select->items =
            parser_append(parser, select->items, select_item(parser, values.items[i], NULL));
    return query_of(parser, start, select);
}

Query *query_combine(Parser *parser, Query *left, const char *operation, Query *right) {
    if (left->limit)
        left = query_nest(parser, left);
    if (right->limit || right->arms.count > 1)
        right = query_nest(parser, right);
    Select *arm = right->arms.items[0];
    arm->operation = operation;
    left->arms = parser_append(parser, left->arms, arm);
    return left;
}

Query *query_of_change(Parser *parser, From *table, List settings, Expr *where) {
    Expr *id = expr_new(parser, EXPR_COLUMN, table->source, "_id");
    Select *select = parser_alloc(parser, sizeof *select);
    *select = (Select){.from = table, .where = where};
    select->items = parser_append(parser, select->items, select_item(parser, id, NULL));
    for (size_t i = 0; i < settings.count; i++)
        select->items = parser_append(parser, select->items, settings.items[i]);
    Ordering *by_id = parser_alloc(parser, sizeof *by_id);
    *by_id = (Ordering){id, ""};
    Query *query = query_of(parser, table->source, select);
    query->order = parser_append(parser, query->order, by_id);
    return query;
}

Query *query_limit(Parser *parser, Query *query, Limit limit) {
    if (query->limit && limit.count)
        parser_refuse(parser, limit.count->source,
                      "the query has TOP already; give only one limit");
    if (limit.count) {
        query->limit = limit.count;
        query->has_ties = limit.has_ties;
    }
    query->offset = limit.offset;
    return query;
}

From *from_new(Parser *parser, const char *start) {
    From *from = parser_alloc(parser, sizeof *from);
    from->source = start;
    return from;
}

From *from_call(Parser *parser, const char *start, const char *name, List arguments) {
    From *from = from_new(parser, start);
    const Expr *first = arguments.count ? arguments.items[0] : NULL;
    from->table = name;
    if (!name || !same_word(name, "cobol_warnings"))
        parser_refuse(parser, start,
                      "this SQL does not take table-valued functions; name a table or a view");
    else if (arguments.count > 1 || (first && first->kind != EXPR_STRING))
        parser_refuse(parser, start,
                      "cobol_warnings takes a table's name in single quotes, or nothing");
    else if (first)
        from->argument = first->text;
    return from;
}

From *from_join(Parser *parser, From *left, JoinKind kind, bool is_natural, From *right) {
    From *join = from_new(parser, left->source);
    join->left = left;
    join->join = kind;
    join->is_natural = is_natural;
    join->right = right;
    return join;
}

/* The standard reads `a, b JOIN c` as `a, (b JOIN c)`. SQLite reads it from left to right, so that
 * the ON may name `a`. We follow SQLite wherever both give the same rows. */
From *from_comma(Parser *parser, From *left, From *right) {
    From **first = &right;
    while ((*first)->left && (*first)->join != JOIN_RIGHT && (*first)->join != JOIN_FULL &&
           !(*first)->is_natural && !(*first)->using_names.count)
        first = &(*first)->left;
    *first = from_join(parser, left, JOIN_COMMA, false, *first);
    return right;
}

static bool lacks_condition(const From *from) {
    return from->left && !from->is_natural && !from->on && !from->using_names.count;
}

/* In `a JOIN b JOIN c ON x ON y`, only the second ON shows that b and c belong together. */
From *from_awaiting_condition(Parser *parser, From *joins, const char *place) {
    if (lacks_condition(joins))
        return joins;
    for (From *parent = joins; parent->left; parent = parent->left) {
        From *open = parent->left;
        if (lacks_condition(open) && open->join != JOIN_CROSS) {
            parent->left = open->right;
            open->right = joins;
            return open;
        }
    }
    parser_refuse(parser, place, "syntax error: no JOIN is waiting for this condition");
}
