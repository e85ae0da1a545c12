/* A call: finding its function, and converting its arguments as the function's row asks. */
#include <string.h>

#include "src/core/base/ascii.h"
#include "src/query/bind/functions.h"

static Typed convert_argument(Translator *t, char letter, Typed value, const char *at) {
    switch (letter) {
    case 't':
        return as_text(t, value);
    case 'i':
        return value.type.kind == TYPE_INTEGER ? value : coerce(t, value, BIGINT_TYPE);
    case 'f':
        return coerce(t, value, DOUBLE_TYPE);
    case 'n':
        return as_number(t, value, at);
    case 'm':
        return as_moment(t, value, at);
    case 'p':
        return as_plain(t, value);
    default:
        return value;
    }
}

/* False if there are too few or too many. */
static bool convert_arguments(const Invocation *call) {
    const char *letter = call->function->arguments;
    bool may_stop = false;
    for (size_t i = 0; i < call->count; i++) {
        may_stop |= *letter == '?';
        letter += *letter == '?';
        letter -= *letter == '*';
        if (!*letter)
            return false;
        call->values[i] = convert_argument(call->t, *letter++, call->values[i], call->expr->source);
    }
    return may_stop || !ascii_is_letter(*letter);
}

Typed translate_call(Translator *t, const Scope *scope, const Expr *expr) {
    const SqlFunction *function = sql_function(expr->name);
    if (!function)
        return refuse(t, "42000", expr->source,
                      "the function %.60s is unknown, or not allowed on this read-only connection",
                      expr->name);
    Invocation call = {t,
                       function,
                       expr,
                       translate_operands(t, scope, expr),
                       expr->operands.count,
                       translate_window(t, scope, expr)};
    if (!call.values || !convert_arguments(&call))
        return refuse(t, "42000", expr->source, "%s does not take %zu arguments", function->name,
                      call.count);
    return function->rule(&call);
}
