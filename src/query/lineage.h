/* What kind of value an expression of SQLite's own SQL gives, traced through aliases, subqueries,
 * common tables and views. */
#pragma once

#include "src/query/engine_state.h"
#include "src/query/parse/ast.h"

typedef enum {
    LINEAGE_NONE, /* there is no such column */
    LINEAGE_OTHER,
    LINEAGE_NUMERIC, /* has numeric affinity, so text that it is compared with becomes a number */
    LINEAGE_MOMENT,  /* a date or a time, as ISO text */
    LINEAGE_TOTAL,   /* the text that cobol_sum() gives */
} Lineage;

/* One level of the names in sight: the common tables of a query, or the sources of a SELECT. */
typedef struct Sight {
    const struct Sight *outer;
    const Query *query;
    const Select *select;
    bool has_aliases; /* those of the select list, which the list itself cannot use */
} Sight;

/* Never LINEAGE_NONE. What it cannot follow, for whatever reason, is LINEAGE_OTHER. */
Lineage lineage_of(Engine *engine, const Sight *sight, const Expr *expr);

/* The same for a term of a query's ORDER BY, where a number or an alias names a result column.
 * `sight` is that of the query. */
Lineage lineage_of_ordering(Engine *engine, const Sight *sight, const Expr *term);
