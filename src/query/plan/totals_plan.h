/* Totals from a scan's batches. The scan makes one partial row for each set of values of the
 * columns that stand outside the aggregates. The query then runs in SQLite as it was written, but
 * on those few rows, and with aggregates that combine the parts: a COUNT is a sum of counts. So
 * keys that are expressions, ROLLUP, HAVING, windows and ORDER BY all stay SQLite's. */
#pragma once

#include "src/query/plan/formula_plan.h"

typedef enum { PART_KEY, PART_COUNT, PART_SUM, PART_MIN, PART_MAX } PartKind;

/* A column of the partial rows. It is of a formula, or a column, or else it counts the rows. */
typedef struct {
    PartKind kind;
    SqlType type;
    const Formula *formula;
    bool has_column;
    size_t column; /* its place in the worksheet */
} Part;

typedef struct {
    Worksheet sheet; /* its columns are the scan's */
    List parts;      /* of Part */
    const char *sql;
    int parameter; /* of that, for the Batch of partial rows; the next is for how many they are */
    /* Whether SQLite would read just these columns, in their order, and once for each row that
     * passes. Only then does the scan give the same warning of unreadable values. */
    bool reads_alike;
} TotalsPlan;

/* The SELECT that groups rows: the query's own, or one that it only wraps. NULL if there is none.
 */
const BoundSelect *grouped_select(const BoundQuery *query);

/* `select` is that of the query. `parameter` is one that the query does not have. */
TotalsPlan *plan_totals(Planning *p, const BoundQuery *query, const BoundSelect *select,
                        int parameter);
