/* The FROM clause, and the names that it brings into scope. */
#include <string.h>

#include "src/core/base/ascii.h"
#include "src/query/bind/binder.h"
#include "src/query/bind/padding.h"

/* A level of a tree takes up to a kilobyte of stack, and a thread on Windows has only 1 MB. */
enum { MAX_VIEW_DEPTH = 16, MAX_TREE_DEPTH = 2 * MAX_SQL_DEPTH };

/* Sets `*is_ambiguous` if a second one matches. */
static NamedColumn *find_named(const List *columns, const char *qualifier, const char *name,
                               bool *is_ambiguous) {
    NamedColumn *found = NULL;
    for (size_t i = 0; i < columns->count; i++) {
        NamedColumn *named = columns->items[i];
        if (!same_name(named->name, name) ||
            (qualifier ? !same_name(named->qualifier, qualifier) : named->is_merged))
            continue;
        *is_ambiguous |= found != NULL;
        found = found ? found : named;
    }
    return found;
}

static const Node *refuse_column(Binder *b, const Scope *scope, const Expr *expr) {
    Nearest nearest = {.wanted = expr->name};
    for (size_t i = 0; i < scope->columns.count; i++)
        nearest_offer(&nearest, ((const NamedColumn *)scope->columns.items[i])->name);
    const char *advice = nearest.likely && nearest.distance
                             ? bound_text(b, "; did you mean %s?", nearest.likely)
                             : "";
    return refuse(b, "42S22", expr->source, "no such column: %s%s%s%s",
                  expr->qualifier ? expr->qualifier : "", expr->qualifier ? "." : "", expr->name,
                  advice);
}

static void note_read(Binder *b, const Node *value) {
    if (value->kind != NODE_COLUMN || b->failed)
        return;
    b->may_pass_types |= value->column.stored && may_pass_type(value->column.stored);
    List *read = value->column.from->read;
    for (size_t i = 0; i < read->count; i++)
        if (are_one_column(read->items[i], value))
            return;
    keep(b, read, value);
}

const Node *as_mentioned(Binder *b, const Node *value, const Expr *expr) {
    note_read(b, value);
    Node *mention = value->kind == NODE_COLUMN ? allocate(b, 1, sizeof *mention) : NULL;
    if (!mention)
        return value;
    *mention = *value;
    mention->written = expr;
    return mention;
}

const Node *resolve_column(Binder *b, const Scope *scope, const Expr *expr) {
    for (const Scope *level = scope; level; level = level->outer) {
        bool is_ambiguous = false;
        const NamedColumn *found =
            find_named(&level->columns, expr->qualifier, expr->name, &is_ambiguous);
        if (is_ambiguous)
            return refuse(b, "42000", expr->source,
                          "several tables have a column %s; put the table's name in front",
                          expr->name);
        if (!found && !expr->qualifier)
            found = find_named(&level->aliases, NULL, expr->name, &is_ambiguous);
        if (found)
            return as_mentioned(b, found->value, expr);
    }
    return scope ? refuse_column(b, scope, expr)
                 : refuse(b, "42S22", expr->source, "no such column: %s", expr->name);
}

static BoundFrom *new_source(Binder *b, BoundFrom source) {
    BoundFrom *from = allocate(b, 1, sizeof *from);
    if (from) {
        *from = source;
        from->number = source.left ? 0 : ++b->numbers;
        from->read = source.left ? NULL : allocate(b, 1, sizeof *from->read);
    }
    return from;
}

static const BoundFrom *add_derived_columns(Binder *b, const BoundFrom *from, const List *own,
                                            const char *qualifier, List *columns) {
    for (size_t i = 0; from && i < own->count; i++) {
        const BoundQuery *query = from->common ? from->common->query : from->query;
        const NamedColumn *inner = named_column(own, i);
        Node *value = new_node(b, NODE_COLUMN, inner->value->type, NULL, NULL, 0);
        if (inner->value->kind == NODE_COLUMN)
            value->column = inner->value->column;
        value->is_null = inner->value->is_null;
        value->column.from = from;
        value->column.index = i;
        value->column.may_be_padded = result_may_be_padded(query, i);
        value->column.collation = collation_of(inner->value);
        keep_named(b, columns,
                   (NamedColumn){.name = inner->name, .qualifier = qualifier, .value = value});
    }
    return from;
}

const BoundFrom *derive_table(Binder *b, const BoundQuery *query, const char *qualifier,
                              List *columns) {
    return query ? add_derived_columns(b, new_source(b, (BoundFrom){.query = query}),
                                       result_columns(query), qualifier, columns)
                 : NULL;
}

BoundQuery *select_all(Binder *b, const BoundQuery *query) {
    BoundQuery *outer = allocate(b, 1, sizeof *outer);
    BoundSelect *select = allocate(b, 1, sizeof *select);
    if (!outer || !select)
        return NULL;
    select->from = derive_table(b, query, NULL, &select->columns);
    *outer = (BoundQuery){.arms = select, .arm_count = 1};
    return b->failed ? NULL : outer;
}

void rename_columns(Binder *b, const List *columns, const List *names, const char *at) {
    if (names->count && names->count != columns->count)
        refuse(b, "42000", at, "%zu names are given for %zu columns", names->count, columns->count);
    for (size_t i = 0; i < names->count && i < columns->count; i++)
        ((NamedColumn *)columns->items[i])->name = names->items[i];
}

static void add_stored_column(Binder *b, const BoundFrom *from, const SchemaColumn *column,
                              const char *qualifier, List *columns) {
    Node *value = new_node(b, NODE_COLUMN, column->type, NULL, NULL, 0);
    value->column.from = from;
    value->column.index = columns->count;
    value->column.table = from->table;
    value->column.stored = column;
    value->column.may_be_padded = column->is_foreign;
    value->column.collation = column->collation;
    keep_named(b, columns,
               (NamedColumn){column->name, qualifier, value, .is_hidden = column->hidden});
}

static const BoundFrom *stored_table(Binder *b, const SchemaTable *table, const char *argument,
                                     const char *qualifier, List *columns) {
    const BoundFrom *from = new_source(b, (BoundFrom){.table = table, .argument = argument});
    for (size_t i = 0; from && i < table->columns.count; i++)
        add_stored_column(b, from, table->columns.items[i], qualifier, columns);
    if (from && !table->is_view && !schema_column(table, table->rowid.name))
        add_stored_column(b, from, &table->rowid, qualifier, columns);
    return from;
}

static const BoundQuery *bind_view_text(Binder *b, const SchemaTable *view) {
    ParsedSql parsed;
    b->failed = !sql_parse_view(view->view_sql, b->arena, &parsed, b->error);
    if (b->failed || parsed.parameter_count > 0)
        return NULL;
    b->tree_depth += parsed.depth;
    b->is_too_deep = b->tree_depth > MAX_TREE_DEPTH;
    b->statement = view->view_sql;
    const BoundQuery *query = b->is_too_deep ? NULL : bind_query(b, NULL, parsed.query);
    if (query)
        rename_columns(b, result_columns(query), &parsed.column_names, NULL);
    b->tree_depth -= parsed.depth;
    return b->failed ? NULL : query;
}

/* A view is bound like a subquery, and so is as exact. One that only SQLite can read gives NULL and
 * no failure, and is left to SQLite. */
static const BoundQuery *bind_view(Binder *b, const SchemaTable *view) {
    const char *statement = b->statement;
    const BoundQuery *query = b->view_depth++ < MAX_VIEW_DEPTH ? bind_view_text(b, view) : NULL;
    b->view_depth--;
    b->statement = statement;
    b->failed = b->failed && b->error->status == STATUS_NO_MEMORY;
    if (b->is_too_deep)
        refuse(b, "42000", NULL,
               "the statement and its views are nested too deeply; make them simpler");
    return query;
}

static CommonName *find_common_table(const Scope *scope, const char *name) {
    for (; scope; scope = scope->outer)
        for (size_t i = scope->common_tables.count; i > 0; i--)
            if (same_name(((const CommonName *)scope->common_tables.items[i - 1])->name, name))
                return scope->common_tables.items[i - 1];
    return NULL;
}

/* Apart, so that the Error takes no room in the frames of a deep tree. */
__attribute__((noinline)) static void refuse_table(Binder *b, const From *from) {
    Error reason;
    schema_explain_absence(b->schema, from->table, &reason);
    Nearest nearest = {.wanted = from->table};
    for (size_t i = 0; i < b->schema->tables.count; i++)
        nearest_offer(&nearest, ((const SchemaTable *)b->schema->tables.items[i])->name);
    if (nearest.likely && strncmp(reason.message, "no such table", strlen("no such table")) == 0)
        error_append(&reason, "; did you mean %s?", nearest.likely);
    refuse(b, "42S02", from->source, "%s", reason.message);
}

static const BoundFrom *named_table(Binder *b, const Scope *scope, const From *from,
                                    List *columns) {
    const char *qualifier = from->alias ? from->alias : from->table;
    CommonName *common = from->argument ? NULL : find_common_table(scope, from->table);
    if (common) {
        common->is_read = true;
        BoundFrom reading = {.common = common->table, .is_recursive = !common->table->query};
        return add_derived_columns(b, new_source(b, reading), &common->columns, qualifier, columns);
    }
    const SchemaTable *table = schema_table(b->schema, from->table);
    if (!table || (from->argument && table != b->schema->warnings)) {
        refuse_table(b, from);
        return NULL;
    }
    const BoundQuery *view = table->view_sql ? bind_view(b, table) : NULL;
    return view ? derive_table(b, view, qualifier, columns)
                : stored_table(b, table, from->argument, qualifier, columns);
}

/* The two columns give way to one, and the result is the test that they are equal. */
static const Node *merge_column(Binder *b, const From *join, const char *name, const List sides[2],
                                List *merged) {
    bool is_ambiguous = false;
    NamedColumn *left = find_named(&sides[0], NULL, name, &is_ambiguous);
    NamedColumn *right = find_named(&sides[1], NULL, name, &is_ambiguous);
    if (!left || !right || is_ambiguous)
        return refuse(b, "42S22", join->source, "each side of this join must have one column %s",
                      name);
    note_read(b, left->value);
    note_read(b, right->value);
    const Node *pair[] = {left->value, right->value};
    const Node *value = pair[join->join == JOIN_RIGHT];
    if (join->join == JOIN_FULL) {
        SqlType type = unify(b, pair, 2);
        value = new_call(b, "coalesce", type, pair, 2, (CallDetails){0});
    }
    keep_named(b, merged, (NamedColumn){.name = left->name, .value = value});
    left->is_merged = right->is_merged = true;
    return bind_comparison(b, "=", left->value, right->value, join->source);
}

static List shared_names(Binder *b, const List sides[2]) {
    List names = {0};
    for (size_t i = 0; i < sides[0].count; i++) {
        const NamedColumn *left = sides[0].items[i];
        bool unused = false;
        const NamedColumn *right = left->is_hidden || left->is_merged
                                       ? NULL
                                       : find_named(&sides[1], NULL, left->name, &unused);
        if (right && !right->is_hidden)
            keep(b, &names, left->name);
    }
    return names;
}

static const BoundFrom *source(Binder *b, const Scope *outer, const From *from, List *columns);

static const BoundFrom *join(Binder *b, const Scope *outer, const From *from, List *columns) {
    List sides[2] = {{0}};
    BoundFrom bound = {.join = from->join};
    bound.left = source(b, outer, from->left, &sides[0]);
    bound.right = source(b, outer, from->right, &sides[1]);
    List names = from->is_natural ? shared_names(b, sides) : from->using_names;
    for (size_t i = 0; i < names.count; i++)
        keep(b, &bound.tests, merge_column(b, from, names.items[i], sides, columns));
    for (size_t side = 0; side < 2; side++)
        for (size_t i = 0; i < sides[side].count; i++)
            keep(b, columns, sides[side].items[i]);
    if (!from->on && !from->is_natural && !names.count && from->join != JOIN_COMMA &&
        from->join != JOIN_CROSS)
        tolerate(b, from->right->source,
                 "this join has no ON or USING, and so pairs every row with every other; add one, "
                 "or write CROSS JOIN");
    if (from->on)
        keep(b, &bound.tests,
             bind_condition(b, &(Scope){.columns = *columns, .outer = outer}, from->on));
    return new_source(b, bound);
}

static void rename_shown(Binder *b, const From *from, const List *columns) {
    List shown = {0};
    for (size_t i = 0; from->column_names.count && i < columns->count; i++)
        if (!named_column(columns, i)->is_hidden)
            keep(b, &shown, columns->items[i]);
    rename_columns(b, &shown, &from->column_names, from->source);
}

/* `columns` starts empty. */
static const BoundFrom *source(Binder *b, const Scope *outer, const From *from, List *columns) {
    if (b->failed)
        return NULL;
    if (from->left)
        return join(b, outer, from, columns);
    const BoundFrom *bound =
        from->query ? derive_table(b, bind_query(b, outer, from->query), from->alias, columns)
                    : named_table(b, outer, from, columns);
    rename_shown(b, from, columns);
    return bound;
}

const BoundFrom *bind_from(Binder *b, Scope *scope, const From *from) {
    return source(b, scope->outer, from, &scope->columns);
}
