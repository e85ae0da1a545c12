/* + - * / and %, on numbers; and ||. */
#include <string.h>

#include "src/query/bind/intervals.h"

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

const Node *bind_arithmetic(Binder *b, char sign, const Node *left, const Node *right,
                            const char *at) {
    if (type_is_moment(left->type) || type_is_moment(right->type) || is_interval(left->type) ||
        is_interval(right->type))
        return time_arithmetic(b, sign, left, right, at);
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
    if (is_interval(value->type))
        return negate_interval(b, value);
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
