/* OVER, and the named windows that it extends. */
#include "src/query/bind/ranges.h"

static const Window *find_base(Binder *b, const Scope *scope, const Window *window,
                               const char *at) {
    for (size_t i = 0; scope->windows && i < scope->windows->count; i++) {
        const Window *named = scope->windows->items[i];
        if (named == window) /* only an earlier one, so that no chain is a loop */
            break;
        if (same_name(named->name, window->base))
            return named;
    }
    refuse(b, "42000", at, "there is no window %.60s; define it in a WINDOW clause", window->base);
    return NULL;
}

static Window inherit(Binder *b, const Scope *scope, const Window *window, const char *at) {
    Window whole = *window;
    while (window->base && (window = find_base(b, scope, window, at))) {
        Window own = whole;
        if (!own.frame)
            whole = *window;
        whole.partition = own.partition.count ? own.partition : window->partition;
        whole.order = own.order.count ? own.order : window->order;
    }
    return whole;
}

/* SQLite allows no call in an offset, so a marker goes as it was bound. */
static BoundEdge bind_edge(Binder *b, const Scope *scope, FrameBound edge) {
    const Node *offset = edge.offset ? bind_expr(b, scope, edge.offset) : NULL;
    if (offset && offset->kind == NODE_CONVERT && edge.offset->kind == EXPR_PARAMETER)
        offset = offset->operands[0];
    return (BoundEdge){offset, edge.words};
}

static bool measures(const Window *window) {
    return same_name(window->frame, "RANGE") && (window->start.offset || window->end.offset);
}

static void bind_order(Binder *b, const Scope *scope, const Window *window, const char *at,
                       BoundWindow *bound) {
    for (size_t i = 0; i < window->order.count; i++) {
        const Ordering *ordering = window->order.items[i];
        const Node *value = bind_expr(b, scope, ordering->expr);
        BoundTerm term = {measures(window) && i == 0 ? measure_range(b, value, bound, at) : value,
                          .direction = ordering->direction};
        keep_copy(b, &bound->order, &term, sizeof term);
    }
}

const BoundWindow *bind_window(Binder *b, const Scope *scope, const Expr *call) {
    BoundWindow *bound = call->window ? allocate(b, 1, sizeof *bound) : NULL;
    if (!bound)
        return NULL;
    /* A named window that used itself would never end. */
    Scope inner = *scope;
    inner.windows = NULL;
    Window window = inherit(b, scope, call->window, call->source);
    for (size_t i = 0; i < window.partition.count; i++) {
        BoundTerm term = {bind_expr(b, &inner, window.partition.items[i]), .direction = ""};
        keep_copy(b, &bound->partition, &term, sizeof term);
    }
    bound->frame = window.frame;
    bound->exclude = window.exclude;
    if (window.frame) {
        bound->start = bind_edge(b, &inner, window.start);
        bound->end = bind_edge(b, &inner, window.end);
    }
    bind_order(b, &inner, &window, call->source, bound);
    if (!measures(&window) && (is_interval_edge(bound->start) || is_interval_edge(bound->end)))
        refuse(b, "42000", call->source, "only a RANGE frame takes an interval as its offset");
    return bound;
}

const Node *bind_window_call(Binder *b, const Scope *scope, const Expr *call) {
    Window window = inherit(b, scope, call->window, call->source);
    window.base = NULL;
    return measures(&window) && window.order.count == 1 ? bind_range_call(b, scope, call, &window)
                                                        : bind_call(b, scope, call);
}
