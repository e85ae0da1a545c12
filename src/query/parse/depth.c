/* Measures the finished tree, since a chain such as a + b + c deepens it without any nesting in
 * the text. Whatever walks the tree afterwards may then recurse freely. */
#include "src/query/parse/parser.h"

static void check_expr(Parser *parser, const Expr *expr, int depth);

static int descend(Parser *parser, const char *place, int depth) {
    if (depth >= MAX_SQL_DEPTH)
        parser_refuse_depth(parser, place);
    if (depth >= parser->parsed->depth)
        parser->parsed->depth = depth + 1;
    return depth + 1;
}

static void check_exprs(Parser *parser, const List *exprs, int depth) {
    for (size_t i = 0; i < exprs->count; i++)
        check_expr(parser, exprs->items[i], depth);
}

static void check_order(Parser *parser, const List *order, int depth) {
    for (size_t i = 0; i < order->count; i++)
        check_expr(parser, ((const Ordering *)order->items[i])->expr, depth);
}

static void check_window(Parser *parser, const Window *window, int depth) {
    check_exprs(parser, &window->partition, depth);
    check_order(parser, &window->order, depth);
    check_expr(parser, window->start.offset, depth);
    check_expr(parser, window->end.offset, depth);
}

static void check_expr(Parser *parser, const Expr *expr, int depth) {
    if (!expr)
        return;
    depth = descend(parser, expr->source, depth);
    check_exprs(parser, &expr->operands, depth);
    check_expr(parser, expr->subject, depth);
    check_expr(parser, expr->filter, depth);
    check_order(parser, &expr->order, depth);
    check_query_depth(parser, expr->query, depth);
    if (expr->window)
        check_window(parser, expr->window, depth);
}

static void check_from(Parser *parser, const From *from, int depth) {
    if (!from)
        return;
    depth = descend(parser, from->source, depth);
    check_query_depth(parser, from->query, depth);
    check_from(parser, from->left, depth);
    check_from(parser, from->right, depth);
    check_expr(parser, from->on, depth);
}

static void check_select(Parser *parser, const Select *select, int depth) {
    check_query_depth(parser, select->nested, depth);
    for (size_t i = 0; i < select->items.count; i++)
        check_expr(parser, ((const SelectItem *)select->items.items[i])->expr, depth);
    check_from(parser, select->from, depth);
    check_expr(parser, select->where, depth);
    check_exprs(parser, &select->group, depth);
    check_expr(parser, select->having, depth);
    for (size_t i = 0; i < select->windows.count; i++)
        check_window(parser, select->windows.items[i], depth);
}

void check_query_depth(Parser *parser, const Query *query, int depth) {
    if (!query)
        return;
    depth = descend(parser, query->source, depth);
    for (size_t i = 0; i < query->with.count; i++)
        check_query_depth(parser, ((const CommonTable *)query->with.items[i])->query, depth);
    for (size_t i = 0; i < query->arms.count; i++)
        check_select(parser, query->arms.items[i], depth);
    check_order(parser, &query->order, depth);
    check_expr(parser, query->limit, depth);
    check_expr(parser, query->offset, depth);
}
