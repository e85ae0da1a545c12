/* The catalog functions that tell of keys. */
#include "odbc-shim/api/types.h"
#include "odbc-shim/catalog/call.h"
#include "src/query/schema/key_parts.h"

static const ResultColumn PRIMARY_RESULT[] = {
    NULLABLE("TABLE_CAT", NAME),   NULLABLE("TABLE_SCHEM", NAME), REQUIRED("TABLE_NAME", NAME),
    REQUIRED("COLUMN_NAME", NAME), REQUIRED("KEY_SEQ", SMALL),    NULLABLE("PK_NAME", NAME),
};

static const ResultColumn FOREIGN_RESULT[] = {
    NULLABLE("PKTABLE_CAT", NAME),  NULLABLE("PKTABLE_SCHEM", NAME),
    REQUIRED("PKTABLE_NAME", NAME), REQUIRED("PKCOLUMN_NAME", NAME),
    NULLABLE("FKTABLE_CAT", NAME),  NULLABLE("FKTABLE_SCHEM", NAME),
    REQUIRED("FKTABLE_NAME", NAME), REQUIRED("FKCOLUMN_NAME", NAME),
    REQUIRED("KEY_SEQ", SMALL),     NULLABLE("UPDATE_RULE", SMALL),
    NULLABLE("DELETE_RULE", SMALL), NULLABLE("FK_NAME", NAME),
    NULLABLE("PK_NAME", NAME),      NULLABLE("DEFERRABILITY", SMALL),
};

static const ResultColumn STATISTICS_RESULT[] = {
    NULLABLE("TABLE_CAT", NAME),
    NULLABLE("TABLE_SCHEM", NAME),
    REQUIRED("TABLE_NAME", NAME),
    NULLABLE("NON_UNIQUE", SMALL),
    NULLABLE("INDEX_QUALIFIER", NAME),
    NULLABLE("INDEX_NAME", NAME),
    REQUIRED("TYPE", SMALL),
    NULLABLE("ORDINAL_POSITION", SMALL),
    NULLABLE("COLUMN_NAME", NAME),
    NULLABLE("ASC_OR_DESC", NAME),
    NULLABLE("CARDINALITY", LARGE),
    NULLABLE("PAGES", LARGE),
    NULLABLE("FILTER_CONDITION", NAME),
};

static const ResultColumn SPECIAL_RESULT[] = {
    NULLABLE("SCOPE", SMALL),          REQUIRED("COLUMN_NAME", NAME),
    REQUIRED("DATA_TYPE", SMALL),      REQUIRED("TYPE_NAME", NAME),
    NULLABLE("COLUMN_SIZE", LARGE),    NULLABLE("BUFFER_LENGTH", LARGE),
    NULLABLE("DECIMAL_DIGITS", SMALL), NULLABLE("PSEUDO_COLUMN", SMALL),
};

/* Layouts do not name their keys. Three digits make the order of the names that of the keys. */
static const char *key_name(Statement *self, const SchemaTable *table, const KeyPart *part) {
    Error error;
    const char *name = arena_printf(&self->arena, &error, "%s_key_%03d", table->name, part->number);
    return got_memory(name != NULL, &self->handle.diagnostics) ? name : NULL;
}

typedef bool AddPart(Statement *self, const SchemaTable *table, const KeyPart *part);

/* `table` may be NULL. */
static bool list_parts(Statement *self, const SchemaTable *table, KeyKind kind, AddPart *add) {
    for (size_t i = 0; table && i < table->keys.count; i++) {
        const KeyPart *part = table->keys.items[i];
        if (part->kind == kind && !add(self, table, part))
            return false;
    }
    return true;
}

static bool add_primary(Statement *self, const SchemaTable *table, const KeyPart *part) {
    const char *name = key_name(self, table, part);
    Value row[COUNT_OF(PRIMARY_RESULT)] = {[2] = cell_text(table->name),
                                           cell_text(part->column),
                                           cell_number(part->position),
                                           cell_text(name)};
    return name && catalog_add(self, row);
}

bool catalog_primary_keys(Statement *self, CatalogArguments arguments) {
    Search search;
    return catalog_begin(self, PRIMARY_RESULT, COUNT_OF(PRIMARY_RESULT)) &&
           catalog_end(self,
                       search_read(self, arguments, &search) &&
                           list_parts(self, search_table(self, &search), KEY_PRIMARY, add_primary));
}

static bool add_foreign(Statement *self, const SchemaTable *table, const KeyPart *part) {
    const char *name = key_name(self, table, part);
    Value row[COUNT_OF(FOREIGN_RESULT)] = {
        [2] = cell_text(part->parent),
        cell_text(part->parent_column),
        [6] = cell_text(table->name),
        cell_text(part->column),
        cell_number(part->position),
        cell_number(SQL_NO_ACTION),
        cell_number(SQL_NO_ACTION),
        cell_text(name),
        [13] = cell_number(SQL_NOT_DEFERRABLE),
    };
    return name && catalog_add(self, row);
}

/* Clients leave out a table with a null pointer, or with an empty name. */
static bool admits(const Statement *self, const Search *search, const SchemaTable *table) {
    return table && (!search->table || !*search->table || search_table(self, search) == table);
}

static bool list_foreign(Statement *self, const Search *parent, const Search *child) {
    const Schema *schema = engine_schema(self->connection->engine);
    if (!parent->table && !child->table)
        return REFUSE(&self->handle.diagnostics, "HY009", "name at least one of the two tables");
    for (size_t t = 0; t < schema->tables.count; t++) {
        const SchemaTable *table = schema->tables.items[t];
        for (size_t i = 0; i < table->keys.count; i++) {
            const KeyPart *part = table->keys.items[i];
            if (part->kind == KEY_FOREIGN && admits(self, child, table) &&
                admits(self, parent, schema_table(schema, part->parent)) &&
                !add_foreign(self, table, part))
                return false;
        }
    }
    return true;
}

bool catalog_foreign_keys(Statement *self, CatalogArguments parent, CatalogArguments child) {
    Search parents;
    Search children;
    return catalog_begin(self, FOREIGN_RESULT, COUNT_OF(FOREIGN_RESULT)) &&
           catalog_end(self, search_read(self, parent, &parents) &&
                                 search_read(self, child, &children) &&
                                 list_foreign(self, &parents, &children));
}

static bool add_index(Statement *self, const SchemaTable *table, const KeyPart *part) {
    const char *name = key_name(self, table, part);
    Value row[COUNT_OF(STATISTICS_RESULT)] = {
        [2] = cell_text(table->name), cell_number(part->kind == KEY_INDEX), [5] = cell_text(name),
        cell_number(SQL_INDEX_OTHER), cell_number(part->position),          cell_text(part->column),
    };
    return name && catalog_add(self, row);
}

/* The count of rows is left NULL: it would take reading the whole file. */
static bool list_statistics(Statement *self, const SchemaTable *table, bool only_unique) {
    if (!table || table->is_view)
        return true;
    Value row[COUNT_OF(STATISTICS_RESULT)] = {
        [2] = cell_text(table->name), [6] = cell_number(SQL_TABLE_STAT)};
    return catalog_add(self, row) && list_parts(self, table, KEY_PRIMARY, add_index) &&
           list_parts(self, table, KEY_UNIQUE, add_index) &&
           (only_unique || list_parts(self, table, KEY_INDEX, add_index));
}

bool catalog_statistics(Statement *self, CatalogArguments arguments, SQLUSMALLINT unique) {
    Search search;
    return catalog_begin(self, STATISTICS_RESULT, COUNT_OF(STATISTICS_RESULT)) &&
           catalog_end(self, search_read(self, arguments, &search) &&
                                 list_statistics(self, search_table(self, &search),
                                                 unique == SQL_INDEX_UNIQUE));
}

static bool add_special(Statement *self, const char *name, SqlType type, int pseudo) {
    ColumnShape shape = column_shape(type);
    Value row[COUNT_OF(SPECIAL_RESULT)] = {
        cell_number(SQL_SCOPE_SESSION),
        cell_text(name),
        cell_number(type_code_for(shape.type->code, self->connection->version)),
        cell_text(shape.type->name),
        cell_number(shape.size),
        cell_number(shape.octets),
        cell_number_if(type_has_digits(shape.type), shape.digits),
        cell_number(pseudo),
    };
    return catalog_add(self, row);
}

static bool add_identifier(Statement *self, const SchemaTable *table, const KeyPart *part) {
    return add_special(self, part->column, schema_column(table, part->column)->type,
                       SQL_PC_NOT_PSEUDO);
}

/* Any column is NULL where its bytes are unreadable, so only `rowid` can promise never to be. */
static bool list_identifiers(Statement *self, const SchemaTable *table, bool nullable) {
    if (!table || table->is_view)
        return true;
    const KeyPart *first = table->keys.count ? table->keys.items[0] : NULL;
    if (first && first->kind == KEY_PRIMARY && (nullable || !table->has_rowid))
        return list_parts(self, table, KEY_PRIMARY, add_identifier);
    return !table->has_rowid ||
           add_special(self, "rowid", (SqlType){TYPE_INTEGER, INTEGER_DIGITS, 0}, SQL_PC_PSEUDO);
}

bool catalog_special_columns(Statement *self, CatalogArguments arguments, SQLUSMALLINT kind,
                             SQLUSMALLINT nullable) {
    Search search;
    return catalog_begin(self, SPECIAL_RESULT, COUNT_OF(SPECIAL_RESULT)) &&
           catalog_end(self, search_read(self, arguments, &search) &&
                                 (kind != SQL_BEST_ROWID ||
                                  list_identifiers(self, search_table(self, &search),
                                                   nullable == SQL_NULLABLE)));
}
