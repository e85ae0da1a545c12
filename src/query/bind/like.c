/* LIKE, ILIKE and GLOB. */
#include "src/query/bind/binder.h"

const Node *bind_like(Binder *b, const Expr *expr, const Node **values) {
    for (size_t i = 0; i < expr->operands.count; i++)
        values[i] = as_text(b, values[i]);
    return new_node(b, NODE_LIKE, TRUTH_TYPE, expr->name, values, expr->operands.count);
}
