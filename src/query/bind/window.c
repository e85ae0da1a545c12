/* OVER, and the named windows that it extends. */
#include "src/query/bind/binder.h"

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

static BoundEdge bind_edge(Binder *b, const Scope *scope, FrameBound edge) {
    return (BoundEdge){edge.offset ? as_stored(b, bind_expr(b, scope, edge.offset)) : NULL,
                       edge.words};
}

/* RANGE with an offset measures how far apart two rows are, which for dates is in days. */
static const Node *measurable(Binder *b, const Node *value, const char *at) {
    if (value->type.kind == TYPE_DATE)
        return new_call(b, "julianday", DOUBLE_TYPE, &value, 1, (CallDetails){0});
    if (value->type.kind != TYPE_INTEGER && value->type.kind != TYPE_DOUBLE)
        refuse(b, "42000", at,
               "RANGE with an offset needs an order by an integer, a double or a date; use "
               "ROWS, or CAST the order");
    return value;
}

static void bind_order(Binder *b, const Scope *scope, const Window *window, const char *at,
                       List *terms) {
    bool measures =
        same_name(window->frame, "RANGE") && (window->start.offset || window->end.offset);
    for (size_t i = 0; i < window->order.count; i++) {
        const Ordering *ordering = window->order.items[i];
        const Node *value = bind_expr(b, scope, ordering->expr);
        BoundTerm term = {measures ? measurable(b, value, at) : value,
                          .direction = ordering->direction};
        keep_copy(b, terms, &term, sizeof term);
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
    bind_order(b, &inner, &window, call->source, &bound->order);
    return bound;
}
