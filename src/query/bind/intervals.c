/* Intervals as values. A constant one is a string, spelt in full, that is converted to its type. */
#include "src/query/bind/intervals.h"

#include <string.h>

#include "src/query/runtime/runtime.h"

const Node *time_call(Binder *b, const char *name, SqlType type, const Node *const *arguments,
                      size_t count) {
    return new_call(b, bound_text(b, RUNTIME_PREFIX "%s", name), type, arguments, count,
                    (CallDetails){.takes_result_type = type_is_moment(type)});
}

static SqlType type_of(Interval interval) {
    return interval_type(interval.seconds || interval.picoseconds, interval_places(interval));
}

static const Node *constant(Binder *b, Interval interval, SqlType least) {
    char text[INTERVAL_TEXT_SIZE];
    interval_text(interval, text);
    return coerce(b, string_literal(b, bound_text(b, "%s", text)), unite(type_of(interval), least));
}

static bool parse_string(const Node *value, Interval *interval) {
    return value->kind == NODE_STRING &&
           interval_parse(value->text, strlen(value->text), ANY_INTERVAL_UNITS, interval);
}

bool spells_interval(const Node *value, SqlType *type) {
    Interval interval;
    if (!parse_string(value, &interval))
        return false;
    *type = type_of(interval);
    return true;
}

bool is_constant_interval(const Node *value, Interval *interval) {
    return is_interval(value->type) && value->kind == NODE_CONVERT &&
           parse_string(value->operands[0], interval);
}

static const Node *refuse_spelling(Binder *b, const char *text, const char *at) {
    return refuse(b, "22007", at,
                  "'%.60s' is no interval, or too long a one; write one as in INTERVAL '3' DAY or "
                  "INTERVAL '1 year 2 days 03:00'",
                  text);
}

const Node *as_interval(Binder *b, const Node *value, const char *at) {
    Interval interval;
    if (is_interval(value->type))
        return value;
    if (parse_string(value, &interval))
        return constant(b, interval, interval_type(false, 0));
    if (value->kind == NODE_STRING)
        return refuse_spelling(b, value->text, at);
    if (value->type.kind == TYPE_TIME)
        return coerce(b, value, interval_type(true, value->type.scale));
    if (value->type.kind != TYPE_TEXT && !value->is_null)
        return refuse(b, "22018", at,
                      "expected an interval; to make one of a number, write n * INTERVAL '1' DAY");
    return coerce(b, value, OPEN_INTERVAL_TYPE);
}

static TimePart unit_named(Binder *b, const char *name, const char *at) {
    TimePart unit = part_named(name, strlen(name));
    if (part_is_unit(unit))
        return unit;
    refuse(b, "42000", at, "%.40s is not a unit of time, such as DAY", name);
    return PART_DAY;
}

static IntervalUnits units_of(Binder *b, const Expr *expr) {
    if (!expr->name)
        return ANY_INTERVAL_UNITS;
    TimePart first = unit_named(b, expr->name, expr->source);
    if (!expr->qualifier)
        return (IntervalUnits){first, first};
    TimePart last = unit_named(b, expr->qualifier, expr->source);
    if (!(first == PART_YEAR && last == PART_MONTH) &&
        !(first <= PART_DAY && first > last && last >= PART_SECOND))
        refuse(b, "42000", expr->source,
               "an interval runs from YEAR TO MONTH, or from a longer to a shorter one of DAY, "
               "HOUR, MINUTE and SECOND");
    return (IntervalUnits){first, last};
}

/* PostgreSQL drops what is less than the last unit, and so did the first release. */
static Interval in_whole_units(Binder *b, Interval interval, TimePart unit, const char *at) {
    if (unit <= PART_SECOND || unit == PART_WEEK)
        return interval;
    Interval whole = interval_truncated(interval, unit);
    if (memcmp(&whole, &interval, sizeof whole) != 0)
        tolerate(b, at,
                 "an INTERVAL has a fraction of its last unit, which is dropped; to keep it, put "
                 "the unit inside the quotes, as in INTERVAL '1.5 days'");
    return whole;
}

static const Node *written_interval(Binder *b, const Expr *expr, const char *text,
                                    IntervalUnits units) {
    Interval interval;
    if (!interval_parse(text, strlen(text), units, &interval))
        return refuse_spelling(b, text, expr->source);
    return constant(b, in_whole_units(b, interval, units.last, expr->source),
                    expr->name ? type_of(interval_of_unit(units.last)) : interval_type(false, 0));
}

static const Node *scaled(Binder *b, char sign, const Node *interval, const Node *number,
                          SqlType type) {
    const Node *places = whole_literal(b, larger(type.scale, USUAL_SECOND_PLACES));
    return time_call(b, sign == '*' ? "interval_multiply" : "interval_divide", type,
                     (const Node *[]){interval, number, places}, 3);
}

/* Text is taken to count whole units, so that a date stays a date. It is passed as it is, since a
 * conversion would drop a fraction where the runtime reports it. */
static const Node *counted_interval(Binder *b, const Node *count, TimePart unit, const char *at) {
    const Node *one = constant(b, interval_of_unit(unit), interval_type(false, 0));
    if (count->type.kind != TYPE_TEXT)
        return scale_interval(b, '*', one, count, at);
    if (count->kind == NODE_PARAMETER)
        b->markers[count->parameter - 1].wanted = BIGINT_TYPE;
    return scaled(b, '*', one, count, one->type);
}

const Node *bind_interval(Binder *b, const Scope *scope, const Expr *expr) {
    IntervalUnits units = units_of(b, expr);
    const Expr *amount = expr->operands.items[0];
    bool is_signed = amount->kind == EXPR_UNARY && strchr("+-", amount->name[0]);
    const Expr *bare = is_signed ? amount->operands.items[0] : amount;
    if (bare->kind == EXPR_STRING || (bare->kind == EXPR_NUMBER && !strpbrk(bare->text, "eE"))) {
        const Node *interval = written_interval(b, expr, bare->text, units);
        return is_signed && amount->name[0] == '-' ? negate_interval(b, interval) : interval;
    }
    if (expr->qualifier)
        return refuse(b, "42000", expr->source, "an INTERVAL with TO takes a string in quotes");
    return counted_interval(b, bind_expr(b, scope, amount), units.last, expr->source);
}

const Node *negate_interval(Binder *b, const Node *interval) {
    Interval known;
    return is_constant_interval(interval, &known)
               ? constant(b, interval_negated(known), interval->type)
               : time_call(b, "interval_negate", interval->type, &interval, 1);
}

const Node *add_intervals(Binder *b, const Node *left, const Node *right) {
    return time_call(b, "interval_add", unite(left->type, right->type),
                     (const Node *[]){left, right}, 2);
}

const Node *scale_interval(Binder *b, char sign, const Node *interval, const Node *number,
                           const char *at) {
    number = as_number(b, number, at);
    bool is_multiple = sign == '*' && is_exact(number->type) && !is_floating(number->type) &&
                       number->type.scale == 0;
    return scaled(b, sign, interval, number,
                  is_multiple ? interval->type : unite(interval->type, OPEN_INTERVAL_TYPE));
}

bool compare_as_intervals(Binder *b, const Node **values, size_t count, const char *at) {
    bool has_interval = false;
    for (size_t i = 0; i < count; i++)
        has_interval |= is_interval(values[i]->type);
    for (size_t i = 0; has_interval && i < count; i++) {
        if (values[i]->is_null)
            continue;
        const Node *interval = as_interval(b, values[i], at);
        values[i] = time_call(b, "interval_span", (SqlType){TYPE_BLOB, INTERVAL_SPAN_SIZE, 0},
                              &interval, 1);
    }
    return has_interval;
}

bool is_given_interval(const CallSite *call) {
    return call->values[0]->kind == NODE_CONVERT && is_interval(call->values[0]->operands[0]->type);
}

static const Node *call_on_interval(const CallSite *call, const char *name, SqlType type) {
    return new_call(call->b, name, type, call->values[0]->operands, 1, call->details);
}

const Node *rule_interval_sum(const CallSite *call) {
    return call_on_interval(call, RUNTIME_PREFIX "interval_sum",
                            call->values[0]->operands[0]->type);
}

const Node *rule_interval_average(const CallSite *call) {
    const Node *sum = rule_interval_sum(call);
    return scale_interval(call->b, '/', sum, call_on_interval(call, "count", BIGINT_TYPE),
                          call->expr->source);
}

const Node *rule_interval_abs(const CallSite *call) {
    return call_on_interval(call, RUNTIME_PREFIX "interval_abs",
                            call->values[0]->operands[0]->type);
}
