/* Whether two nodes are one expression, as a key of GROUP BY and its use in the select list are. */
#include <string.h>

#include "src/query/bind/binder.h"

static bool same_text(const Node *left, const Node *right) {
    if (!left->text || !right->text)
        return left->text == right->text;
    return left->kind == NODE_COLLATE ? same_name(left->text, right->text)
                                      : strcmp(left->text, right->text) == 0;
}

static bool same_spelling(const Expr *left, const Expr *right) {
    return left->source_length == right->source_length &&
           memcmp(left->source, right->source, left->source_length) == 0;
}

static bool same_call(Binder *b, const CallDetails *left, const CallDetails *right) {
    return left->is_distinct == right->is_distinct && left->window == right->window &&
           same_node(b, left->filter, right->filter);
}

static bool same_details(Binder *b, const Node *left, const Node *right) {
    switch (left->kind) {
    case NODE_PARAMETER:
        return left->parameter == right->parameter;
    case NODE_COLUMN:
        return are_one_column(left, right);
    case NODE_CAST:
        return left->bits == right->bits;
    case NODE_CASE:
        return same_node(b, left->subject, right->subject);
    case NODE_CALL:
        return same_call(b, left->call, right->call);
    default:
        return true;
    }
}

bool same_node(Binder *b, const Node *left, const Node *right) {
    if (left == right || !left || !right || !take_step(b))
        return left == right;
    if (left->kind != right->kind || left->count != right->count || !same_text(left, right) ||
        !same_type(left->type, right->type))
        return false;
    if (left->kind == NODE_SUBQUERY || left->kind == NODE_EXISTS || left->kind == NODE_QUANTIFIED)
        return left->written != right->written && same_spelling(left->written, right->written);
    for (size_t i = 0; i < left->count; i++)
        if (!same_node(b, left->operands[i], right->operands[i]))
            return false;
    return same_details(b, left, right);
}
