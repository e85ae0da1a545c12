/* How a query is to be run. Every query has SQLite's SQL. One that only picks rows and columns of a
 * live table has a scan too, which gives the same rows without a value passing through SQLite.
 * So has one that totals such rows, of which SQLite then sees only the totals. */
#pragma once

#include "src/query/bind/bind.h"
#include "src/query/plan/totals_plan.h"
#include "src/query/schema/result_column.h"

typedef enum { BOUND_NONE, BOUND_INCLUSIVE, BOUND_STRICT } BoundKind;

/* A Filter, but for its values, which may hang on parameters or on the clock. */
typedef struct {
    const Column *column;
    BoundKind lower, upper;
    bool has_members;
    size_t member_count;
    bool is_negated, keeps_null;
} PlannedFilter;

enum { OUTCOME_LESS = 1, OUTCOME_EQUAL = 2, OUTCOME_GREATER = 4 };

/* A comparison of two formulas, for the rows that pass the filters. */
typedef struct {
    const Formula *sides[2];
    unsigned outcomes;   /* those that pass */
    size_t columns_read; /* of the worksheet, by this test and those before it */
} PlannedTest;

typedef struct {
    const SourceTable *table;
    List columns; /* of Column */
    List filters; /* of PlannedFilter, in the order of the WHERE */
    List tests;   /* of PlannedTest, likewise */
    Worksheet tested;
    const TotalsPlan *totals; /* or NULL */
    List constants;           /* of Node: those of all the formulas */
    bool has_limit, has_offset;
    /* Gives a row for each operand, as SQLite would compare it: each filter's lower bound, upper
     * bound and members, then the limit and the offset, and then the constants. So an operand may
     * be any expression that is the same for every row. NULL if there are none. */
    const char *operands_sql;
} ScanPlan;

typedef struct {
    const char *sql;
    bool has_split_join;  /* which nests the SQL deeper than `keeps_joins_whole` would */
    const ScanPlan *scan; /* or NULL */
    ResultColumn *columns;
    SqlType *computed; /* each column's type in the SQL, which may be one that no client knows */
    size_t column_count;
    const Marker *markers;
    size_t marker_count;
    bool is_explained;     /* the statement began with EXPLAIN */
    const char *tolerated; /* a fault that standard SQL would refuse; or NULL */
} QueryPlan;

/* Parses, binds and plans one query of standard SQL. The plan lives in `arena`, and borrows its
 * text. */
bool plan_query(const BindRequest *request, Arena *arena, QueryPlan *plan, Error *error);
