/* FILTER and OVER. Named windows are written out in full. */
#include "src/query/bind/translator.h"

static const Window *find_base(Translator *t, const Scope *scope, const Window *window,
                               const char *at) {
    for (size_t i = 0; scope->windows && i < scope->windows->count; i++) {
        const Window *named = scope->windows->items[i];
        if (named == window) /* only an earlier one, so that no chain is a loop */
            break;
        if (same_name(named->name, window->base))
            return named;
    }
    refuse(t, "42000", at, "there is no window %.60s; define it in a WINDOW clause", window->base);
    return NULL;
}

static Window inherit(Translator *t, const Scope *scope, const Window *window, const char *at) {
    Window whole = *window;
    while (window->base && (window = find_base(t, scope, window, at))) {
        Window own = whole;
        if (!own.frame)
            whole = *window;
        whole.partition = own.partition.count ? own.partition : window->partition;
        whole.order = own.order.count ? own.order : window->order;
    }
    return whole;
}

static const char *bound(Translator *t, const Scope *scope, FrameBound edge) {
    return edge.offset
               ? sql_text(t, "%s %s", as_plain(t, translate_expr(t, scope, edge.offset)).sql,
                          edge.words)
               : edge.words;
}

static const char *ordering(Translator *t, const Scope *scope, const Window *window,
                            const char *at) {
    bool measures =
        same_name(window->frame, "RANGE") && (window->start.offset || window->end.offset);
    List parts = {0};
    for (size_t i = 0; i < window->order.count; i++) {
        const Ordering *term = window->order.items[i];
        Typed value = translate_expr(t, scope, term->expr);
        if (measures && value.type.kind == TYPE_DATE)
            value.sql = sql_text(t, "julianday(%s)", value.sql);
        else if (measures && value.type.kind != TYPE_INTEGER && value.type.kind != TYPE_DOUBLE)
            refuse(t, "42000", at,
                   "RANGE with an offset needs an order by an integer, a double or a date; use "
                   "ROWS, or CAST the order");
        keep(t, &parts, sql_text(t, "%s%s", value.sql, term->direction));
    }
    return parts.count ? sql_text(t, " ORDER BY %s", sql_joined(t, &parts, ", ")) : "";
}

const char *translate_window(Translator *t, const Scope *scope, const Expr *call) {
    const char *filter = call->filter ? sql_text(t, " FILTER (WHERE %s)",
                                                 translate_condition(t, scope, call->filter).sql)
                                      : "";
    if (!call->window)
        return filter;
    /* A named window that used itself would never end. */
    Scope inner = *scope;
    inner.windows = NULL;
    Window window = inherit(t, scope, call->window, call->source);
    List parts = {0};
    for (size_t i = 0; i < window.partition.count; i++)
        keep(t, &parts, translate_expr(t, &inner, window.partition.items[i]).sql);
    const char *frame = "";
    if (window.frame)
        frame = sql_text(t, " %s BETWEEN %s AND %s%s%s", window.frame,
                         bound(t, &inner, window.start), bound(t, &inner, window.end),
                         window.exclude ? " EXCLUDE " : "", window.exclude ? window.exclude : "");
    return sql_text(t, "%s OVER (%s%s%s%s)", filter, parts.count ? "PARTITION BY " : "",
                    sql_joined(t, &parts, ", "), ordering(t, &inner, &window, call->source), frame);
}
