/* The FROM clause, and the names that it brings into scope. */
#include "src/core/base/ascii.h"
#include "src/query/bind/translator.h"

/* A level of a tree takes up to a kilobyte of stack, and a thread on Windows has only 1 MB. */
enum { MAX_VIEW_DEPTH = 16, MAX_TREE_DEPTH = 2 * MAX_SQL_DEPTH };

/* Sets `*is_ambiguous` if a second one matches. */
static Named *find_named(const List *columns, const char *qualifier, const char *name,
                         bool *is_ambiguous) {
    Named *found = NULL;
    for (size_t i = 0; i < columns->count; i++) {
        Named *named = columns->items[i];
        if (!same_name(named->name, name) ||
            (qualifier ? !same_name(named->qualifier, qualifier) : named->is_merged))
            continue;
        *is_ambiguous |= found != NULL;
        found = found ? found : named;
    }
    return found;
}

static Typed refuse_column(Translator *t, const Scope *scope, const Expr *expr) {
    Nearest nearest = {.wanted = expr->name};
    for (size_t i = 0; i < scope->columns.count; i++)
        nearest_offer(&nearest, ((const Named *)scope->columns.items[i])->name);
    const char *advice =
        nearest.likely && nearest.distance ? sql_text(t, "; did you mean %s?", nearest.likely) : "";
    return refuse(t, "42S22", expr->source, "no such column: %s%s%s%s",
                  expr->qualifier ? expr->qualifier : "", expr->qualifier ? "." : "", expr->name,
                  advice);
}

Typed resolve_column(Translator *t, const Scope *scope, const Expr *expr) {
    for (const Scope *level = scope; level; level = level->outer) {
        bool is_ambiguous = false;
        const Named *found =
            find_named(&level->columns, expr->qualifier, expr->name, &is_ambiguous);
        if (is_ambiguous)
            return refuse(t, "42000", expr->source,
                          "several tables have a column %s; put the table's name in front",
                          expr->name);
        if (!found && !expr->qualifier)
            found = find_named(&level->aliases, NULL, expr->name, &is_ambiguous);
        if (found)
            return found->value;
    }
    return scope ? refuse_column(t, scope, expr)
                 : refuse(t, "42S22", expr->source, "no such column: %s", expr->name);
}

const char *expose(Translator *t, Relation relation, const char *qualifier, List *columns) {
    int alias = ++t->names;
    for (size_t i = 0; i < relation.columns.count; i++) {
        const Named *inner = relation.columns.items[i];
        Typed value = {sql_text(t, "t%d.c%zu", alias, i + 1), inner->value.type,
                       .is_null = inner->value.is_null,       .is_column = true,
                       .table = inner->value.table,           .origin = inner->value.origin};
        keep_named(t, columns,
                   (Named){.name = inner->name, .qualifier = qualifier, .value = value});
    }
    return sql_text(t, "%s AS t%d", relation.sql, alias);
}

void rename_columns(Translator *t, Relation *relation, const List *names, const char *at) {
    if (names->count && names->count != relation->columns.count)
        refuse(t, "42000", at, "%zu names are given for %zu columns", names->count,
               relation->columns.count);
    for (size_t i = 0; i < names->count && i < relation->columns.count; i++)
        ((Named *)relation->columns.items[i])->name = names->items[i];
}

static Typed stored_column(Translator *t, int alias, const SchemaTable *table,
                           const SchemaColumn *column) {
    Typed value = {sql_text(t, "t%d.%s", alias, sql_quoted(t, column->name, '"')), column->type,
                   .is_column = true, .table = table->name, .origin = column->name};
    if (is_wide(column->type))
        value.sql = sql_text(t, "odbc_key(%s)", value.sql);
    else if (column->type.kind == TYPE_DECIMAL && column->is_decimal_text)
        value.sql = sql_text(t, "odbc_number(%s)", value.sql);
    return value;
}

static const char *stored_table(Translator *t, const SchemaTable *table, const char *qualifier,
                                List *columns) {
    int alias = ++t->names;
    for (size_t i = 0; i < table->columns.count; i++) {
        const SchemaColumn *column = table->columns.items[i];
        keep_named(t, columns,
                   (Named){column->name, qualifier, stored_column(t, alias, table, column),
                           .is_hidden = column->hidden});
    }
    const SchemaColumn rowid = {.name = "rowid", .type = BIGINT_TYPE};
    if (!table->is_view && !schema_column(table, rowid.name))
        keep_named(t, columns,
                   (Named){rowid.name, qualifier, stored_column(t, alias, table, &rowid),
                           .is_hidden = true});
    return sql_text(t, "%s AS t%d", sql_quoted(t, table->name, '"'), alias);
}

/* A view is translated like a subquery, and so is as exact. One that only SQLite can read is left
 * to SQLite. */
static bool inline_view(Translator *t, const SchemaTable *view, Relation *relation) {
    Translator inner = *t;
    inner.statement = view->view_sql;
    ParsedSql parsed;
    bool is_read = inner.view_depth++ < MAX_VIEW_DEPTH &&
                   sql_parse_view(view->view_sql, t->arena, &parsed, t->error) &&
                   parsed.parameter_count == 0;
    inner.tree_depth += is_read ? parsed.depth : 0;
    inner.is_too_deep = inner.tree_depth > MAX_TREE_DEPTH;
    if (is_read && !inner.is_too_deep) {
        *relation = translate_query(&inner, NULL, parsed.query);
        rename_columns(&inner, relation, &parsed.column_names, NULL);
    }
    t->names = inner.names;
    t->written = inner.written;
    t->is_too_deep |= inner.is_too_deep;
    if (t->is_too_deep)
        refuse(t, "42000", NULL,
               "the statement and its views are nested too deeply; make them simpler");
    return is_read && !inner.failed && !t->is_too_deep;
}

static const CommonRelation *find_common_table(const Scope *scope, const char *name) {
    for (; scope; scope = scope->outer)
        for (size_t i = scope->common_tables.count; i > 0; i--)
            if (same_name(((const CommonRelation *)scope->common_tables.items[i - 1])->name, name))
                return scope->common_tables.items[i - 1];
    return NULL;
}

/* A catalog's broken table is in no schema, but SQLite has been left its error to give. */
static const char *refuse_table(Translator *t, const From *from) {
    sqlite3_stmt *probe = NULL;
    const char *sql = sql_text(t, "SELECT 1 FROM %s", sql_quoted(t, from->table, '"'));
    bool has_reason = sqlite3_prepare_v2(t->db, sql, -1, &probe, NULL) == SQLITE_ERROR;
    const char *reason = has_reason ? sql_text(t, "%s", sqlite3_errmsg(t->db))
                                    : sql_text(t, "no such table: %s", from->table);
    sqlite3_finalize(probe);
    return refuse(t, "42S02", from->source, "%s", reason).sql;
}

static const char *named_table(Translator *t, const Scope *scope, const From *from, List *columns) {
    const char *qualifier = from->alias ? from->alias : from->table;
    const CommonRelation *common = find_common_table(scope, from->table);
    if (common)
        return expose(t, common->relation, qualifier, columns);
    const SchemaTable *table = schema_table(t->schema, from->table);
    if (!table)
        return refuse_table(t, from);
    Relation view;
    if (table->view_sql && inline_view(t, table, &view))
        return expose(t, view, qualifier, columns);
    return stored_table(t, table, qualifier, columns);
}

/* The two columns give way to one, and the result is the test that they are equal. */
static const char *merge_column(Translator *t, const From *join, const char *name,
                                const List sides[2], List *merged) {
    bool is_ambiguous = false;
    Named *left = find_named(&sides[0], NULL, name, &is_ambiguous);
    Named *right = find_named(&sides[1], NULL, name, &is_ambiguous);
    if (!left || !right || is_ambiguous)
        return refuse(t, "42S22", join->source, "each side of this join must have one column %s",
                      name)
            .sql;
    Typed pair[] = {left->value, right->value};
    Typed value = pair[join->join == JOIN_RIGHT];
    if (join->join == JOIN_FULL) {
        SqlType type = common_type(pair, 2);
        value = typed(sql_text(t, "coalesce(%s, %s)", coerce(t, pair[0], type).sql,
                               coerce(t, pair[1], type).sql),
                      type);
    }
    keep_named(t, merged, (Named){.name = left->name, .value = value});
    left->is_merged = right->is_merged = true;
    make_comparable(t, pair, 2, join->source);
    return sql_text(t, "%s = %s", pair[0].sql, pair[1].sql);
}

static List shared_names(Translator *t, const List sides[2]) {
    List names = {0};
    for (size_t i = 0; i < sides[0].count; i++) {
        const Named *left = sides[0].items[i];
        bool unused = false;
        const Named *right = left->is_hidden || left->is_merged
                                 ? NULL
                                 : find_named(&sides[1], NULL, left->name, &unused);
        if (right && !right->is_hidden)
            keep(t, &names, left->name);
    }
    return names;
}

static const char *source(Translator *t, const Scope *outer, const From *from, List *columns);

static const char *join(Translator *t, const Scope *outer, const From *from, List *columns) {
    static const char *const WORDS[] = {
        [JOIN_COMMA] = ",",         [JOIN_CROSS] = ",",           [JOIN_INNER] = " JOIN",
        [JOIN_LEFT] = " LEFT JOIN", [JOIN_RIGHT] = " RIGHT JOIN", [JOIN_FULL] = " FULL JOIN"};
    List sides[2] = {{0}};
    const char *left = source(t, outer, from->left, &sides[0]);
    const char *right = source(t, outer, from->right, &sides[1]);
    List names = from->is_natural ? shared_names(t, sides) : from->using_names;
    List tests = {0};
    for (size_t i = 0; i < names.count; i++)
        keep(t, &tests, merge_column(t, from, names.items[i], sides, columns));
    for (size_t side = 0; side < 2; side++)
        for (size_t i = 0; i < sides[side].count; i++)
            keep(t, columns, sides[side].items[i]);
    if (from->on)
        keep(t, &tests,
             translate_condition(t, &(Scope){.columns = *columns, .outer = outer}, from->on).sql);
    bool is_nested = from->right->left != NULL;
    return sql_text(t, "%s%s %s%s%s%s%s", left, WORDS[from->join], is_nested ? "(" : "", right,
                    is_nested ? ")" : "", tests.count ? " ON " : "",
                    sql_joined(t, &tests, " AND "));
}

static void rename_shown(Translator *t, const From *from, const List *columns) {
    Relation shown = {0};
    for (size_t i = 0; from->column_names.count && i < columns->count; i++)
        if (!((const Named *)columns->items[i])->is_hidden)
            keep(t, &shown.columns, columns->items[i]);
    rename_columns(t, &shown, &from->column_names, from->source);
}

/* `columns` starts empty. */
static const char *source(Translator *t, const Scope *outer, const From *from, List *columns) {
    if (t->failed)
        return "";
    if (from->left)
        return join(t, outer, from, columns);
    const char *sql = from->query
                          ? expose(t, translate_query(t, outer, from->query), from->alias, columns)
                          : named_table(t, outer, from, columns);
    rename_shown(t, from, columns);
    return sql;
}

const char *translate_from(Translator *t, Scope *scope, const From *from) {
    return source(t, scope->outer, from, &scope->columns);
}
