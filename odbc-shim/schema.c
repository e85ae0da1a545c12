#include "odbc-shim/schema.h"

#include <stdlib.h>
#include <string.h>

#include "sqlite-ext/loaded.h"
#include "sqlite-ext/sql_format.h"
#include "sqlite-ext/sql_value.h"

/* The widest text that every reporting tool takes as an ordinary string. */
enum { UNKNOWN_TEXT_SIZE = 4000 };

static SchemaTable *add_table(Schema *schema, const char *name, Error *error) {
    SchemaTable *table = arena_alloc(&schema->arena, sizeof *table, error);
    if (!table)
        return NULL;
    table->name = arena_string(&schema->arena, name, error);
    return table->name && list_add(&schema->tables, &schema->arena, table, error) ? table : NULL;
}

static bool add_column(Schema *schema, SchemaTable *table, SchemaColumn column, Error *error) {
    column.name = arena_string(&schema->arena, column.name, error);
    void *copy = column.name ? arena_copy(&schema->arena, &column, sizeof column, error) : NULL;
    return copy && list_add(&table->columns, &schema->arena, copy, error);
}

static int compare_tables(const void *left, const void *right) {
    const SchemaTable *a = *(void *const *)left;
    const SchemaTable *b = *(void *const *)right;
    return a->is_view != b->is_view ? a->is_view - b->is_view : strcmp(a->name, b->name);
}

static void sort_tables(Schema *schema) {
    if (schema->tables.count)
        qsort(schema->tables.items, schema->tables.count, sizeof(void *), compare_tables);
}

static bool add_live_table(Schema *schema, const SourceTable *live, Error *error) {
    SchemaTable *table = add_table(schema, live->name, error);
    bool ok = table != NULL;
    for (size_t i = 0; ok && i < live->table->columns.count; i++) {
        const Column *column = table_column(live->table, i);
        ok = add_column(schema, table, (SchemaColumn){column->name, column->type, column->hidden},
                        error);
    }
    return ok;
}

/* A column that comes straight from a table has that column's exact type. */
static SqlType view_column_type(const Schema *schema, sqlite3_stmt *query, int index) {
    const SchemaColumn *origin =
        schema_column(schema_table(schema, sqlite3_column_table_name(query, index)),
                      sqlite3_column_origin_name(query, index));
    return origin ? origin->type : schema_declared_type(sqlite3_column_decltype(query, index));
}

static bool add_live_view(Schema *schema, const SourceView *view, sqlite3 *db, Error *error) {
    sqlite3_stmt *query = sql_prepare(db, error, "SELECT * FROM temp.\"%w\"", view->name);
    SchemaTable *table = query ? add_table(schema, view->name, error) : NULL;
    bool ok = table != NULL;
    if (ok)
        table->is_view = true;
    for (int i = 0; ok && i < sqlite3_column_count(query); i++) {
        SchemaColumn column = {.name = sqlite3_column_name(query, i),
                               .type = view_column_type(schema, query, i)};
        ok = have_memory(column.name != NULL, error) && add_column(schema, table, column, error);
    }
    sqlite3_finalize(query);
    return ok;
}

bool schema_from_source(Schema *schema, const Source *source, sqlite3 *db, Error *error) {
    for (size_t i = 0; i < source->tables.count; i++)
        if (!add_live_table(schema, source->tables.items[i], error))
            return false;
    for (size_t i = 0; i < source->views.count; i++)
        if (!add_live_view(schema, source->views.items[i], db, error))
            return false;
    sort_tables(schema);
    return true;
}

/* A virtual table has no root page. One in a database file could name any other file. */
static const char STORED_COLUMNS[] =
    "SELECT t.name, t.type = 'view', c.cid, c.name, c.type"
    " FROM (SELECT name, type FROM main.sqlite_schema"
    "       WHERE (type = 'view' OR type = 'table' AND rootpage > 0)"
    "         AND name NOT LIKE 'sqlite\\_%' ESCAPE '\\') t"
    " CROSS JOIN pragma_table_info(t.name, 'main') c";

static bool add_stored_column(Schema *schema, sqlite3_stmt *row, Error *error) {
    const char *table_name = (const char *)sqlite3_column_text(row, 0);
    const char *name = (const char *)sqlite3_column_text(row, 3);
    const char *declared = (const char *)sqlite3_column_text(row, 4);
    if (!have_memory(table_name && name && declared, error))
        return false;
    if (loaded_is_bookkeeping(table_name))
        return true;

    SchemaTable *table = sqlite3_column_int(row, 2) == 0
                             ? add_table(schema, table_name, error)
                             : schema->tables.items[schema->tables.count - 1];
    if (!table)
        return false;
    table->is_view = sqlite3_column_int(row, 1);
    SchemaColumn column = {.name = name};
    if (!loaded_column(sqlite3_db_handle(row), table_name, name, &column.type, &column.hidden))
        column = (SchemaColumn){name, schema_declared_type(declared), false};
    return add_column(schema, table, column, error);
}

bool schema_from_database(Schema *schema, sqlite3 *db, Error *error) {
    sqlite3_stmt *row;
    if (sqlite3_prepare_v2(db, STORED_COLUMNS, -1, &row, NULL) != SQLITE_OK)
        return sql_fail(db, error);
    bool ok = true;
    for (int code; ok && (code = sqlite3_step(row)) != SQLITE_DONE;)
        ok = code == SQLITE_ROW ? add_stored_column(schema, row, error) : sql_fail(db, error);
    sqlite3_finalize(row);
    sort_tables(schema);
    return ok;
}

void schema_free(Schema *schema) {
    arena_free(&schema->arena);
    *schema = (Schema){0};
}

const SchemaTable *schema_table(const Schema *schema, const char *name) {
    for (size_t i = 0; name && i < schema->tables.count; i++) {
        const SchemaTable *table = schema->tables.items[i];
        if (sqlite3_stricmp(table->name, name) == 0)
            return table;
    }
    return NULL;
}

const SchemaColumn *schema_column(const SchemaTable *table, const char *name) {
    for (size_t i = 0; table && name && i < table->columns.count; i++) {
        const SchemaColumn *column = table->columns.items[i];
        if (sqlite3_stricmp(column->name, name) == 0)
            return column;
    }
    return NULL;
}

SqlType schema_declared_type(const char *declared) {
    SqlType type;
    return sql_type_parse(declared, &type) ? type : (SqlType){TYPE_TEXT, UNKNOWN_TEXT_SIZE, 0};
}
