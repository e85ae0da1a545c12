/* What the parts of a PostgreSQL script share. */
#pragma once

#include "src/cli/export/format.h"
#include "src/cli/export/postgres_column.h"

typedef struct {
    const ExportTable *source;
    const char *name;    /* quoted */
    const char *literal; /* the same as a string */
    PostgresColumn *columns;
    int64_t row_count;
    const char *primary_key; /* its columns, once it is declared */
} PostgresTable;

/* Adds the statements for the keys and links of the PostgresTables. The script must not fail, so
 * they declare only what the data bears out, and a warning tells of the rest. */
bool postgres_add_keys(Buffer *out, const List *tables, Export *export, Error *error);
