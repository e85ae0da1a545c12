/* The type of each kind of call, and which implementation suits its arguments. */
#include "src/core/date/format.h"
#include "src/query/bind/functions.h"
#include "src/query/bind/intervals.h"
#include "src/query/runtime/runtime.h"

/* Integers of up to this many digits are left to SQLite, which reports a sum that passes 64 bits.
 * Longer ones would do so too readily, and are summed as decimals. */
enum { MOST_SUMMED_DIGITS = 12, SHORT_TEXT_SIZE = 32 };

static const Node *call_named(const CallSite *call, const char *name, SqlType type) {
    return new_call(call->b, name, type, call->values, call->count, call->details);
}

static const Node *call_target(const CallSite *call, SqlType type) {
    return call_named(call, call->function->target, type);
}

/* Of the runtime's function of the target's name, which is told the type to give. */
static const Node *call_exact(const CallSite *call, SqlType type) {
    CallSite exact = *call;
    exact.details.takes_result_type = true;
    return call_named(&exact, bound_text(call->b, RUNTIME_PREFIX "%s", call->function->target),
                      type);
}

/* Any base will do, since only the format's shape matters here. */
static bool compile_format(const CallSite *call, DateFormat *format) {
    DateSettings settings = date_settings_default();
    settings.julian_base = 0;
    Error unused;
    const char *text = literal_text(call->values[1]);
    return text && date_format_compile(format, text, &settings, &unused);
}

static SqlType declared_type(const CallSite *call) {
    static const SqlType FIXED[] = {
        [RETURNS_TEXT] = {TYPE_TEXT, UNKNOWN_TEXT_SIZE, 0},
        [RETURNS_SHORT_TEXT] = {TYPE_TEXT, SHORT_TEXT_SIZE, 0},
        [RETURNS_INTEGER] = {TYPE_INTEGER, 9, 0},
        [RETURNS_BIGINT] = {TYPE_INTEGER, INTEGER_DIGITS, 0},
        [RETURNS_DOUBLE] = {TYPE_DOUBLE, DOUBLE_EXACT_DIGITS, 0},
        [RETURNS_BLOB] = {TYPE_BLOB, UNKNOWN_TEXT_SIZE, 0},
        [RETURNS_DATE] = {TYPE_DATE, 0, 0},
        [RETURNS_TIME] = {TYPE_TIME, 0, 0},
        [RETURNS_TIMESTAMP] = {TYPE_TIMESTAMP, 0, 0},
    };
    DateFormat format;
    switch (call->function->returns) {
    case RETURNS_FIRST_STRING:
        return call->values[0]->type;
    case RETURNS_FIRST_DATE:
        return call->values[0]->type.kind == TYPE_BLOB ? call->values[0]->type : DATE_TYPE;
    case RETURNS_FORMAT_MOMENT:
        return compile_format(call, &format) ? moment_type(format.kind, format.fraction_digits)
                                             : TEXT_TYPE;
    case RETURNS_FORMAT_STORED:
        return (SqlType){compile_format(call, &format) && date_format_is_raw(&format) ? TYPE_BLOB
                                                                                      : TYPE_TEXT,
                         MAX_FORMAT_LENGTH, 0};
    default:
        return FIXED[call->function->returns];
    }
}

const Node *rule_as_declared(const CallSite *call) {
    if (call->function->returns == RETURNS_FIRST_STRING && call->values[0]->type.kind != TYPE_BLOB)
        call->values[0] = as_text(call->b, call->values[0]);
    return call_target(call, declared_type(call));
}

const Node *rule_random(const CallSite *call) {
    CallSite random = *call;
    random.details.is_random = true;
    return rule_as_declared(&random);
}

const Node *rule_concat(const CallSite *call) {
    return bind_concatenation(call->b, call->values, call->count);
}

const Node *rule_common(const CallSite *call) {
    return call_target(call, unify(call->b, call->values, call->count));
}

/* In a moving frame SQLite's MIN and MAX overlook a FILTER, so there it goes into the argument. */
const Node *rule_min_max(const CallSite *call) {
    CallSite plain = *call;
    SqlType type = unify(call->b, call->values, 1);
    if (call->details.window && call->details.filter) {
        call->values[0] =
            new_operation(call->b, NODE_CASE, type, NULL, call->details.filter, call->values[0]);
        plain.details.filter = NULL;
    }
    return call_target(&plain, type);
}

/* SQLite's own gives its first argument, which must then not have been converted. */
const Node *rule_nullif(const CallSite *call) {
    Binder *b = call->b;
    const Node *first = call->values[0];
    const Node *pair[] = {first, call->values[1]};
    make_comparable(b, pair, 2, call->expr->source);
    if (first->kind == NODE_PARAMETER) /* it is the result too, and so needs its own type */
        b->markers[first->parameter - 1].is_compared = false;
    if (pair[0] == first)
        return new_call(b, "nullif", first->type, pair, 2, (CallDetails){0});
    const Node *choice[] = {new_node(b, NODE_COMPARE, TRUTH_TYPE, "=", pair, 2),
                            new_node(b, NODE_NULL, first->type, NULL, NULL, 0), first};
    return new_call(b, "iif", first->type, choice, 3, (CallDetails){0});
}

const Node *rule_iif(const CallSite *call) {
    return call_target(call, unify(call->b, call->values + 1, 2));
}

const Node *rule_first(const CallSite *call) {
    return call_target(call, unify(call->b, call->values, 1));
}

/* LAG and LEAD, whose third argument stands in for the first. */
const Node *rule_neighbour(const CallSite *call) {
    size_t last = call->count == 3 ? 2 : 0;
    const Node *pair[] = {call->values[0], call->values[last]};
    SqlType type = unify(call->b, pair, 2);
    call->values[0] = pair[0];
    call->values[last] = pair[1];
    return call_target(call, type);
}

/* For SQLite's functions of doubles, which overflow into an infinity. */
const Node *rule_finite(const CallSite *call) {
    const Node *value = call_target(call, DOUBLE_TYPE);
    return new_call(call->b, RUNTIME_PREFIX "double", DOUBLE_TYPE, &value, 1, (CallDetails){0});
}

/* SQLite subtracts a row that leaves a frame, and so keeps the rounding error that it caused. */
static const Node *double_total(const CallSite *call) {
    return drops_rows(call->details.window) ? double_statistic(call, "double_") : rule_finite(call);
}

static const Node *exact_sum(const CallSite *call) {
    SqlType type = call->values[0]->type;
    if (is_floating(type))
        return call_named(call, RUNTIME_PREFIX "floating_sum", type);
    return call_named(call, RUNTIME_PREFIX "sum", decimal_type(MAX_FIELD_DIGITS, type.scale));
}

const Node *rule_sum(const CallSite *call) {
    if (is_given_interval(call))
        return rule_interval_sum(call);
    SqlType type = call->values[0]->type;
    if (type.kind == TYPE_DOUBLE)
        return double_total(call);
    if (type.kind == TYPE_INTEGER && whole_digits(type) <= MOST_SUMMED_DIGITS)
        return call_target(call, BIGINT_TYPE);
    return exact_sum(call);
}

/* SQLite allows DISTINCT only in a call of one argument, so that form divides the sum itself. */
const Node *rule_average(const CallSite *call) {
    if (is_given_interval(call))
        return rule_interval_average(call);
    SqlType from = call->values[0]->type;
    if (from.kind == TYPE_DOUBLE)
        return double_total(call);
    SqlType type = quotient_type(from);
    if (!call->details.is_distinct)
        return call_exact(call, type);
    const Node *sum = exact_sum(call);
    return new_operation(call->b, NODE_ARITHMETIC, type, "/", sum,
                         call_named(call, "count", BIGINT_TYPE));
}

const Node *rule_abs(const CallSite *call) {
    if (is_given_interval(call))
        return rule_interval_abs(call);
    SqlType type = call->values[0]->type;
    return is_wide(type) ? call_exact(call, type) : call_target(call, type);
}

/* `places` is -1 if it is known only when the query runs. */
static SqlType rounded_type(SqlType type, int places) {
    if (type.kind == TYPE_INTEGER && places <= 0)
        return BIGINT_TYPE;
    if (places < 0 && is_floating(type))
        return floating_type(0);
    return decimal_type(whole_digits(type) + 1, places < 0 ? type.scale : places);
}

static const Node *call_rounding(const CallSite *call, int places) {
    SqlType type = call->values[0]->type;
    if (type.kind == TYPE_DOUBLE)
        return call_named(
            call, bound_text(call->b, RUNTIME_PREFIX "double_%s", call->function->target), type);
    return call_exact(call, rounded_type(type, places));
}

/* More places than any money has would leave no room for whole digits, and only add zeros. */
static int places_written(const Node *places) {
    enum { MOST_PLACES = 20 };
    int64_t count;
    if (!written_integer(places, &count) || count > MOST_PLACES)
        return -1;
    return count < 0 ? 0 : (int)count;
}

const Node *rule_round(const CallSite *call) {
    CallSite full = *call;
    if (full.count == 1)
        full.values[full.count++] = new_node(call->b, NODE_NUMBER, INTEGER_TYPE, "0", NULL, 0);
    return call_rounding(&full, places_written(full.values[1]));
}

const Node *rule_whole(const CallSite *call) {
    return call_rounding(call, 0);
}

const Node *rule_mod(const CallSite *call) {
    return bind_arithmetic(call->b, '%', call->values[0], call->values[1], call->expr->source);
}

const Node *rule_grouping(const CallSite *call) {
    enum { MOST_BITS = 31 };
    if (call->count > MOST_BITS || call->details.window || call->details.filter)
        return refuse(call->b, "42000", call->expr->source,
                      "GROUPING takes up to %d keys, and neither FILTER nor OVER", MOST_BITS);
    call->b->groupings++;
    Node *node = new_node(call->b, NODE_GROUPING, INTEGER_TYPE, NULL, call->values, call->count);
    node->written = call->expr;
    return node;
}

const Node *rule_empty(const CallSite *call) {
    return coerce(call->b, string_literal(call->b, ""), declared_type(call));
}
