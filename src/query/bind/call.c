/* A call: finding its function, and converting its arguments as the function's row asks. */
#include "src/query/bind/functions.h"
#include "src/query/runtime/runtime.h"

const Node *new_call(Binder *b, const char *name, SqlType type, const Node *const *arguments,
                     size_t count, CallDetails details) {
    CallDetails *kept = allocate(b, 1, sizeof *kept);
    if (kept)
        *kept = details;
    Node *node = new_node(b, NODE_CALL, type, name, arguments, count);
    node->call = kept;
    b->random_calls += details.is_random;
    return node;
}

static const Node *convert_argument(Binder *b, char letter, const Node *value, const char *at) {
    switch (letter) {
    case 't':
        return as_text(b, value);
    case 'i':
        return value->type.kind == TYPE_INTEGER ? value : coerce(b, value, BIGINT_TYPE);
    case 'f':
        return coerce(b, value, DOUBLE_TYPE);
    case 'n':
        return as_number(b, value, at);
    case 'm':
        return as_moment(b, value, at);
    case 'v':
        return as_stored(b, value);
    default:
        return value;
    }
}

static const Node *refuse_function(Binder *b, const Expr *expr) {
    const char *nearest = nearest_function(expr->name);
    return refuse(b, "42000", expr->source,
                  "the function %.60s is unknown, or not allowed on this read-only connection%s",
                  expr->name, nearest ? bound_text(b, "; did you mean %s?", nearest) : "");
}

/* Even keys that can change nothing are bound, so that a wrong name among them is reported. */
static const Node **bind_keys(Binder *b, const Scope *scope, const Expr *expr,
                              const SqlFunction *function) {
    bool is_idle = function->order == ORDER_IDLE && !expr->is_within_group;
    if (!function->is_aggregate || (function->order != ORDER_USED && !is_idle))
        refuse(b, "42000", expr->source, "%s takes no %s", function->name,
               expr->is_within_group ? "WITHIN GROUP" : "ORDER BY");
    const Node **keys = new_operands(b, expr->order.count);
    for (size_t i = 0; keys && i < expr->order.count; i++) {
        const Ordering *ordering = expr->order.items[i];
        keys[i] = bind_expr(b, scope, ordering->expr);
    }
    return keys;
}

const Node *bind_call(Binder *b, const Scope *scope, const Expr *expr) {
    size_t count = expr->operands.count;
    SqlFunction function;
    bool is_runtime;
    if (!find_function(expr->name, count, &function, &is_runtime))
        return refuse_function(b, expr);
    if (is_runtime)
        function.target = bound_text(b, RUNTIME_PREFIX "%s", function.target);
    CallSite call = {b,     &function,
                     expr,  bind_operands(b, scope, expr),
                     count, {.is_distinct = expr->is_distinct},
                     NULL};
    call.details.filter = bind_condition(b, scope, expr->filter);
    call.details.window = with_keys(b, bind_window(b, scope, expr));
    call.details.is_aggregate = function.is_aggregate && !expr->window;
    b->aggregates += call.details.is_aggregate;
    call.keys = expr->order.count ? bind_keys(b, scope, expr, &function) : NULL;
    if (!call.values || (expr->order.count && !call.keys) ||
        count < fewest_arguments(function.arguments) || count > most_arguments(function.arguments))
        return refuse(b, "42000", expr->source, "%s does not take %zu arguments", function.name,
                      count);
    for (size_t i = 0; i < count; i++)
        call.values[i] = convert_argument(b, argument_letter(function.arguments, i), call.values[i],
                                          expr->source);
    if (expr->is_distinct && count > 0)
        call.values[0] = as_key(b, call.values[0]);
    return (function.rule ? function.rule : rule_as_declared)(&call);
}
