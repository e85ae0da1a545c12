/* LIKE, ILIKE and GLOB. */
#include "src/query/bind/binder.h"
#include "src/query/runtime/runtime.h"

static const char *matcher(const Binder *b, const char *word) {
    if (same_name(word, "ILIKE"))
        return RUNTIME_PREFIX "ilike";
    return b->is_compatible ? RUNTIME_PREFIX "ascii_ilike" : RUNTIME_PREFIX "like";
}

const Node *bind_like(Binder *b, const Expr *expr, const Node **values) {
    size_t count = expr->operands.count;
    for (size_t i = 0; i < count; i++)
        values[i] = as_text(b, values[i]);
    if (!same_name(expr->name, "GLOB"))
        return new_call(b, matcher(b, expr->name), TRUTH_TYPE, values, count, (CallDetails){0});
    if (count > 2)
        return refuse(b, "42000", expr->source, "GLOB takes no ESCAPE; write [*] to match a *");
    return new_node(b, NODE_LIKE, TRUTH_TYPE, "GLOB", values, count);
}
