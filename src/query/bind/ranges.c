#include "src/query/bind/ranges.h"

#include <string.h>

#include "src/query/bind/intervals.h"

enum { MOST_MONTHS = 48000 };

/* In seconds, if the order is a moment. */
static Decimal offset_amount(Binder *b, const Node *offset, bool is_moment, const char *at) {
    Decimal amount = {0};
    Interval interval;
    if (is_moment && is_constant_interval(offset, &interval)) {
        interval.seconds = interval_span(interval);
        amount = interval_seconds(interval);
        if (interval.months || amount.negative)
            refuse(b, "22013", at, "the offset of a frame must be from zero to %d years",
                   MOST_MONTHS / 12);
    } else if (is_moment || offset->kind != NODE_NUMBER ||
               !decimal_parse(offset->text, strlen(offset->text), &amount)) {
        refuse(b, "42000", at, "RANGE over this order needs as its offset a literal such as %s",
               is_moment ? "INTERVAL '7' DAY" : "2.50");
    }
    return amount;
}

static const Node *in_units(Binder *b, Decimal amount, int scale, const char *at) {
    int64_t units;
    if (!decimal_rescale(&amount, scale) || !decimal_units(&amount, &units))
        return refuse(b, "22003", at, "the offset of a frame is too large");
    return whole_literal(b, units);
}

static const Node *measure_exactly(Binder *b, const Node *order, BoundWindow *window,
                                   const char *at) {
    bool is_moment = type_is_moment(order->type);
    BoundEdge *edges[] = {&window->start, &window->end};
    int scale = order->type.scale;
    for (size_t i = 0; i < COUNT_OF(edges); i++)
        scale = larger(scale, edges[i]->offset ? edges[i]->offset->type.scale : 0);
    for (size_t i = 0; i < COUNT_OF(edges); i++)
        if (edges[i]->offset)
            edges[i]->offset =
                in_units(b, offset_amount(b, edges[i]->offset, is_moment, at), scale, at);
    if (is_moment)
        order = extract_part(b, PART_EPOCH, order, at);
    const Node *unit = in_units(b, decimal_from_unsigned(1), scale, at);
    return coerce(b, bind_arithmetic(b, '*', order, unit, at), BIGINT_TYPE);
}

const Node *measure_range(Binder *b, const Node *order, BoundWindow *window, const char *at) {
    SqlType type = order->type;
    bool has_interval = is_interval_edge(window->start) || is_interval_edge(window->end);
    if (type.kind == TYPE_DATE && !has_interval) /* the offsets count days */
        return new_call(b, "julianday", DOUBLE_TYPE, &order, 1, (CallDetails){0});
    if ((type.kind == TYPE_INTEGER || type.kind == TYPE_DOUBLE) && !has_interval)
        return order;
    if (!type_is_moment(type) && (!is_number(type) || is_floating(type)))
        return refuse(b, "42000", at,
                      "RANGE with an offset needs an order by a date, a time or a number with "
                      "fixed places; use ROWS, or CAST the order");
    return measure_exactly(b, order, window, at);
}

/* A month is no fixed distance, but so many months are one of only a few numbers of days. So the
 * call is bound once for each of those, and a CASE picks the one that is right for the row. */

typedef struct {
    int fewest, most;
} DayCounts;

/* Over the calendar's whole cycle. A month's end, where a sum may stop, lies between two firsts. */
static DayCounts days_of_months(int months) {
    enum { CYCLE_MONTHS = 4800 };
    DayCounts counts = {INT32_MAX, 0};
    for (int start = 12; start < 12 + CYCLE_MONTHS; start++) {
        Date from = {(int16_t)(start / 12), (uint8_t)(start % 12 + 1), 1};
        Date to = {(int16_t)((start + months) / 12), (uint8_t)((start + months) % 12 + 1), 1};
        int days = date_day_number(to) - date_day_number(from);
        counts =
            (DayCounts){days < counts.fewest ? days : counts.fewest, larger(days, counts.most)};
    }
    return counts;
}

/* An offset that spells the interval. The syntax tree is what a call is bound from. */
static Expr *offset_expr(Binder *b, Interval interval, const Expr *written) {
    Expr *pair = allocate(b, 2, sizeof *pair);
    if (!pair)
        return NULL;
    char text[INTERVAL_TEXT_SIZE];
    interval_text(interval, text);
    pair[0] = (Expr){.kind = EXPR_INTERVAL, .source = written->source};
    pair[1] =
        (Expr){.kind = EXPR_STRING, .source = written->source, .text = bound_text(b, "%s", text)};
    keep(b, &pair[0].operands, &pair[1]);
    return pair;
}

static bool counts_months(Binder *b, const Scope *scope, FrameBound edge, Interval *interval) {
    return edge.offset && is_constant_interval(bind_expr(b, scope, edge.offset), interval) &&
           interval->months > 0 && interval->months <= MOST_MONTHS;
}

/* The days that the months come to from the current row, without a sign. */
static const Node *days_from_row(Binder *b, const Scope *scope, const Ordering *ordering,
                                 FrameBound edge, int64_t months) {
    const Node *order = bind_expr(b, scope, ordering->expr);
    if (order->type.kind != TYPE_DATE && order->type.kind != TYPE_TIMESTAMP)
        return refuse(b, "42000", edge.offset->source,
                      "an offset in months needs an order by a date or a timestamp");
    bool looks_back =
        same_name(edge.words, "PRECEDING") != (strstr(ordering->direction, "DESC") != NULL);
    const Node *arguments[] = {order, whole_literal(b, looks_back ? -months : months)};
    const Node *days = time_call(b, "days_in_months", INTEGER_TYPE, arguments, 2);
    return new_call(b, "abs", INTEGER_TYPE, &days, 1, (CallDetails){0});
}

/* `edge` is one of the window's own. */
static const Node *call_by_days(Binder *b, const Scope *scope, const Expr *call, Window *window,
                                FrameBound *edge, Interval offset) {
    const FrameBound written = *edge;
    DayCounts counts = days_of_months((int)offset.months);
    size_t count = 2 * (size_t)(counts.most - counts.fewest + 1);
    const Node **arms = new_operands(b, count);
    const Node *subject = days_from_row(b, scope, window->order.items[0], written, offset.months);
    if (!arms || b->failed)
        return subject;
    Interval fixed = offset;
    fixed.months = 0;
    for (size_t i = 0; i < count; i += 2) {
        int days = counts.fewest + (int)(i / 2);
        fixed.days = offset.days + days;
        edge->offset = offset_expr(b, fixed, written.offset);
        arms[i] = whole_literal(b, days);
        arms[i + 1] = bind_range_call(b, scope, call, window);
    }
    arms[count - 2] = arms[count - 1]; /* the last is the ELSE, and so serves a NULL too */
    Node *choice = new_node(b, NODE_CASE, arms[1]->type, NULL, arms, count - 1);
    choice->subject = subject;
    return choice;
}

const Node *bind_range_call(Binder *b, const Scope *scope, const Expr *call, const Window *window) {
    Scope inner = *scope;
    inner.windows = NULL; /* as in bind_window() */
    Window own = *window;
    Interval offset;
    if (counts_months(b, &inner, own.start, &offset))
        return call_by_days(b, &inner, call, &own, &own.start, offset);
    if (counts_months(b, &inner, own.end, &offset))
        return call_by_days(b, &inner, call, &own, &own.end, offset);
    Expr whole = *call;
    whole.window = &own;
    return bind_call(b, scope, &whole);
}
