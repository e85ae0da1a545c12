/* Literals and parameter markers. */
#include <inttypes.h>
#include <string.h>

#include "src/core/base/ascii.h"
#include "src/query/bind/translator.h"

/* A quotient of two exact doubles is the nearest double, which SQLite's own parser does not
 * promise. */
static const char *narrow_decimal(Translator *t, Decimal number) {
    int scale = number.scale;
    int64_t units = 0;
    number.scale = 0;
    decimal_to_integer(&number, &units);
    return sql_text(t, "(%" PRId64 " / %" PRIu64 ".0)", units, power_of_ten(scale));
}

static Typed number_literal(Translator *t, const Expr *expr) {
    const char *text = expr->text;
    if (strpbrk(text, "eE"))
        return typed(text, DOUBLE_TYPE);
    const char *first = text + strspn(text, "0");
    int whole = (int)min_size(strcspn(first, "."), INT16_MAX);
    Decimal number;
    if (!decimal_parse(text, strlen(text), &number) || whole + number.scale > MAX_FIELD_DIGITS)
        return refuse(t, "22003", expr->source, "a number may have %d digits at most",
                      MAX_FIELD_DIGITS);
    int64_t integer;
    if (parse_integer(text, strlen(text), &integer))
        return typed(text, (SqlType){TYPE_INTEGER,
                                     (int)min_size(max_size((size_t)whole, 1), INTEGER_DIGITS), 0});
    SqlType type = decimal_type(whole, number.scale);
    return typed(is_wide(type) ? sql_text(t, "odbc_key('%s')", text) : narrow_decimal(t, number),
                 type);
}

static Typed moment_literal(Translator *t, const Expr *expr) {
    MomentKind kind = moment_kind_named(expr->name);
    const char *text = expr->text;
    size_t length = strlen(text);
    trim_span(&text, &length);
    Moment moment;
    if (!moment_parse(text, length, &moment) ||
        (moment.kind != kind && (moment.kind != MOMENT_DATE || kind != MOMENT_TIMESTAMP)))
        return refuse(t, "22007", expr->source, "'%.40s' is no %s; write one as in '%s'",
                      expr->text, expr->name, moment_example(kind));
    moment.kind = kind;
    char iso[MOMENT_TEXT_SIZE];
    moment_text(&moment, iso);
    return typed(sql_text(t, "'%s'", iso), moment_type(kind, moment.fraction_digits));
}

Typed translate_literal(Translator *t, const Expr *expr) {
    if (expr->kind == EXPR_NULL)
        return (Typed){.sql = "NULL", .type = TEXT_TYPE, .is_null = true};
    if (expr->kind == EXPR_PARAMETER)
        return (Typed){
            .sql = sql_text(t, "?%d", expr->number), .type = TEXT_TYPE, .parameter = expr->number};
    if (expr->kind == EXPR_MOMENT)
        return moment_literal(t, expr);
    int length = (int)min_size(max_size(strlen(expr->text), 1), INT32_MAX / 4);
    if (expr->kind == EXPR_BLOB)
        return typed(sql_text(t, "x%s", sql_quoted(t, expr->text, '\'')),
                     (SqlType){TYPE_BLOB, (length + 1) / 2, 0});
    Typed value = expr->kind == EXPR_NUMBER
                      ? number_literal(t, expr)
                      : typed(sql_quoted(t, expr->text, '\''), (SqlType){TYPE_TEXT, length, 0});
    value.literal = expr->text;
    return value;
}
