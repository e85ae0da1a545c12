/* + - * / and %, on numbers and on dates; and ||. */
#include <string.h>

#include "src/query/bind/binder.h"
#include "src/query/runtime/runtime.h"

static SqlType decimal_result(char sign, SqlType a, SqlType b) {
    if (is_floating(a) || is_floating(b))
        return floating_type(sign == '*' ? a.scale + b.scale : larger(a.scale, b.scale));
    switch (sign) {
    case '*':
        return decimal_type(whole_digits(a) + whole_digits(b), a.scale + b.scale);
    case '/': /* of integers */
    case '%':
        return decimal_type(whole_digits(a), larger(a.scale, b.scale));
    default:
        return decimal_type(larger(whole_digits(a), whole_digits(b)) + 1, larger(a.scale, b.scale));
    }
}

static Node *arithmetic(Binder *b, char sign, SqlType type, const Node *left, const Node *right) {
    static const char SIGNS[] = "+\0-\0*\0/\0%";
    return new_operation(b, NODE_ARITHMETIC, type, memchr(SIGNS, sign, sizeof SIGNS), left, right);
}

static const Node *integer_arithmetic(Binder *b, char sign, int digits, const Node *left,
                                      const Node *right) {
    bool may_overflow = digits > INTEGER_DIGITS;
    Node *node = arithmetic(
        b, sign, may_overflow ? BIGINT_TYPE : (SqlType){TYPE_INTEGER, digits, 0}, left, right);
    node->may_overflow = may_overflow;
    return node;
}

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

static const Node *moment_arithmetic(Binder *b, char sign, const Node *left, const Node *right,
                                     const char *at) {
    if (sign == '+' && !type_is_moment(left->type))
        return moment_arithmetic(b, sign, right, left, at);
    if (sign == '-' && left->type.kind == TYPE_TEXT)
        left = coerce(b, left, right->type);
    if (sign == '-' && right->kind == NODE_STRING)
        right = as_moment(b, right, at);
    if (sign == '-' && left->type.kind == TYPE_DATE && right->type.kind == TYPE_DATE)
        return time_between(b, "DAY", right, left, INTEGER_TYPE);
    bool is_whole = is_loose(right) || (is_exact(right->type) && right->type.scale == 0);
    if ((sign != '+' && sign != '-') || !is_whole || left->type.kind == TYPE_TIME ||
        !type_is_moment(left->type))
        return refuse(b, "42000", at,
                      "a date takes only + or - whole days, or - another date; use {fn "
                      "TIMESTAMPADD} or {fn TIMESTAMPDIFF}");
    right = coerce(b, right, BIGINT_TYPE);
    return add_time(b, "DAY", sign == '-' ? bind_negation(b, right, at) : right, left, at);
}

const Node *bind_arithmetic(Binder *b, char sign, const Node *left, const Node *right,
                            const char *at) {
    if (type_is_moment(left->type) || type_is_moment(right->type))
        return moment_arithmetic(b, sign, left, right, at);
    if (left->type.kind == TYPE_DOUBLE || right->type.kind == TYPE_DOUBLE) {
        left = coerce(b, left, DOUBLE_TYPE);
        return arithmetic(b, sign, DOUBLE_TYPE, left, coerce(b, right, DOUBLE_TYPE));
    }
    left = as_number(b, left, at);
    right = as_number(b, right, at);
    SqlType type = decimal_result(sign, left->type, right->type);
    if (left->type.kind != TYPE_INTEGER || right->type.kind != TYPE_INTEGER)
        return arithmetic(b, sign, sign == '/' ? quotient_type(left->type) : type, left, right);
    return integer_arithmetic(b, sign, whole_digits(type), left, right);
}

const Node *bind_negation(Binder *b, const Node *value, const char *at) {
    value = as_number(b, value, at);
    if (value->type.kind == TYPE_INTEGER)
        return integer_arithmetic(b, '-', whole_digits(value->type), value, NULL);
    return arithmetic(b, '-', value->type, value, NULL);
}

const Node *bind_concatenation(Binder *b, const Node **values, size_t count) {
    size_t size = 0;
    for (size_t i = 0; i < count; i++) {
        values[i] = as_text(b, values[i]);
        size = min_size(size + (size_t)values[i]->type.precision, INT32_MAX / 4);
    }
    return new_node(b, NODE_OPERATOR, (SqlType){TYPE_TEXT, (int)size, 0}, "||", values, count);
}
