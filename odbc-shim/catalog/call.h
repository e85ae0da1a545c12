/* What the catalog functions share: the standard's column types, and the steps of one call. */
#pragma once

#include "odbc-shim/catalog/catalog.h"

/* VARCHAR(128), SMALLINT and INTEGER. Clients bind these as SQL_C_DEFAULT, so the widths matter. */
// clang-format off
#define NAME {TYPE_TEXT, 128, 0}
#define SMALL {TYPE_INTEGER, 4, 0}
#define LARGE {TYPE_INTEGER, 9, 0}
#define NULLABLE(name, type) {name, type, .never_null = false}
#define REQUIRED(name, type) {name, type, .never_null = true}
// clang-format on

/* The arguments as text; NULL for one that was not given. */
typedef struct {
    const char *catalog, *schema, *table, *last;
    bool has_patterns; /* or else identifiers, under SQL_ATTR_METADATA_ID */
} Search;

Value cell_text(const char *text); /* NULL for NULL */
Value cell_number(int64_t number);
Value cell_number_if(bool applies, int64_t number);

/* Opens an empty result, to which catalog_add() adds rows. */
bool catalog_begin(Statement *self, const ResultColumn *columns, size_t count);
bool catalog_add(Statement *self, const Value *row);

/* Passes on `ok`. A call that fails leaves no cursor open. */
bool catalog_end(Statement *self, bool ok);

bool search_read(Statement *self, CatalogArguments arguments, Search *search);

/* Never a hidden one. */
bool search_matches_column(const Search *search, const SchemaColumn *column);

/* For the functions that take the table as a pattern, and for those that take its name. */
bool search_matches(const Search *search, const SchemaTable *table);
const SchemaTable *search_table(const Statement *self, const Search *search);
