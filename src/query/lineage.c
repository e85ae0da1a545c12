#include "src/query/lineage.h"

#include <string.h>

#include "src/core/base/ascii.h"

/* Ends the trace of a recursive table, and bounds the depth of any other. */
enum { MOST_STEPS = 200 };

typedef struct {
    Engine *engine;
    Arena arena; /* holds the views that it has parsed */
    int steps;
} Trace;

static Lineage trace_expr(Trace *t, const Sight *sight, const Expr *expr);
static Lineage trace_source(Trace *t, const Sight *sight, const From *from, const Expr *column);

/* ---- Columns ---- */

/* By SQLite's rules for the affinity of a declared type. */
static Lineage declared_lineage(const char *declared) {
    static const char *const NOT_NUMERIC[] = {"", "%CHAR%", "%CLOB%", "%TEXT%", "%BLOB%"};
    for (size_t i = 0; i < COUNT_OF(NOT_NUMERIC); i++)
        if (!declared || sqlite3_strlike(NOT_NUMERIC[i], declared, 0) == 0)
            return LINEAGE_OTHER;
    return type_is_moment(schema_declared_type(declared)) ? LINEAGE_MOMENT : LINEAGE_NUMERIC;
}

/* SQLite is asked, since a script may have made tables of its own. */
static Lineage stored_lineage(const Trace *t, const char *table, const char *column) {
    char *sql = sqlite3_mprintf("SELECT t.\"%w\" FROM \"%w\" AS t", column, table);
    sqlite3_stmt *probe = NULL;
    if (sql)
        (void)sqlite3_prepare_v2(t->engine->session->db, sql, -1, &probe, NULL);
    Lineage lineage = probe ? declared_lineage(sqlite3_column_decltype(probe, 0)) : LINEAGE_NONE;
    sqlite3_finalize(probe);
    sqlite3_free(sql);
    return lineage;
}

static const SelectItem *aliased_item(const Select *select, const char *name) {
    for (size_t i = 0; i < select->items.count; i++) {
        const SelectItem *item = select->items.items[i];
        if (same_name(item->alias, name))
            return item;
    }
    return NULL;
}

/* The result column at this index, from 0. After a `*` the places are not known. */
static Lineage trace_place(Trace *t, const Sight *outer, const Query *query, size_t index) {
    const Select *select = query->arms.items[0];
    Sight tables = {outer, .query = query};
    if (select->nested)
        return trace_place(t, &tables, select->nested, index);
    for (size_t i = 0; i < select->items.count; i++) {
        const Expr *expr = ((const SelectItem *)select->items.items[i])->expr;
        if (expr->kind == EXPR_STAR)
            break;
        if (i == index)
            return trace_expr(t, &(Sight){&tables, .select = select}, expr);
    }
    return LINEAGE_OTHER;
}

static Lineage trace_item(Trace *t, const Sight *sight, const SelectItem *item, const char *name) {
    const Expr *expr = item->expr;
    if (expr->kind == EXPR_STAR)
        return trace_source(t, sight->outer, sight->select->from,
                            &(Expr){EXPR_COLUMN, .name = name, .qualifier = expr->qualifier});
    bool is_named = item->alias ? same_name(item->alias, name)
                                : expr->kind == EXPR_COLUMN && same_name(expr->name, name);
    return is_named ? trace_expr(t, sight, expr) : LINEAGE_NONE;
}

/* The result column of this name. `names` replace those of the select list, if there are any. */
static Lineage trace_result(Trace *t, const Sight *outer, const Query *query, const List *names,
                            const char *name) {
    for (size_t i = 0; i < names->count; i++)
        if (same_name(names->items[i], name))
            return trace_place(t, outer, query, i);
    const Select *select = query->arms.items[0];
    Sight sources = {&(Sight){outer, .query = query}, .select = select};
    Lineage lineage = LINEAGE_NONE;
    for (size_t i = 0; !names->count && lineage == LINEAGE_NONE && i < select->items.count; i++)
        lineage = trace_item(t, &sources, select->items.items[i], name);
    return lineage;
}

static bool parse_view(Trace *t, const char *name, ParsedSql *parsed) {
    const List *views = &t->engine->source->views;
    for (size_t i = 0; i < views->count; i++) {
        const SourceView *view = views->items[i];
        if (!same_name(view->name, name))
            continue;
        Error ignored;
        const char *sql = arena_printf(&t->arena, &ignored, "CREATE VIEW v %s", view->definition);
        return sql && sql_parse_view(sql, &t->arena, parsed, &ignored);
    }
    return false;
}

static Lineage trace_table(Trace *t, const Sight *sight, const char *table, const char *column) {
    for (; sight; sight = sight->outer)
        for (size_t i = 0; sight->query && i < sight->query->with.count; i++) {
            const CommonTable *common = sight->query->with.items[i];
            if (same_name(common->name, table))
                return trace_result(t, sight, common->query, &common->column_names, column);
        }
    Lineage stored = stored_lineage(t, table, column);
    ParsedSql view;
    if (stored != LINEAGE_OTHER || !t->engine->source || !parse_view(t, table, &view))
        return stored;
    Lineage computed = trace_result(t, NULL, view.query, &view.column_names, column);
    return computed == LINEAGE_NONE ? stored : computed;
}

static Lineage trace_source(Trace *t, const Sight *sight, const From *from, const Expr *column) {
    if (!from)
        return LINEAGE_NONE;
    if (++t->steps > MOST_STEPS)
        return LINEAGE_OTHER;
    if (from->left) {
        Lineage left = trace_source(t, sight, from->left, column);
        return left != LINEAGE_NONE ? left : trace_source(t, sight, from->right, column);
    }
    if (column->qualifier && !same_name(column->qualifier, from->alias ? from->alias : from->table))
        return LINEAGE_NONE;
    return from->query ? trace_result(t, sight, from->query, &from->column_names, column->name)
                       : trace_table(t, sight, from->table, column->name);
}

/* SQLite takes a name for an alias only if no source has such a column. */
static Lineage trace_column(Trace *t, const Sight *sight, const Expr *column) {
    for (; sight; sight = sight->outer) {
        if (!sight->select)
            continue;
        Lineage lineage = trace_source(t, sight->outer, sight->select->from, column);
        if (lineage != LINEAGE_NONE)
            return lineage;
        const SelectItem *item = sight->has_aliases && !column->qualifier
                                     ? aliased_item(sight->select, column->name)
                                     : NULL;
        if (item)
            return trace_expr(t, &(Sight){sight->outer, .select = sight->select}, item->expr);
    }
    return LINEAGE_OTHER;
}

/* ---- Expressions ---- */

/* A value that is chosen from others is still a date or a total, but has no affinity. */
static Lineage trace_choice(Trace *t, const Sight *sight, const Expr *expr, size_t operand) {
    Lineage lineage = operand < expr->operands.count
                          ? trace_expr(t, sight, expr->operands.items[operand])
                          : LINEAGE_OTHER;
    return lineage == LINEAGE_NUMERIC ? LINEAGE_OTHER : lineage;
}

static Lineage trace_call(Trace *t, const Sight *sight, const Expr *call) {
    static const char *const CHOOSERS[] = {"min", "max",  "coalesce",    "ifnull",     "nullif",
                                           "lag", "lead", "first_value", "last_value", "nth_value"};
    if (same_name(call->name, "cobol_sum"))
        return LINEAGE_TOTAL;
    if (same_name(call->name, "date") || same_name(call->name, "datetime") ||
        same_name(call->name, "current_date") || same_name(call->name, "current_timestamp"))
        return LINEAGE_MOMENT;
    for (size_t i = 0; i < COUNT_OF(CHOOSERS); i++)
        if (same_name(call->name, CHOOSERS[i]))
            return trace_choice(t, sight, call, 0);
    return LINEAGE_OTHER;
}

static Lineage trace_expr(Trace *t, const Sight *sight, const Expr *expr) {
    if (++t->steps > MOST_STEPS)
        return LINEAGE_OTHER;
    switch (expr->kind) {
    case EXPR_COLUMN:
        return trace_column(t, sight, expr);
    case EXPR_CALL:
        return trace_call(t, sight, expr);
    case EXPR_CASE:
        return trace_choice(t, sight, expr, 1);
    case EXPR_CAST: /* one to DATE gives the year */
        return declared_lineage(expr->name) == LINEAGE_OTHER ? LINEAGE_OTHER : LINEAGE_NUMERIC;
    case EXPR_SUBQUERY:
        return trace_place(t, sight, expr->query, 0);
    default:
        return LINEAGE_OTHER;
    }
}

Lineage lineage_of(Engine *engine, const Sight *sight, const Expr *expr) {
    Trace trace = {.engine = engine};
    Lineage lineage = trace_expr(&trace, sight, expr);
    arena_free(&trace.arena);
    return lineage;
}

static Lineage trace_ordering(Trace *t, const Sight *sight, const Expr *term) {
    const Select *select = sight->query->arms.items[0];
    int64_t ordinal;
    if (term->kind == EXPR_NUMBER && parse_integer(term->text, strlen(term->text), &ordinal))
        return trace_place(t, sight->outer, sight->query, (size_t)ordinal - 1);
    const SelectItem *item =
        term->kind == EXPR_COLUMN && !term->qualifier ? aliased_item(select, term->name) : NULL;
    return trace_expr(t, &(Sight){sight, .select = select, .has_aliases = !item},
                      item ? item->expr : term);
}

Lineage lineage_of_ordering(Engine *engine, const Sight *sight, const Expr *term) {
    Trace trace = {.engine = engine};
    Lineage lineage = trace_ordering(&trace, sight, term);
    arena_free(&trace.arena);
    return lineage;
}
