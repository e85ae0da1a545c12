/* The catalog functions. Each opens a cursor on the statement. Tables have no catalog or schema. */
#pragma once

#include "odbc-shim/statement.h"

typedef struct {
    Input catalog, schema, table;
    Input last; /* the table types for SQLTables, the column for SQLColumns */
} CatalogArguments;

bool catalog_tables(Statement *statement, CatalogArguments arguments);
bool catalog_columns(Statement *statement, CatalogArguments arguments);
bool catalog_types(Statement *statement, SQLSMALLINT code);
