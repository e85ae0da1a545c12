/* Builds calls and casts. The functions with a syntax of their own are told apart here, by name,
 * so that their names need not be keywords. */
#include <limits.h>
#include <string.h>

#include "src/core/base/ascii.h"
#include "src/query/parse/actions.h"

static const struct {
    const char *words, *name;
} LONG_TYPE_NAMES[] = {
    {"DOUBLE PRECISION", "DOUBLE"},      {"CHARACTER VARYING", "VARCHAR"},
    {"CHAR VARYING", "VARCHAR"},         {"NATIONAL CHARACTER", "CHAR"},
    {"NATIONAL CHAR", "CHAR"},           {"NATIONAL CHARACTER VARYING", "VARCHAR"},
    {"LONG VARCHAR", "LONGVARCHAR"},     {"BINARY VARYING", "VARBINARY"},
    {"LONG VARBINARY", "LONGVARBINARY"},
};

static const char *without_prefix(const char *word, const char *prefix) {
    size_t length = strlen(prefix);
    return strncmp(word, prefix, length) == 0 ? word + length : word;
}

static int type_size(Parser *parser, const Expr *size) {
    int64_t value = 0;
    if (size->kind != EXPR_NUMBER || !parse_integer(size->text, strlen(size->text), &value) ||
        value > INT_MAX)
        parser_refuse(parser, size->source, "expected a whole number as the size of the type");
    return (int)value;
}

Expr *cast_to(Parser *parser, const char *start, const char *words, List sizes) {
    const char *name = parser_upper(parser, words);
    name = without_prefix(without_prefix(name, "SQL_TYPE_"), "SQL_");
    for (size_t i = 0; i < COUNT_OF(LONG_TYPE_NAMES); i++)
        if (strcmp(name, LONG_TYPE_NAMES[i].words) == 0)
            name = LONG_TYPE_NAMES[i].name;
    if (strchr(name, ' ') || sizes.count > 2)
        parser_refuse(parser, start, "there is no such type");
    Expr *cast = expr_new(parser, EXPR_CAST, start, name);
    if (sizes.count > 0)
        cast->precision = type_size(parser, sizes.items[0]);
    if (sizes.count > 1)
        cast->scale = type_size(parser, sizes.items[1]);
    return cast;
}

/* The grammar has read the type as a column, or with its sizes as a call. */
static Expr *convert(Parser *parser, const Token *name, List arguments) {
    const Expr *type = arguments.count == 2 ? arguments.items[1] : NULL;
    if (!type || (type->kind != EXPR_COLUMN && type->kind != EXPR_CALL) || type->qualifier)
        parser_refuse(parser, name->source, "CONVERT takes a value and a type such as SQL_INTEGER");
    Expr *cast = cast_to(parser, type->source, type->name, type->operands);
    return expr_span(parser, expr_add(parser, cast, arguments.items[0]), name->source);
}

static const char *unit_name(Parser *parser, const Expr *unit) {
    if (unit->kind == EXPR_STRING)
        return parser_upper(parser, unit->text);
    if (unit->kind != EXPR_COLUMN || unit->qualifier)
        parser_refuse(parser, unit->source, "expected a unit of time, such as DAY");
    return parser_upper(parser, unit->name);
}

static void make_string(Expr *expr, const char *text) {
    *expr = (Expr){.kind = EXPR_STRING,
                   .source = expr->source,
                   .source_length = expr->source_length,
                   .text = text};
}

/* The name of one of ODBC's functions serves as a field too. */
static Expr *extract(Parser *parser, const Token *name, Expr *field, Expr *value) {
    const char *unit = unit_name(parser, field);
    if (span_is_among(unit, strlen(unit), "DAYOFMONTH DAYOFWEEK DAYOFYEAR DAYNAME MONTHNAME"))
        return expr_add(parser, expr_new(parser, EXPR_CALL, name->source, unit), value);
    make_string(field, unit);
    Expr *call = expr_new(parser, EXPR_CALL, name->source, "EXTRACT");
    return expr_add(parser, expr_add(parser, call, field), value);
}

Expr *call_plain(Parser *parser, const Token *name, List arguments) {
    if (sql_token_is(name, "CONVERT"))
        return convert(parser, name, arguments);
    if (sql_token_is(name, "ROW"))
        return expr_row(parser, name->source, arguments);
    if (arguments.count &&
        (sql_token_is(name, "TIMESTAMPADD") || sql_token_is(name, "TIMESTAMPDIFF"))) {
        Expr *unit = arguments.items[0];
        make_string(unit, without_prefix(unit_name(parser, unit), "SQL_TSI_"));
    }
    Expr *call = expr_new(parser, EXPR_CALL, name->source, name->text);
    call->operands = arguments;
    return call;
}

Expr *call_overlaps(Parser *parser, Expr *first, Expr *second) {
    Expr *call = expr_new(parser, EXPR_CALL, first->source, "OVERLAPS");
    const Expr *const periods[] = {first, second};
    for (size_t i = 0; i < COUNT_OF(periods); i++) {
        const List *ends = &periods[i]->operands;
        if (periods[i]->kind != EXPR_ROW || ends->count != 2)
            parser_refuse(parser, periods[i]->source,
                          "OVERLAPS takes two periods, each as (start, end)");
        expr_add(parser, expr_add(parser, call, ends->items[0]), ends->items[1]);
    }
    return call;
}

Expr *call_trim(Parser *parser, const Token *name, const Token *side, Expr *characters,
                Expr *text) {
    if (!sql_token_is(name, "TRIM"))
        parser_refuse(parser, name->source, "syntax error in the arguments of this function");
    Expr *call = expr_new(parser, EXPR_CALL, name->source, "TRIM");
    if (side && !sql_token_is(side, "BOTH"))
        call->name = sql_token_is(side, "LEADING") ? "LTRIM" : "RTRIM";
    return expr_add(parser, expr_add(parser, call, text), characters);
}

Expr *call_with_from(Parser *parser, const Token *name, Expr *first, Expr *second, Expr *third) {
    if (sql_token_is(name, "SUBSTRING")) {
        Expr *call = expr_infix(parser, EXPR_CALL, first, "SUBSTRING", second);
        return expr_span(parser, expr_add(parser, call, third), name->source);
    }
    if (third)
        parser_refuse(parser, third->source, "syntax error: only SUBSTRING takes FOR");
    if (!sql_token_is(name, "EXTRACT"))
        return call_trim(parser, name, NULL, first, second);
    return extract(parser, name, first, second);
}
