/* PostgreSQL's scalar functions whose type, or whose implementation, follows from the arguments. */
#include <string.h>

#include "src/core/base/ascii.h"
#include "src/query/bind/functions.h"
#include "src/query/bind/padding.h"
#include "src/query/runtime/calls.h"
#include "src/query/runtime/runtime.h"

static const Node *call_runtime(const CallSite *call, const char *name, SqlType type) {
    return new_call(call->b, bound_text(call->b, RUNTIME_PREFIX "%s", name), type, call->values,
                    call->count, call->details);
}

bool written_integer(const Node *value, int64_t *integer) {
    bool is_negative = value->kind == NODE_ARITHMETIC && value->count == 1;
    const Node *number = is_negative ? value->operands[0] : value;
    if (number->kind != NODE_NUMBER || !parse_integer(number->text, strlen(number->text), integer))
        return false;
    *integer = is_negative ? -*integer : *integer;
    return true;
}

/* Values of different kinds would be compared as text, which is never what was meant. */
static const Node *rule_extreme(const CallSite *call) {
    bool is_text = common_type(call->values, call->count).kind == TYPE_TEXT;
    for (size_t i = 0; is_text && i < call->count; i++)
        if (!is_loose(call->values[i]) && call->values[i]->type.kind != TYPE_TEXT)
            return refuse(
                call->b, "22018", call->expr->source,
                "%s compares values of one kind, such as numbers or dates; CAST the others",
                call->function->name);
    for (size_t i = 0; i < call->count; i++)
        if (collation_of(call->values[i]))
            return refuse(call->b, "42000", call->expr->source, "%s takes no collation; use CASE",
                          call->function->name);
    return call_runtime(call, call->function->target, unify(call->b, call->values, call->count));
}

static SqlType text_of_size(int64_t size) {
    return (SqlType){TYPE_TEXT, size < 1 ? 1 : (int)(size < INT32_MAX / 4 ? size : INT32_MAX / 4),
                     0};
}

static const Node *rule_pad(const CallSite *call) {
    int64_t width;
    return call_runtime(call, call->function->target,
                        written_integer(call->values[1], &width) ? text_of_size(width) : TEXT_TYPE);
}

/* SPACE has only the count. It is described as no shorter than text of unknown size. */
static const Node *rule_repeat(const CallSite *call) {
    int64_t each = call->count > 1 ? call->values[0]->type.precision : 1;
    int64_t count;
    if (!written_integer(call->values[call->count - 1], &count) || count < 0 || count > INT32_MAX)
        count = 0;
    return call_runtime(call, call->function->target, unite(text_of_size(each * count), TEXT_TYPE));
}

static const Node *rule_join(const CallSite *call) {
    int64_t size = 0;
    for (size_t i = 1; i < call->count; i++)
        size += (int64_t)call->values[i]->type.precision + call->values[0]->type.precision;
    return call_runtime(call, call->function->target, text_of_size(size));
}

static const Node *rule_whole_quotient(const CallSite *call) {
    const Node **pair = call->values;
    if (pair[0]->type.kind == TYPE_INTEGER && pair[1]->type.kind == TYPE_INTEGER)
        return bind_arithmetic(call->b, '/', pair[0], pair[1], call->expr->source);
    return call_runtime(call, call->function->target, decimal_type(MAX_FIELD_DIGITS, 0));
}

/* A power of an integer is a double, in ODBC and in PostgreSQL alike. */
static const Node *rule_power(const CallSite *call) {
    SqlType base = call->values[0]->type;
    int64_t exponent;
    if (base.kind == TYPE_DECIMAL && written_integer(call->values[1], &exponent) &&
        exponent >= -MOST_EXACT_EXPONENT && exponent <= MOST_EXACT_EXPONENT)
        return call_runtime(call, "exact_power", floating_type(base.scale));
    for (size_t i = 0; i < call->count; i++)
        call->values[i] = coerce(call->b, call->values[i], DOUBLE_TYPE);
    return call_runtime(call, call->function->target, DOUBLE_TYPE);
}

const SqlFunction SCALAR_FUNCTIONS[] = {
    {"greatest", "a*", .rule = rule_extreme},
    {"least", "a*", .rule = rule_extreme},
    {"lpad", "ti?t", .rule = rule_pad},
    {"rpad", "ti?t", .rule = rule_pad},
    {"repeat", "ti", .rule = rule_repeat},
    {"space", "i", .rule = rule_repeat},
    {"concat_ws", "tt*", .rule = rule_join},
    {"div", "nn", .rule = rule_whole_quotient},
    {"power", "aa", .rule = rule_power},
    {"btrim", "t?t", .returns = RETURNS_FIRST_STRING, .target = "trim"},
    {"strpos", "tt", .returns = RETURNS_INTEGER, .target = "instr"},
    {0},
};
