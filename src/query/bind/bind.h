/* From a parsed query to its typed tree, so that every result column and parameter has a type
 * before anything runs. */
#pragma once

#include "src/query/bind/tree.h"

typedef struct {
    const BoundQuery *query;
    SqlType *parameters;
    size_t parameter_count;
    bool is_explained; /* the statement began with EXPLAIN */
} BoundStatement;

/* Takes one query. The tree lives in `arena`, and borrows from the schema. */
bool bind_statement(const char *sql, const Schema *schema, Arena *arena, BoundStatement *bound,
                    Error *error);

/* Whether a query may call a function of this name. */
bool sql_function_exists(const char *name);
