/* One SELECT. */
#include <string.h>

#include "src/core/base/ascii.h"
#include "src/query/bind/translator.h"

static void expand_star(Translator *t, const Scope *scope, const Expr *star, List *columns) {
    size_t before = columns->count;
    for (size_t i = 0; i < scope->columns.count; i++) {
        const Named *named = scope->columns.items[i];
        if (!named->is_hidden &&
            (star->qualifier ? same_name(named->qualifier, star->qualifier) : !named->is_merged))
            keep_named(t, columns, (Named){.name = named->name, .value = named->value});
    }
    if (columns->count == before)
        refuse(t, "42S02", star->source, "%.*s finds no table with columns",
               (int)star->source_length, star->source);
}

static void add_item(Translator *t, const Scope *scope, const SelectItem *item, List *columns) {
    const Expr *expr = item->expr;
    if (expr->kind == EXPR_STAR) {
        expand_star(t, scope, expr, columns);
        return;
    }
    enum { LONGEST_NAME = 128 };
    Named named = {.name = item->alias, .value = translate_expr(t, scope, expr)};
    if (!named.name && expr->kind == EXPR_COLUMN)
        named.name = same_name(named.value.origin, expr->name) ? named.value.origin : expr->name;
    if (!named.name && expr->source_length <= LONGEST_NAME)
        named.name = sql_text(t, "%.*s", (int)expr->source_length, expr->source);
    if (!named.name)
        named.name = sql_text(t, "column%zu", columns->count + 1);
    keep_named(t, columns, named);
}

size_t ordinal_of(Translator *t, const List *columns, const Expr *expr) {
    int64_t number;
    if (expr->kind == EXPR_NUMBER && parse_integer(expr->text, strlen(expr->text), &number)) {
        if (number < 1 || (uint64_t)number > columns->count)
            refuse(t, "42000", expr->source, "there is no result column %s; there are %zu",
                   expr->text, columns->count);
        return (size_t)number;
    }
    for (size_t i = 0; expr->kind == EXPR_COLUMN && !expr->qualifier && i < columns->count; i++)
        if (same_name(((const Named *)columns->items[i])->name, expr->name))
            return i + 1;
    return 0;
}

/* An alias may stand for a whole number, which SQLite would take for a column's place. */
static const char *term(Translator *t, const Scope *scope, const Expr *expr, bool prefers_results) {
    size_t ordinal =
        prefers_results || expr->kind == EXPR_NUMBER ? ordinal_of(t, &scope->aliases, expr) : 0;
    if (ordinal)
        return sql_text(t, "%zu", ordinal);
    const char *sql = translate_expr(t, scope, expr).sql;
    return strspn(sql, "0123456789()- ") == strlen(sql) ? "''" : sql;
}

static const char *clause(Translator *t, const char *keyword, const List *terms) {
    return terms->count ? sql_text(t, " %s %s", keyword, sql_joined(t, terms, ", ")) : "";
}

static const char *condition(Translator *t, const Scope *scope, const char *keyword,
                             const Expr *expr) {
    return expr ? sql_text(t, " %s %s", keyword, translate_condition(t, scope, expr).sql) : "";
}

Arm translate_select(Translator *t, const Scope *outer, const Select *select, const List *order) {
    Scope scope = {.windows = &select->windows, .outer = outer};
    const char *from =
        select->from ? sql_text(t, " FROM %s", translate_from(t, &scope, select->from)) : "";
    Arm arm = {.head = select->is_distinct ? "SELECT DISTINCT" : "SELECT"};
    for (size_t i = 0; i < select->items.count && !t->failed; i++)
        add_item(t, &scope, select->items.items[i], &arm.columns);
    scope.aliases = arm.columns;
    const char *where = condition(t, &scope, "WHERE", select->where);
    List groups = {0};
    for (size_t i = 0; i < select->group.count; i++)
        keep(t, &groups, term(t, &scope, select->group.items[i], false));
    const char *having = condition(t, &scope, "HAVING", select->having);
    List orderings = {0};
    for (size_t i = 0; i < order->count; i++) {
        const Ordering *ordering = order->items[i];
        keep(t, &orderings,
             sql_text(t, "%s%s", term(t, &scope, ordering->expr, true), ordering->direction));
    }
    arm.tail = sql_text(t, "%s%s%s%s%s", from, where, clause(t, "GROUP BY", &groups), having,
                        clause(t, "ORDER BY", &orderings));
    return arm;
}

Arm arm_of(Translator *t, Relation relation) {
    Arm arm = {.head = "SELECT"};
    arm.tail = sql_text(t, " FROM %s", expose(t, relation, NULL, &arm.columns));
    return arm;
}

const char *arm_sql(Translator *t, const Arm *arm) {
    List parts = {0};
    for (size_t i = 0; i < arm->columns.count; i++)
        keep(t, &parts,
             sql_text(t, "%s AS c%zu", ((const Named *)arm->columns.items[i])->value.sql, i + 1));
    return sql_text(t, "%s %s%s", arm->head, sql_joined(t, &parts, ", "), arm->tail);
}
