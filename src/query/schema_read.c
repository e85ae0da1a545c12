#include "src/query/schema_read.h"

#include <stdlib.h>
#include <string.h>

#include "sqlite-ext/sql/sql_run.h"
#include "src/query/bind/bind.h"
#include "src/query/bind/types.h"
#include "src/query/schema/loaded.h"
#include "src/query/schema/row_id.h"

static SchemaTable *add_table(Schema *schema, const char *name, Error *error) {
    SchemaTable *table = arena_alloc(&schema->arena, sizeof *table, error);
    if (!table)
        return NULL;
    table->name = arena_string(&schema->arena, name, error);
    table->rowid = (SchemaColumn){"rowid", pseudo_column(COLUMN_ROWID)->type, .hidden = true};
    bool ok = table->name && list_add(&schema->tables, &schema->arena, table, error) &&
              name_map_add(&schema->by_name, &schema->arena, table->name, table, error);
    return ok ? table : NULL;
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

static bool add_live_table(Schema *schema, const Source *source, const SourceTable *live,
                           Error *error) {
    SchemaTable *table = add_table(schema, live->name, error);
    if (!table)
        return false;
    table->has_rowid = true;
    table->live = live;
    table->rowid.live = pseudo_column(COLUMN_ROWID);
    bool ok = key_parts_list(source, live, &table->keys, &schema->arena, error);
    for (size_t i = 0; ok && i < live->table->columns.count; i++) {
        const Column *column = table_column(live->table, i);
        bool is_text =
            column->type.kind == TYPE_DECIMAL && live->dataset->settings.decimals_as_text;
        ok = add_column(
            schema, table,
            (SchemaColumn){column->name, column->type, column->hidden, is_text, .live = column},
            error);
    }
    SqlType record = {TYPE_BLOB, (int)live->dataset->layout->record_size, 0};
    SqlType path = schema_declared_type(NULL);
    return ok && schema_supply_id(schema, table, error) &&
           add_column(schema, table,
                      (SchemaColumn){"_record", record, .hidden = true,
                                     .live = pseudo_column(COLUMN_RECORD)},
                      error) &&
           add_column(
               schema, table,
               (SchemaColumn){"_file", path, .hidden = true, .live = pseudo_column(COLUMN_FILE)},
               error);
}

static SchemaColumn declared_column(sqlite3_stmt *query, int index) {
    const char *declared = sqlite3_column_decltype(query, index);
    return (SchemaColumn){.name = sqlite3_column_name(query, index),
                          .type = schema_declared_type(declared),
                          .is_decimal_text =
                              sqlite3_strlike("DEC%TEXT%", declared ? declared : "", 0) == 0};
}

static bool read_collation(Schema *schema, const SchemaTable *table, SchemaColumn *column,
                           Error *error) {
    const char *name = NULL;
    if (sqlite3_table_column_metadata(schema->db, "main", table->name, column->name, NULL, &name,
                                      NULL, NULL, NULL) != SQLITE_OK ||
        !name || same_name(name, "BINARY"))
        return true;
    column->collation = arena_string(&schema->arena, name, error);
    return column->collation != NULL;
}

static bool add_stored_columns(Schema *schema, SchemaTable *table, sqlite3_stmt *query,
                               Error *error) {
    bool ok = true;
    for (int i = 0; ok && i < sqlite3_column_count(query); i++) {
        SchemaColumn column = declared_column(query, i);
        ok = have_memory(column.name != NULL, error);
        column.is_foreign =
            !ok || table->is_view ||
            !loaded_column(schema->db, table->name, column.name, &column.type, &column.hidden);
        ok = ok && read_collation(schema, table, &column, error) &&
             add_column(schema, table, column, error);
    }
    return ok;
}

/* A table that has lost a key's column since it was loaded has no keys that can be trusted. */
static bool add_stored_keys(Schema *schema, SchemaTable *table, sqlite3 *db, Error *error) {
    table->has_rowid = sqlite3_table_column_metadata(db, "main", table->name, "rowid", NULL, NULL,
                                                     NULL, NULL, NULL) == SQLITE_OK;
    if (!loaded_keys(db, table->name, &table->keys, &schema->arena, error))
        return false;
    for (size_t i = 0; i < table->keys.count; i++)
        if (!schema_column(table, ((const KeyPart *)table->keys.items[i])->column))
            table->keys.count = 0;
    return true;
}

static bool mark_indexed(SchemaTable *table, sqlite3 *db, Error *error) {
    sqlite3_stmt *row = sql_prepare(
        db, error,
        "SELECT part.name FROM pragma_index_list(%Q) AS list, pragma_index_info(list.name) AS part"
        " WHERE part.seqno = 0 AND NOT list.partial"
        " UNION ALL SELECT name FROM pragma_table_info(%Q) WHERE pk = 1",
        table->name, table->name);
    if (!row)
        return false;
    table->rowid.is_indexed = true;
    int code;
    while ((code = sqlite3_step(row)) == SQLITE_ROW)
        for (size_t i = 0; i < table->columns.count; i++) {
            SchemaColumn *column = table->columns.items[i];
            column->is_indexed |=
                same_name(column->name, (const char *)sqlite3_column_text(row, 0));
        }
    bool ok = code == SQLITE_DONE || sql_fail(db, error);
    sqlite3_finalize(row);
    return ok;
}

/* What cannot be queried, such as a view of a dropped table, is left out and hides nothing else. */
static bool add_stored(Schema *schema, sqlite3 *db, const char *name, const char *view_sql,
                       Error *error) {
    sqlite3_stmt *query = sql_prepare(db, error, "SELECT * FROM \"%w\"", name);
    if (!query)
        return sqlite3_errcode(db) == SQLITE_ERROR;
    SchemaTable *table = add_table(schema, name, error);
    if (table && view_sql) {
        table->is_view = true;
        table->view_sql = arena_string(&schema->arena, view_sql, error);
    }
    bool ok =
        table && (!view_sql || table->view_sql) &&
        add_stored_columns(schema, table, query, error) &&
        (view_sql || (add_stored_keys(schema, table, db, error) && mark_indexed(table, db, error) &&
                      schema_supply_id(schema, table, error)));
    sqlite3_finalize(query);
    return ok;
}

/* A virtual table has no root page. One in a database file could name any other file. */
static bool add_all_stored(Schema *schema, sqlite3 *db, const char *database, Error *error) {
    sqlite3_stmt *row = sql_prepare(db, error,
                                    "SELECT name, sql, type = 'view' FROM %s.sqlite_schema"
                                    " WHERE (type = 'view' OR type = 'table' AND rootpage > 0)"
                                    " AND name NOT LIKE 'sqlite\\_%%' ESCAPE '\\'",
                                    database);
    bool ok = row != NULL;
    int code = SQLITE_DONE;
    while (ok && (code = sqlite3_step(row)) == SQLITE_ROW) {
        const char *name = (const char *)sqlite3_column_text(row, 0);
        const char *sql = (const char *)sqlite3_column_text(row, 1);
        ok = have_memory(name && sql, error) &&
             (loaded_is_bookkeeping(name) ||
              add_stored(schema, db, name, sqlite3_column_int(row, 2) ? sql : NULL, error));
    }
    ok = ok && (code == SQLITE_DONE || sql_fail(db, error));
    sqlite3_finalize(row);
    return ok;
}

/* SQLite's `*` takes in the hidden columns of a stored table, which ours leaves out. */
static void keep_bound_columns(SchemaTable *view, const List *bound) {
    size_t kept = 0;
    for (size_t i = 0; i < view->columns.count; i++) {
        SchemaColumn *column = view->columns.items[i];
        const char *wanted = kept < bound->count ? named_column(bound, kept)->name : NULL;
        size_t length = wanted ? strlen(wanted) : 0;
        /* SQLite tells a repeated name apart as name:1. */
        bool is_wanted = wanted && sqlite3_strnicmp(column->name, wanted, (int)length) == 0 &&
                         (!column->name[length] || column->name[length] == ':');
        if (is_wanted || view->columns.count - i <= bound->count - kept)
            view->columns.items[kept++] = column;
    }
    view->columns.count = kept;
}

/* A view that is beyond the binder keeps its declared types. */
static void type_view(const Schema *schema, SchemaTable *view) {
    Arena arena = {0};
    Error ignored;
    BoundStatement bound;
    char *sql = sqlite3_mprintf("SELECT * FROM \"%w\"", view->name);
    BindRequest request = {sql, .schema = schema};
    const List *columns = sql && bind_statement(&request, &arena, &bound, &ignored)
                              ? result_columns(bound.query)
                              : NULL;
    if (columns && columns->count < view->columns.count)
        keep_bound_columns(view, columns);
    for (size_t i = 0; columns && columns->count == view->columns.count && i < columns->count; i++)
        ((SchemaColumn *)view->columns.items[i])->type =
            described_type(named_column(columns, i)->value->type);
    sqlite3_free(sql);
    arena_free(&arena);
}

static bool complete(Schema *schema, sqlite3 *db, const char *database, Error *error) {
    if (!add_all_stored(schema, db, database, error))
        return false;
    sort_tables(schema);
    schema_mark_linked_ids(schema);
    for (size_t i = 0; i < schema->tables.count; i++) {
        SchemaTable *table = schema->tables.items[i];
        if (table->is_view)
            type_view(schema, table);
    }
    return true;
}

/* For the many clients that show no diagnostic but those of the execution. */
static bool add_warnings(Schema *schema, Error *error) {
    const SchemaTable model = {"cobol_warnings", .is_view = true};
    SchemaTable *table = arena_copy(&schema->arena, &model, sizeof model, error);
    schema->warnings = table;
    return table &&
           add_column(schema, table, (SchemaColumn){"message", .type = schema_declared_type(NULL)},
                      error);
}

bool schema_read(Schema *schema, const Source *source, sqlite3 *db, Error *error) {
    schema->db = db;
    for (size_t i = 0; source && i < source->tables.count; i++)
        if (!add_live_table(schema, source, source->tables.items[i], error))
            return false;
    return (!source || add_warnings(schema, error)) &&
           complete(schema, db, source ? "temp" : "main", error);
}
