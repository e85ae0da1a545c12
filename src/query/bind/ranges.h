/* RANGE frames with offsets. SQLite measures them only along a number, and exactly only along an
 * integer, so the order and the offsets are counted in the finest unit that any of them has. */
#pragma once

#include "src/query/bind/binder.h"

static inline bool is_interval_edge(BoundEdge edge) {
    return edge.offset && is_interval(edge.offset->type);
}

/* Gives what to order by in place of `order`, and brings the window's offsets to its unit. */
const Node *measure_range(Binder *b, const Node *order, BoundWindow *window, const char *at);

/* Binds the call over `window`, which inherits nothing and has one term in its order. */
const Node *bind_range_call(Binder *b, const Scope *scope, const Expr *call, const Window *window);
