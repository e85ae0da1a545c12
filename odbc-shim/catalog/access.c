/* Privileges and procedures: anyone may read everything, and there is nothing to call. */
#include "odbc-shim/catalog/call.h"

static const ResultColumn TABLE_PRIVILEGES_RESULT[] = {
    NULLABLE("TABLE_CAT", NAME),    NULLABLE("TABLE_SCHEM", NAME), REQUIRED("TABLE_NAME", NAME),
    NULLABLE("GRANTOR", NAME),      REQUIRED("GRANTEE", NAME),     REQUIRED("PRIVILEGE", NAME),
    NULLABLE("IS_GRANTABLE", NAME),
};

static const ResultColumn COLUMN_PRIVILEGES_RESULT[] = {
    NULLABLE("TABLE_CAT", NAME),   NULLABLE("TABLE_SCHEM", NAME),  REQUIRED("TABLE_NAME", NAME),
    REQUIRED("COLUMN_NAME", NAME), NULLABLE("GRANTOR", NAME),      REQUIRED("GRANTEE", NAME),
    REQUIRED("PRIVILEGE", NAME),   NULLABLE("IS_GRANTABLE", NAME),
};

static const ResultColumn PROCEDURES_RESULT[] = {
    NULLABLE("PROCEDURE_CAT", NAME),
    NULLABLE("PROCEDURE_SCHEM", NAME),
    REQUIRED("PROCEDURE_NAME", NAME),
    NULLABLE("NUM_INPUT_PARAMS", LARGE),
    NULLABLE("NUM_OUTPUT_PARAMS", LARGE),
    NULLABLE("NUM_RESULT_SETS", LARGE),
    NULLABLE("REMARKS", NAME),
    NULLABLE("PROCEDURE_TYPE", SMALL),
};

static const ResultColumn PROCEDURE_COLUMNS_RESULT[] = {
    NULLABLE("PROCEDURE_CAT", NAME),
    NULLABLE("PROCEDURE_SCHEM", NAME),
    REQUIRED("PROCEDURE_NAME", NAME),
    REQUIRED("COLUMN_NAME", NAME),
    REQUIRED("COLUMN_TYPE", SMALL),
    REQUIRED("DATA_TYPE", SMALL),
    REQUIRED("TYPE_NAME", NAME),
    NULLABLE("COLUMN_SIZE", LARGE),
    NULLABLE("BUFFER_LENGTH", LARGE),
    NULLABLE("DECIMAL_DIGITS", SMALL),
    NULLABLE("NUM_PREC_RADIX", SMALL),
    REQUIRED("NULLABLE", SMALL),
    NULLABLE("REMARKS", NAME),
    NULLABLE("COLUMN_DEF", NAME),
    REQUIRED("SQL_DATA_TYPE", SMALL),
    NULLABLE("SQL_DATETIME_SUB", SMALL),
    NULLABLE("CHAR_OCTET_LENGTH", LARGE),
    REQUIRED("ORDINAL_POSITION", LARGE),
    NULLABLE("IS_NULLABLE", NAME),
};

static bool list_table_privileges(Statement *self, const Search *search) {
    const List *tables = &engine_schema(self->connection->engine)->tables;
    for (size_t i = 0; i < tables->count; i++) {
        const SchemaTable *table = tables->items[i];
        Value row[COUNT_OF(TABLE_PRIVILEGES_RESULT)] = {[2] = cell_text(table->name),
                                                        [4] = cell_text("PUBLIC"),
                                                        cell_text("SELECT"),
                                                        cell_text("NO")};
        if (search_matches(search, table) && !catalog_add(self, row))
            return false;
    }
    return true;
}

bool catalog_table_privileges(Statement *self, CatalogArguments arguments) {
    Search search;
    return catalog_begin(self, TABLE_PRIVILEGES_RESULT, COUNT_OF(TABLE_PRIVILEGES_RESULT)) &&
           catalog_end(self, search_read(self, arguments, &search) &&
                                 list_table_privileges(self, &search));
}

static bool list_column_privileges(Statement *self, const Search *search) {
    const SchemaTable *table = search_table(self, search);
    for (size_t i = 0; table && i < table->columns.count; i++) {
        const SchemaColumn *column = table->columns.items[i];
        Value row[COUNT_OF(COLUMN_PRIVILEGES_RESULT)] = {[2] = cell_text(table->name),
                                                         cell_text(column->name),
                                                         [5] = cell_text("PUBLIC"),
                                                         cell_text("SELECT"),
                                                         cell_text("NO")};
        if (search_matches_column(search, column) && !catalog_add(self, row))
            return false;
    }
    return true;
}

bool catalog_column_privileges(Statement *self, CatalogArguments arguments) {
    Search search;
    return catalog_begin(self, COLUMN_PRIVILEGES_RESULT, COUNT_OF(COLUMN_PRIVILEGES_RESULT)) &&
           catalog_end(self, search_read(self, arguments, &search) &&
                                 list_column_privileges(self, &search));
}

bool catalog_procedures(Statement *self) {
    return catalog_begin(self, PROCEDURES_RESULT, COUNT_OF(PROCEDURES_RESULT));
}

bool catalog_procedure_columns(Statement *self) {
    return catalog_begin(self, PROCEDURE_COLUMNS_RESULT, COUNT_OF(PROCEDURE_COLUMNS_RESULT));
}
