/* + - * and / where an operand is a date, a time, a timestamp or an interval. */
#include <string.h>

#include "src/query/bind/intervals.h"
#include "src/query/runtime/runtime.h"

const Node *add_time(Binder *b, const char *unit, const Node *count, const Node *moment,
                     const char *at) {
    static const char *const DAY_UNITS[] = {"DAY", "WEEK", "MONTH", "QUARTER", "YEAR"};
    moment = as_moment(b, moment, at);
    count = coerce(b, count->kind == NODE_PARAMETER ? count : as_number(b, count, at), BIGINT_TYPE);
    SqlType type = moment->type;
    bool keeps_days = false;
    for (size_t i = 0; i < COUNT_OF(DAY_UNITS); i++)
        keeps_days |= same_name(unit, DAY_UNITS[i]);
    if (type.kind == TYPE_DATE && !keeps_days)
        type.kind = TYPE_TIMESTAMP;
    if (same_name(unit, "FRAC_SECOND"))
        type.scale = larger(type.scale, 9);
    return new_call(b, RUNTIME_PREFIX "add_time", type,
                    (const Node *[]){string_literal(b, unit), count, moment}, 3,
                    (CallDetails){.takes_result_type = true});
}

const Node *time_between(Binder *b, const char *unit, const Node *from, const Node *to,
                         SqlType type) {
    return new_call(b, RUNTIME_PREFIX "time_between", type,
                    (const Node *[]){string_literal(b, unit), from, to}, 3, (CallDetails){0});
}

const Node *shift_moment(Binder *b, const Node *moment, const Node *interval) {
    SqlType type = moment->type;
    if (type.kind == TYPE_DATE && interval->type.precision > 0)
        type.kind = TYPE_TIMESTAMP;
    type.scale = larger(type.scale, interval->type.scale);
    return time_call(b, "shift", type, (const Node *[]){moment, interval}, 2);
}

static const Node *refuse_operands(Binder *b, char sign, const char *at) {
    return refuse(b, "22018", at,
                  "%c cannot take these operands; a date takes only + or - whole days, an interval "
                  "or a time, or - another date, and an interval can be multiplied or divided by a "
                  "number",
                  sign);
}

static bool is_time(const Node *value) {
    return value->type.kind == TYPE_TIME;
}

static bool spells_moment(const Node *value) {
    Moment moment;
    return value->kind == NODE_STRING && moment_parse(value->text, strlen(value->text), &moment);
}

/* A string such as '3 days'. A bare number would count seconds, which few would expect. */
static bool spells_duration(const Node *value) {
    SqlType type;
    Decimal number;
    return spells_interval(value, &type) &&
           !decimal_parse(value->text, strlen(value->text), &number);
}

/* `left` is a moment or an interval. */
static const Node *with_interval(Binder *b, char sign, const Node *left, const Node *right,
                                 const char *at) {
    right = as_interval(b, right, at);
    if (sign == '-')
        right = negate_interval(b, right);
    return (is_interval(left->type) ? add_intervals : shift_moment)(b, left, right);
}

static const Node *with_days(Binder *b, char sign, const Node *moment, const Node *days,
                             const char *at) {
    bool is_whole = is_loose(days) || (is_exact(days->type) && days->type.scale == 0);
    if (!is_whole || is_time(moment))
        return refuse_operands(b, sign, at);
    days = coerce(b, days, BIGINT_TYPE);
    return add_time(b, "DAY", sign == '-' ? bind_negation(b, days, at) : days, moment, at);
}

static const Node *moments_apart(Binder *b, const Node *left, const Node *right, const char *at) {
    if (left->type.kind == TYPE_DATE && right->type.kind == TYPE_DATE)
        return time_between(b, "DAY", right, left, INTEGER_TYPE);
    if (is_time(left) != is_time(right))
        return is_time(left) ? refuse_operands(b, '-', at) : with_interval(b, '-', left, right, at);
    return time_call(b, is_time(left) ? "time_minus" : "timestamp_minus",
                     interval_type(true, larger(left->type.scale, right->type.scale)),
                     (const Node *[]){left, right}, 2);
}

/* Text that an interval is added to is a moment, unless it is plainly another interval. */
static const Node *beside_interval(Binder *b, const Node *value, const char *at) {
    if (value->type.kind != TYPE_TEXT)
        return value;
    return (spells_duration(value) && !spells_moment(value) ? as_interval : as_moment)(b, value,
                                                                                       at);
}

/* Of two terms, the one that ranks higher is added to. */
static int rank(const Node *value) {
    if (type_is_moment(value->type))
        return is_time(value) ? 2 : 3;
    return is_interval(value->type);
}

static const Node *sum(Binder *b, const Node *left, const Node *right, const char *at) {
    if (is_interval(left->type))
        right = beside_interval(b, right, at);
    if (rank(right) > rank(left))
        return sum(b, right, left, at);
    if (is_interval(right->type) || spells_duration(right) ||
        (is_time(left) ? is_loose(right) : is_time(right)))
        return with_interval(b, '+', left, right, at);
    return is_interval(left->type) ? refuse_operands(b, '+', at)
                                   : with_days(b, '+', left, right, at);
}

static const Node *difference(Binder *b, const Node *left, const Node *right, const char *at) {
    if (left->type.kind == TYPE_TEXT)
        left =
            is_interval(right->type) ? beside_interval(b, left, at) : coerce(b, left, right->type);
    if (rank(left) == 0)
        return refuse_operands(b, '-', at);
    if (is_interval(left->type) || is_interval(right->type) ||
        (spells_duration(right) && !spells_moment(right)))
        return with_interval(b, '-', left, right, at);
    if (is_time(left) && right->type.kind == TYPE_TEXT)
        right = coerce(b, right,
                       moment_type(MOMENT_TIME, larger(left->type.scale, USUAL_SECOND_PLACES)));
    else if (right->kind == NODE_STRING)
        right = as_moment(b, right, at);
    return type_is_moment(right->type) ? moments_apart(b, left, right, at)
                                       : with_days(b, '-', left, right, at);
}

const Node *time_arithmetic(Binder *b, char sign, const Node *left, const Node *right,
                            const char *at) {
    if (sign == '+' || sign == '-')
        return (sign == '+' ? sum : difference)(b, left, right, at);
    if (sign != '%' && is_interval(left->type) && rank(right) == 0)
        return scale_interval(b, sign, left, right, at);
    if (sign == '*' && is_interval(right->type) && rank(left) == 0)
        return scale_interval(b, sign, right, left, at);
    return refuse_operands(b, sign, at);
}
