/* How a query is to be run. Every query has SQLite's SQL. One that only picks rows and columns of a
 * live table has a scan too, which gives the same rows without a value passing through SQLite. */
#pragma once

#include "src/query/schema/result_column.h"
#include "src/query/schema/schema.h"

typedef enum { BOUND_NONE, BOUND_INCLUSIVE, BOUND_STRICT } BoundKind;

/* A Filter, but for its values, which may hang on parameters or on the clock. */
typedef struct {
    const Column *column;
    BoundKind lower, upper;
    bool has_members;
    size_t member_count;
    bool is_negated, keeps_null;
} PlannedFilter;

typedef struct {
    const SourceTable *table;
    List columns; /* of Column */
    List filters; /* of PlannedFilter, in the order of the WHERE */
    bool has_limit, has_offset;
    /* Gives a row for each operand, as SQLite would compare it: each filter's lower bound, upper
     * bound and members, and then the limit and the offset. So an operand may be any expression
     * that is the same for every row. NULL if there are none. */
    const char *operands_sql;
} ScanPlan;

typedef struct {
    const char *sql;
    const ScanPlan *scan; /* or NULL */
    ResultColumn *columns;
    size_t column_count;
    SqlType *parameters;
    size_t parameter_count;
    bool is_explained; /* the statement began with EXPLAIN */
} QueryPlan;

/* Parses, binds and plans one query of standard SQL. The plan lives in `arena`, and borrows `sql`.
 */
bool plan_query(const char *sql, const Schema *schema, Arena *arena, QueryPlan *plan, Error *error);
