#include "src/query/schema/schema.h"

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
