/* From the SQL that an application writes to SQL for SQLite, with a type for every result column
 * and parameter before anything runs.
 *
 * The parser (parse/) makes a tree, and translator.h's rules resolve its names and write it out. */
#pragma once

#include "src/query/schema/result_column.h"
#include "src/query/schema/schema.h"

typedef struct {
    const char *sql;
    ResultColumn *columns;
    size_t column_count;
    SqlType *parameters;
    size_t parameter_count;
    bool is_explained;
    const char *listed_table; /* if the query only lists columns of one table or view; or NULL */
} Translation;

/* Takes one query. `db` holds the tables of `schema`. The result lives in `arena`. */
bool translate(const char *sql, const Schema *schema, sqlite3 *db, Arena *arena,
               Translation *translation, Error *error);

bool sql_function_exists(const char *name);
