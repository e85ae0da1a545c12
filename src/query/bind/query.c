/* A whole query: WITH, set operations, ORDER BY and limits. */
#include <string.h>

#include "src/query/bind/translator.h"

enum { MOST_WIDENINGS = 3 };

/* A common table whose own name is in scope from its second arm on. */
typedef struct {
    const CommonTable *table;
    CommonRelation *entry;
    bool *has_widened; /* set if its types have changed, and so it must be translated again */
} Recursion;

static Relation translate_body(Translator *t, const Scope *outer, const Query *query,
                               const Recursion *recursion);

static Named *column_of(const Arm *arm, size_t index) {
    return arm->columns.items[index];
}

static const char *common_table(Translator *t, Scope *scope, const CommonTable *table) {
    CommonRelation *entry = allocate(t, 1, sizeof *entry);
    if (!entry)
        return "";
    const char *name = sql_text(t, "\"with %d\"", ++t->names);
    entry->relation.sql = name;
    keep(t, &scope->common_tables, entry);
    Relation relation = {.sql = ""};
    bool has_widened = true;
    for (int tries = 0; has_widened && !t->failed; tries++) {
        if (tries == MOST_WIDENINGS)
            refuse(t, "42000", table->query->source,
                   "each step of %s needs a wider type than the last; CAST its columns in the "
                   "recursive SELECT",
                   table->name);
        has_widened = false;
        entry->name = NULL;
        relation = translate_body(t, scope, table->query, &(Recursion){table, entry, &has_widened});
    }
    rename_columns(t, &relation, &table->column_names, table->query->source);
    *entry = (CommonRelation){table->name, {name, relation.columns}};
    return sql_text(t, "%s AS %s %s", name, table->hint, relation.sql);
}

static const char *with_clause(Translator *t, Scope *scope, const Query *query) {
    List parts = {0};
    for (size_t i = 0; i < query->with.count && !t->failed; i++)
        keep(t, &parts, common_table(t, scope, query->with.items[i]));
    return parts.count ? sql_text(t, "WITH RECURSIVE %s ", sql_joined(t, &parts, ", ")) : "";
}

/* Recursion can grow a value without bound, so it gets the widest type of its kind. */
static SqlType widest(SqlType type) {
    if (type.kind == TYPE_DECIMAL)
        return decimal_type(MAX_FIELD_DIGITS, type.scale);
    if (type.kind == TYPE_INTEGER)
        return BIGINT_TYPE;
    return type.kind == TYPE_TEXT && type.precision < UNKNOWN_TEXT_SIZE ? TEXT_TYPE : type;
}

static void begin_recursion(Translator *t, const Recursion *recursion, const Arm *first) {
    CommonRelation *entry = recursion->entry;
    entry->name = recursion->table->name;
    if (entry->relation.columns.count)
        return;
    for (size_t i = 0; i < first->columns.count; i++)
        keep_named(t, &entry->relation.columns,
                   (Named){.name = column_of(first, i)->name,
                           .value = typed("", widest(column_of(first, i)->value.type))});
    rename_columns(t, &entry->relation, &recursion->table->column_names,
                   recursion->table->query->source);
}

/* The arms that read the table took its types on trust, and may turn out to need wider ones. */
static SqlType recursive_type(const Recursion *recursion, size_t index, SqlType common) {
    Named *column = recursion->entry->relation.columns.items[index];
    if (common.kind != column->value.type.kind || common.scale > column->value.type.scale) {
        column->value.type = widest(common);
        *recursion->has_widened = true;
    }
    return column->value.type;
}

static void unify_arms(Translator *t, Arm *arms, size_t count, const Recursion *recursion) {
    Typed *values = allocate(t, count, sizeof(Typed));
    for (size_t c = 0; values && c < arms[0].columns.count; c++) {
        bool is_null = !recursion;
        for (size_t a = 0; a < count; a++) {
            values[a] = column_of(&arms[a], c)->value;
            is_null &= values[a].is_null;
        }
        SqlType type = common_type(values, count);
        if (recursion)
            type = recursive_type(recursion, c, type);
        for (size_t a = 0; a < count && !is_null; a++)
            column_of(&arms[a], c)->value = coerce(t, values[a], type);
    }
}

static size_t ordinal_by_text(const Query *query, const List *columns, const Expr *expr) {
    const Select *first = query->arms.items[0];
    for (size_t i = 0; i < first->items.count && first->items.count == columns->count; i++) {
        const Expr *item = ((const SelectItem *)first->items.items[i])->expr;
        if (item->source_length == expr->source_length &&
            memcmp(item->source, expr->source, expr->source_length) == 0)
            return i + 1;
    }
    return 0;
}

static const char *compound_order(Translator *t, const Query *query, const List *columns) {
    List parts = {0};
    for (size_t i = 0; i < query->order.count; i++) {
        const Ordering *ordering = query->order.items[i];
        size_t ordinal = ordinal_of(t, columns, ordering->expr);
        if (!ordinal && !(ordinal = ordinal_by_text(query, columns, ordering->expr)))
            refuse(
                t, "42000", ordering->expr->source,
                "after a set operation, ORDER BY takes the name or the number of a result column");
        keep(t, &parts, sql_text(t, "%zu%s", ordinal, ordering->direction));
    }
    return parts.count ? sql_text(t, " ORDER BY %s", sql_joined(t, &parts, ", ")) : "";
}

static const char *limit_clause(Translator *t, const Query *query) {
    Scope nothing = {0};
    if (!query->limit && !query->offset)
        return "";
    return sql_text(
        t, " LIMIT %s OFFSET %s",
        query->limit ? coerce(t, translate_expr(t, &nothing, query->limit), BIGINT_TYPE).sql : "-1",
        query->offset ? coerce(t, translate_expr(t, &nothing, query->offset), BIGINT_TYPE).sql
                      : "0");
}

/* Gives whether any arm read the table that is being defined. */
static bool translate_arms(Translator *t, const Scope *scope, const Query *query,
                           const Recursion *recursion, Arm *arms) {
    bool recurses = false;
    for (size_t i = 0; i < query->arms.count && !t->failed; i++) {
        const Select *select = query->arms.items[i];
        const List *order = query->arms.count == 1 ? &query->order : &(List){0};
        arms[i] = select->nested ? arm_of(t, translate_query(t, scope, select->nested))
                                 : translate_select(t, scope, select, order);
        if (arms[i].columns.count != arms[0].columns.count)
            refuse(t, "42000", query->source,
                   "the parts of this set operation give %zu and %zu columns",
                   arms[0].columns.count, arms[i].columns.count);
        if (recursion && i == 0)
            begin_recursion(t, recursion, &arms[0]);
        recurses |= recursion && strstr(arms[i].tail, recursion->entry->relation.sql);
    }
    return recurses;
}

static Relation translate_body(Translator *t, const Scope *outer, const Query *query,
                               const Recursion *recursion) {
    Scope scope = {.outer = outer};
    const char *with = with_clause(t, &scope, query);
    size_t count = query->arms.count;
    Arm *arms = allocate(t, count, sizeof *arms);
    if (!arms)
        return (Relation){.sql = ""};
    bool recurses = translate_arms(t, &scope, query, recursion, arms);
    if (t->failed)
        return (Relation){.sql = ""};
    if (count > 1)
        unify_arms(t, arms, count, recurses ? recursion : NULL);
    List parts = {0};
    for (size_t i = 0; i < count; i++) {
        if (i > 0)
            keep(t, &parts, ((const Select *)query->arms.items[i])->operation);
        keep(t, &parts, arm_sql(t, &arms[i]));
    }
    bool is_ordered = count == 1 && !((const Select *)query->arms.items[0])->nested;
    const char *order = is_ordered ? "" : compound_order(t, query, &arms[0].columns);
    return (Relation){
        sql_text(t, "(%s%s%s%s)", with, sql_joined(t, &parts, " "), order, limit_clause(t, query)),
        arms[0].columns};
}

Relation translate_query(Translator *t, const Scope *outer, const Query *query) {
    return translate_body(t, outer, query, NULL);
}
