#include "src/query/schema/schema.h"

#include "sqlite-ext/sql/sql_run.h"

void schema_free(Schema *schema) {
    arena_free(&schema->arena);
    *schema = (Schema){0};
}

bool same_name(const char *a, const char *b) {
    return a && b && sqlite3_stricmp(a, b) == 0;
}

void schema_explain_absence(const Schema *schema, const char *name, Error *reason) {
    sqlite3_stmt *probe = sql_prepare(schema->db, reason, "SELECT 1 FROM \"%w\"", name);
    if (probe || sqlite3_errcode(schema->db) != SQLITE_ERROR)
        error_set(reason, STATUS_SQL, "no such table: %s", name);
    sqlite3_finalize(probe);
}

const SchemaTable *schema_table(const Schema *schema, const char *name) {
    const SchemaTable *table = name ? name_map_find(&schema->by_name, name) : NULL;
    if (table)
        return table;
    return schema->warnings && same_name(schema->warnings->name, name) ? schema->warnings : NULL;
}

const SchemaColumn *schema_column(const SchemaTable *table, const char *name) {
    for (size_t i = 0; table && name && i < table->columns.count; i++) {
        const SchemaColumn *column = table->columns.items[i];
        if (sqlite3_stricmp(column->name, name) == 0)
            return column;
    }
    return NULL;
}
