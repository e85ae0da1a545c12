/* A whole query: WITH, set operations, ORDER BY and limits. */
#include <string.h>

#include "src/query/bind/binder.h"

enum { MOST_WIDENINGS = 3 };

/* A common table whose own name is in scope from its second arm on. */
typedef struct {
    const CommonTable *table;
    CommonName *entry;
    bool has_widened; /* its types have changed, and so it must be bound again */
} Recursion;

static const BoundQuery *bind_body(Binder *b, const Scope *outer, const Query *query,
                                   Recursion *recursion);

static NamedColumn *column_of(const BoundSelect *arm, size_t index) {
    return arm->columns.items[index];
}

static void bind_common_table(Binder *b, Scope *scope, const CommonTable *table, List *with) {
    CommonName *entry = allocate(b, 1, sizeof *entry);
    BoundCommonTable *bound = allocate(b, 1, sizeof *bound);
    if (!entry || !bound)
        return;
    *bound = (BoundCommonTable){++b->numbers, table->hint, NULL};
    entry->table = bound;
    keep(b, &scope->common_tables, entry);
    Recursion recursion = {table, entry, .has_widened = true};
    for (int tries = 0; recursion.has_widened && !b->failed; tries++) {
        if (tries == MOST_WIDENINGS)
            refuse(b, "42000", table->query->source,
                   "each step of %s needs a wider type than the last; CAST its columns in the "
                   "recursive SELECT",
                   table->name);
        recursion.has_widened = false;
        entry->name = NULL;
        bound->query = NULL;
        bound->query = bind_body(b, scope, table->query, &recursion);
    }
    if (!bound->query)
        return;
    entry->name = table->name;
    entry->columns = *result_columns(bound->query);
    rename_columns(b, &entry->columns, &table->column_names, table->query->source);
    keep(b, with, bound);
}

/* Recursion can grow a value without bound, so it gets the widest type of its kind. */
static const Node *widest(Binder *b, SqlType type) {
    if (type.kind == TYPE_DECIMAL && !is_floating(type))
        type = decimal_type(MAX_FIELD_DIGITS, type.scale);
    else if (type.kind == TYPE_INTEGER)
        type = BIGINT_TYPE;
    else if (type.kind == TYPE_TEXT && type.precision < UNKNOWN_TEXT_SIZE)
        type = TEXT_TYPE;
    return new_node(b, NODE_NULL, type, NULL, NULL, 0); /* only its type is used */
}

static void begin_recursion(Binder *b, const Recursion *recursion, const BoundSelect *first) {
    CommonName *entry = recursion->entry;
    entry->name = recursion->table->name;
    entry->is_read = false;
    if (entry->columns.count)
        return;
    for (size_t i = 0; i < first->columns.count; i++)
        keep_named(b, &entry->columns,
                   (NamedColumn){.name = column_of(first, i)->name,
                                 .value = widest(b, column_of(first, i)->value->type)});
    rename_columns(b, &entry->columns, &recursion->table->column_names,
                   recursion->table->query->source);
}

/* The arms that read the table took its types on trust, and may turn out to need wider ones. */
static SqlType recursive_type(Binder *b, Recursion *recursion, size_t index, SqlType common) {
    NamedColumn *column = recursion->entry->columns.items[index];
    SqlType trusted = column->value->type;
    if (common.kind != trusted.kind || is_floating(common) != is_floating(trusted) ||
        (common.scale > trusted.scale && !is_floating(trusted))) {
        column->value = widest(b, common);
        recursion->has_widened = true;
    }
    return column->value->type;
}

static void unify_arms(Binder *b, BoundSelect *arms, size_t count, Recursion *recursion) {
    const Node **values = new_operands(b, count);
    for (size_t c = 0; values && c < arms[0].columns.count; c++) {
        bool is_null = !recursion;
        for (size_t a = 0; a < count; a++) {
            values[a] = column_of(&arms[a], c)->value;
            is_null &= values[a]->is_null;
        }
        SqlType type = common_type(values, count);
        if (recursion)
            type = recursive_type(b, recursion, c, type);
        for (size_t a = 0; a < count && !is_null; a++)
            column_of(&arms[a], c)->value = coerce(b, values[a], type);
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

static void bind_compound_order(Binder *b, const Query *query, BoundQuery *bound) {
    const List *columns = result_columns(bound);
    for (size_t i = 0; i < query->order.count; i++) {
        const Ordering *ordering = query->order.items[i];
        BoundTerm term = {NULL, ordinal_of(b, columns, ordering->expr), ordering->direction};
        if (!term.ordinal && !(term.ordinal = ordinal_by_text(query, columns, ordering->expr)))
            refuse(
                b, "42000", ordering->expr->source,
                "after a set operation, ORDER BY takes the name or the number of a result column");
        keep_copy(b, &bound->order, &term, sizeof term);
    }
}

static const Node *bind_count(Binder *b, const Expr *count) {
    return count ? coerce(b, bind_expr(b, &(Scope){0}, count), BIGINT_TYPE) : NULL;
}

static void bind_arms(Binder *b, const Scope *scope, const Query *query, const Recursion *recursion,
                      BoundQuery *bound) {
    BoundSelect *arms = bound->arms;
    for (size_t i = 0; i < query->arms.count && !b->failed; i++) {
        const Select *select = query->arms.items[i];
        arms[i].operation = select->operation;
        if (select->nested)
            arms[i].from =
                derive_table(b, bind_query(b, scope, select->nested), NULL, &arms[i].columns);
        else
            bind_select(b, scope, select, query->arms.count == 1 ? &query->order : &(List){0},
                        &arms[i], &bound->order);
        if (arms[i].columns.count != arms[0].columns.count)
            refuse(b, "42000", query->source,
                   "the parts of this set operation give %zu and %zu columns",
                   arms[0].columns.count, arms[i].columns.count);
        if (recursion && i == 0)
            begin_recursion(b, recursion, &arms[0]);
    }
}

static bool reads_outer_source(Binder *b, const Node *node, int first_own) {
    if (!node || !take_step(b))
        return false;
    bool reads = node->kind == NODE_COLUMN
                     ? node->column.from->number < first_own
                     : node->kind == NODE_CASE && reads_outer_source(b, node->subject, first_own);
    for (size_t i = 0; !reads && i < node->count; i++)
        reads = reads_outer_source(b, node->operands[i], first_own);
    return reads;
}

/* SQLite lets a select list read an outer query's columns, but not an ORDER BY. */
static const BoundQuery *with_order_in_reach(Binder *b, BoundQuery *query, int first_own) {
    bool is_correlated = false;
    for (size_t i = 0; i < query->order.count; i++)
        is_correlated |=
            reads_outer_source(b, ((const BoundTerm *)query->order.items[i])->value, first_own);
    if (!is_correlated)
        return query;
    size_t shown = result_columns(query)->count;
    query->order = expose_order(b, query);
    BoundQuery *outer = select_all(b, query);
    if (outer)
        outer->arms[0].columns.count = shown;
    return outer;
}

static const BoundQuery *bind_body(Binder *b, const Scope *outer, const Query *query,
                                   Recursion *recursion) {
    int first_own = b->numbers + 1;
    BoundQuery *bound = allocate(b, 1, sizeof *bound);
    BoundSelect *arms = allocate(b, query->arms.count, sizeof *arms);
    if (!bound || !arms)
        return NULL;
    bound->arms = arms;
    bound->arm_count = query->arms.count;
    Scope scope = {.outer = outer};
    for (size_t i = 0; i < query->with.count; i++)
        bind_common_table(b, &scope, query->with.items[i], &bound->with);
    bind_arms(b, &scope, query, recursion, bound);
    if (b->failed)
        return NULL;
    if (bound->arm_count > 1)
        unify_arms(b, arms, bound->arm_count,
                   recursion && recursion->entry->is_read ? recursion : NULL);
    if (bound->arm_count > 1 || ((const Select *)query->arms.items[0])->nested)
        bind_compound_order(b, query, bound);
    bound->limit = bind_count(b, query->limit);
    bound->offset = bind_count(b, query->offset);
    if (query->has_ties && !b->failed)
        return with_ties(b, bound, query->limit->source);
    return b->failed ? NULL : with_order_in_reach(b, bound, first_own);
}

const BoundQuery *bind_query(Binder *b, const Scope *outer, const Query *query) {
    return bind_body(b, outer, query, NULL);
}
