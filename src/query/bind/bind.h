/* From a parsed query to its typed tree, so that every result column and parameter has a type
 * before anything runs. */
#pragma once

#include "src/query/bind/tree.h"

/* A parameter marker. */
typedef struct {
    SqlType given;    /* by its value; text, which suits any place, until it has one */
    SqlType wanted;   /* by its place */
    bool is_compared; /* with a value that has a type, and so needs none of its own */
} Marker;

typedef struct {
    const char *sql; /* one query */
    const Schema *schema;
    bool is_compatible;     /* see LANGUAGE_COMPATIBLE */
    const SqlType *given;   /* for each marker; NULL if no value is known yet */
    bool is_change;         /* see LANGUAGE_CHANGES */
    bool keeps_joins_whole; /* for the planner: see is_split() */
} BindRequest;

typedef struct {
    const BoundQuery *query;
    Marker *markers;
    size_t marker_count;
    bool has_random_call;
    bool may_pass_types;   /* a column that it reads may pass its type */
    bool is_explained;     /* the statement began with EXPLAIN */
    const char *tolerated; /* a fault that standard SQL would refuse; or NULL */
} BoundStatement;

/* The tree lives in `arena`, and borrows from the request's SQL and schema. */
bool bind_statement(const BindRequest *request, Arena *arena, BoundStatement *bound, Error *error);

/* Whether a query may call a function of this name. */
bool sql_function_exists(const char *name);
