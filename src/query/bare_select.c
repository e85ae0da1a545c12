#include "src/query/bare_select.h"

#include <string.h>

#include "sqlite-ext/table/lookup.h"
#include "src/core/base/ascii.h"
#include "src/query/parse/ast.h"

static bool lists_columns(const Select *select) {
    for (size_t i = 0; i < select->items.count; i++) {
        ExprKind kind = ((const SelectItem *)select->items.items[i])->expr->kind;
        if (kind != EXPR_COLUMN && kind != EXPR_STAR)
            return false;
    }
    return true;
}

/* What stands after FROM, if the statement has no other clause; or else NULL. */
static const char *bare_source(const char *sql, Arena *arena) {
    ParsedSql parsed;
    Error ignored;
    if (!sql_parse(sql, arena, &parsed, &ignored) || parsed.is_explained)
        return NULL;
    const Query *query = parsed.query;
    if (query->with.count || query->arms.count != 1 || query->order.count || query->limit ||
        query->offset)
        return NULL;
    const Select *select = query->arms.items[0];
    bool is_bare = select->from && !select->from->argument && !select->is_distinct &&
                   !select->where && !select->having && !select->group.count &&
                   lists_columns(select);
    return is_bare ? select->from->table : NULL;
}

/* SQLite traces a column through views, but looks in temp first: a table there hides any view. */
static bool comes_from(sqlite3_stmt *statement, int column, const char *table) {
    const char *schema = sqlite3_column_database_name(statement, column);
    const char *origin = sqlite3_column_table_name(statement, column);
    return schema && origin && strcmp(schema, "temp") == 0 && same_word(origin, table);
}

/* The search starts after the last one found, as is right for `*`. A column can be taken once,
 * since SQLite counts its unreadable values once. */
static const Column *take_column(const Table *table, const char *name, bool *is_taken,
                                 size_t *next) {
    for (size_t tried = 0; name && tried < table->columns.count; tried++) {
        size_t i = (*next)++ % table->columns.count;
        if (!is_taken[i] && strcmp(table_column(table, i)->name, name) == 0) {
            is_taken[i] = true;
            return table_column(table, i);
        }
    }
    return NULL;
}

/* Every alias of the rowid has that for its origin, whatever the table's own columns are called. */
static bool list_columns(sqlite3_stmt *statement, const char *name, Arena *arena,
                         ScanRequest *request) {
    Error ignored;
    bool *is_taken = arena_array(arena, request->table->columns.count, sizeof(bool), &ignored);
    bool ok = is_taken != NULL;
    size_t next = 0;
    for (int i = 0; ok && i < sqlite3_column_count(statement); i++) {
        const Column *column =
            take_column(request->table, sqlite3_column_origin_name(statement, i), is_taken, &next);
        ok = column && strcmp(column->name, "rowid") != 0 && comes_from(statement, i, name) &&
             list_add(&request->columns, arena, column, &ignored);
    }
    return ok;
}

Visit *bare_select_visit(Engine *engine, sqlite3_stmt *statement, Arena *arena,
                         ScanRequest *request) {
    const char *name = bare_source(sqlite3_sql(statement), arena);
    Error ignored;
    Visit *visit = name && comes_from(statement, 0, name)
                       ? table_visit_in(engine->session, "temp", name, &ignored)
                       : NULL;
    if (!visit)
        return NULL;
    *request = (ScanRequest){.dataset = visit->edition->dataset, .table = visit->edition->table};
    if (!request->dataset->settings.decimals_as_text &&
        list_columns(statement, name, arena, request))
        return visit;
    visit_release(visit);
    return NULL;
}
