/* Literals and parameter markers. */
#include <inttypes.h>
#include <string.h>

#include "src/core/base/ascii.h"
#include "src/query/bind/binder.h"

static Node *leaf(Binder *b, NodeKind kind, SqlType type, const char *text) {
    return new_node(b, kind, type, text, NULL, 0);
}

static const Node *number_literal(Binder *b, const Expr *expr) {
    const char *text = expr->text;
    if (strpbrk(text, "eE"))
        return leaf(b, NODE_NUMBER, DOUBLE_TYPE, text);
    const char *first = text + strspn(text, "0");
    int whole = (int)min_size(strcspn(first, "."), INT16_MAX);
    Decimal number;
    if (!decimal_parse(text, strlen(text), &number) || whole + number.scale > MAX_FIELD_DIGITS)
        return refuse(b, "22003", expr->source, "a number may have %d digits at most",
                      MAX_FIELD_DIGITS);
    int64_t integer;
    if (!parse_integer(text, strlen(text), &integer))
        return leaf(b, NODE_NUMBER, decimal_type(whole, number.scale), text);
    int digits = (int)min_size(max_size((size_t)whole, 1), INTEGER_DIGITS);
    return leaf(b, NODE_NUMBER, (SqlType){TYPE_INTEGER, digits, 0}, text);
}

static const Node *moment_literal(Binder *b, const Expr *expr) {
    MomentKind kind = moment_kind_named(expr->name);
    const char *text = expr->text;
    size_t length = strlen(text);
    trim_span(&text, &length);
    Moment moment;
    if (!moment_parse(text, length, &moment) ||
        (moment.kind != kind && (moment.kind != MOMENT_DATE || kind != MOMENT_TIMESTAMP)))
        return refuse(b, "22007", expr->source, "'%.40s' is no %s; write one as in '%s'",
                      expr->text, expr->name, moment_example(kind));
    moment.kind = kind;
    char iso[MOMENT_TEXT_SIZE];
    moment_text(&moment, iso);
    return leaf(b, NODE_MOMENT, moment_type(kind, moment.fraction_digits),
                bound_text(b, "%s", iso));
}

static int literal_length(const char *text) {
    return (int)min_size(max_size(strlen(text), 1), INT32_MAX / 4);
}

const Node *string_literal(Binder *b, const char *text) {
    return leaf(b, NODE_STRING, (SqlType){TYPE_TEXT, literal_length(text), 0}, text);
}

const Node *whole_literal(Binder *b, int64_t number) {
    return leaf(b, NODE_NUMBER, BIGINT_TYPE, bound_text(b, "%" PRId64, number));
}

static const Node *loose_literal(Binder *b, const Expr *expr) {
    Node *node = leaf(b, expr->kind == EXPR_NULL ? NODE_NULL : NODE_PARAMETER, TEXT_TYPE, NULL);
    node->is_null = node->kind == NODE_NULL;
    node->parameter = expr->number;
    SqlType given = node->kind == NODE_PARAMETER ? b->markers[expr->number - 1].given : TEXT_TYPE;
    return given.kind == TYPE_TEXT ? node : coerce(b, node, given);
}

const Node *bind_literal(Binder *b, const Expr *expr) {
    switch (expr->kind) {
    case EXPR_NUMBER:
        return number_literal(b, expr);
    case EXPR_STRING:
        return string_literal(b, expr->text);
    case EXPR_BLOB:
        return leaf(b, NODE_BLOB, (SqlType){TYPE_BLOB, (literal_length(expr->text) + 1) / 2, 0},
                    expr->text);
    case EXPR_MOMENT:
        return moment_literal(b, expr);
    default:
        return loose_literal(b, expr);
    }
}
