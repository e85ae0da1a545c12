/* Statistics, and the aggregates that sort their rows. Sums and averages are in call_rules.c. */
#include <string.h>

#include "src/query/bind/functions.h"
#include "src/query/bind/padding.h"
#include "src/query/runtime/calls.h"
#include "src/query/runtime/runtime.h"

/* A list grows with its group, so it is described as long text. */
#define LIST_TYPE ((SqlType){TYPE_TEXT, 65535, 0})

static const Node *call_runtime(const CallSite *call, const char *prefix, SqlType type,
                                const Node *const *operands, size_t count) {
    const char *name = bound_text(call->b, RUNTIME_PREFIX "%s%s", prefix, call->function->target);
    return new_call(call->b, name, type, operands, count, call->details);
}

bool drops_rows(const BoundWindow *window) {
    return window && window->frame && !same_name(window->start.words, "UNBOUNDED PRECEDING");
}

/* It is told if rows may leave, and only then keeps them. */
const Node *double_statistic(const CallSite *call, const char *prefix) {
    call->values[call->count] = whole_literal(call->b, 1);
    return call_runtime(call, prefix, DOUBLE_TYPE, call->values,
                        call->count + drops_rows(call->details.window));
}

static const Node *rule_spread(const CallSite *call) {
    SqlType from = call->values[0]->type;
    if (from.kind == TYPE_DOUBLE)
        return double_statistic(call, "double_");
    return call_runtime(call, "", quotient_type(from), call->values, 1);
}

static const Node *refuse_distinct(const CallSite *call) {
    return refuse(call->b, "42000", call->expr->source,
                  "%s takes no DISTINCT; select the distinct rows in a subquery",
                  call->function->name);
}

static const Node *rule_regression(const CallSite *call) {
    return call->details.is_distinct ? refuse_distinct(call) : double_statistic(call, "");
}

/* All are true if the greatest of their negations is false. NOT makes any condition 0 or 1. */
static const Node *rule_truth(const CallSite *call) {
    Binder *b = call->b;
    call->values[0] = new_operation(b, NODE_NOT, TRUTH_TYPE, NULL, call->values[0], NULL);
    return new_operation(b, NODE_NOT, TRUTH_TYPE, NULL, rule_min_max(call), NULL);
}

/* As in a query's ORDER BY, NULL is the least value unless the words say otherwise. */
static const Node *order_of(Binder *b, const Node *key, const char *direction) {
    bool is_descending = strstr(direction, "DESC") != NULL;
    bool has_nulls_last =
        strstr(direction, "NULLS") ? strstr(direction, "LAST") != NULL : is_descending;
    bool ignores_case = same_name(collation_of(key), "NOCASE");
    return whole_literal(b, is_descending * ORDER_DESCENDING + has_nulls_last * ORDER_NULLS_LAST +
                                ignores_case * ORDER_IGNORES_CASE);
}

static const char *direction_of(const CallSite *call, size_t index) {
    const Ordering *ordering = call->expr->order.items[index];
    return ordering->direction;
}

/* Sorting again for each row of a frame would take quadratic time. */
static const Node *call_sorting(const CallSite *call, SqlType type, const Node *const *operands,
                                size_t count) {
    const BoundWindow *window = call->details.window;
    bool is_whole = window && window->frame && !window->exclude &&
                    same_name(window->start.words, "UNBOUNDED PRECEDING") &&
                    same_name(window->end.words, "UNBOUNDED FOLLOWING");
    if (window && !is_whole && (window->frame || window->order.count))
        return refuse(call->b, "42000", call->expr->source,
                      "%s sorts its own rows, so its OVER may have only PARTITION BY",
                      call->function->name);
    return call_runtime(call, "", type, operands, count);
}

/* `fraction` is NULL for the mode. */
static const Node *call_ranking(const CallSite *call, const Node *value, const char *direction,
                                const Node *fraction) {
    if (call->details.is_distinct)
        return refuse_distinct(call);
    const Node *operands[] = {value, order_of(call->b, value, direction), fraction};
    return call_sorting(call, value->type, operands, fraction ? 3 : 2);
}

static const Node *as_continuous(const CallSite *call, const Node *value) {
    value = as_number(call->b, value, call->expr->source);
    if (value->type.kind == TYPE_DOUBLE) /* which SQLite might hold as an INTEGER */
        return new_call(call->b, RUNTIME_PREFIX "double", DOUBLE_TYPE, &value, 1, (CallDetails){0});
    return coerce(call->b, value, floating_type(value->type.scale));
}

static const Node *rule_median(const CallSite *call) {
    const Node *half = new_node(call->b, NODE_NUMBER, decimal_type(0, 1), "0.5", NULL, 0);
    return call_ranking(call, as_continuous(call, call->values[0]), "", half);
}

static const Node *rule_within_group(const CallSite *call) {
    if (!call->expr->is_within_group || call->expr->order.count != 1)
        return refuse(call->b, "42000", call->expr->source,
                      "%s must be followed by WITHIN GROUP (ORDER BY value), with one value",
                      call->function->name);
    const Node *value = call->keys[0];
    if (same_name(call->function->target, "percentile_cont"))
        value = as_continuous(call, value);
    return call_ranking(call, value, direction_of(call, 0), call->count ? call->values[0] : NULL);
}

static const Node *rule_list(const CallSite *call) {
    Binder *b = call->b;
    size_t keys = call->expr->order.count;
    bool is_sqlites = same_name(call->function->name, "group_concat");
    bool is_distinct = call->details.is_distinct;
    bool is_plain = keys == 0 && !call->details.window;
    if (is_plain && is_sqlites && call->count == 1)
        return new_call(b, "group_concat", LIST_TYPE, call->values, 1, call->details);
    if (call->count == 1)
        call->values[1] = string_literal(b, is_sqlites ? "," : "");
    if (is_plain && !is_distinct)
        return new_call(b, "group_concat", LIST_TYPE, call->values, 2, call->details);

    const Node **operands = new_operands(b, 3 + 2 * keys);
    if (!operands)
        return call->values[0];
    size_t count = 0;
    operands[count++] = call->values[0];
    operands[count++] = call->values[1];
    operands[count++] = whole_literal(b, is_distinct);
    for (size_t i = 0; i < keys; i++) {
        operands[count++] = call->keys[i];
        operands[count++] = order_of(b, call->keys[i], direction_of(call, i));
    }
    if (keys == 0 && !is_distinct)
        return call_runtime(call, "", LIST_TYPE, operands, count);
    CallSite sorting = *call;
    sorting.details.is_distinct = false;
    return call_sorting(&sorting, LIST_TYPE, operands, count);
}

#define AGGREGATE(name, arguments, how, runs)                                                      \
    { name, arguments, .rule = (how), .target = (runs), .is_aggregate = true }
#define ORDERED(name, arguments, how, runs)                                                        \
    { name, arguments, .rule = (how), .target = (runs), .is_aggregate = true, .order = ORDER_USED }

const SqlFunction AGGREGATE_FUNCTIONS[] = {
    AGGREGATE("variance", "n", rule_spread, "var_samp"),
    AGGREGATE("var_samp", "n", rule_spread, NULL),
    AGGREGATE("var_pop", "n", rule_spread, NULL),
    AGGREGATE("stddev", "n", rule_spread, "stddev_samp"),
    AGGREGATE("stddev_samp", "n", rule_spread, NULL),
    AGGREGATE("stddev_pop", "n", rule_spread, NULL),
    AGGREGATE("covar_pop", "ff", rule_regression, NULL),
    AGGREGATE("covar_samp", "ff", rule_regression, NULL),
    AGGREGATE("corr", "ff", rule_regression, NULL),
    AGGREGATE("regr_slope", "ff", rule_regression, NULL),
    AGGREGATE("regr_intercept", "ff", rule_regression, NULL),
    AGGREGATE("regr_r2", "ff", rule_regression, NULL),
    AGGREGATE("bool_and", "a", rule_truth, "max"),
    AGGREGATE("every", "a", rule_truth, "max"),
    AGGREGATE("bool_or", "a", rule_truth, "min"),
    AGGREGATE("median", "n", rule_median, "percentile_cont"),
    ORDERED("percentile_cont", "n", rule_within_group, NULL),
    ORDERED("percentile_disc", "n", rule_within_group, NULL),
    ORDERED("mode", "", rule_within_group, NULL),
    ORDERED("string_agg", "tt", rule_list, NULL),
    ORDERED("listagg", "t?t", rule_list, "string_agg"),
    ORDERED("group_concat", "t?t", rule_list, "string_agg"),
    {0},
};
