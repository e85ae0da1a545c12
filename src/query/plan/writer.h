/* Writes a typed tree as SQLite's SQL. runtime.h says in which form the values of each type travel
 * there. Every table and column in that SQL has a name of our own making: t1, c1 and so on. */
#pragma once

#include "src/query/bind/tree.h"
#include "src/query/bind/types.h"

/* The grouping sets whose columns stand in for keys and aggregates, from the innermost query out.
 */
typedef struct GroupsInScope {
    const GroupingSets *sets;
    const struct GroupsInScope *outer;
} GroupsInScope;

/* SQLite copies a common table's query to each place that reads it. */
typedef struct {
    const BoundCommonTable *table;
    size_t length; /* of its SQL, with that of the common tables that it reads */
} CommonLength;

/* A zeroed Writer is empty. Once it has failed it adds nothing, and writer_sql() says why. */
typedef struct {
    Buffer sql;
    int depth;
    bool is_too_deep;
    const GroupsInScope *groups;
    const struct JoinPlan *joins;           /* of the SELECT that is being written */
    bool has_random_call;                   /* anywhere in the statement */
    int random_calls;                       /* written so far */
    bool keeps_joins_whole, has_split_join; /* see is_split() */
    List common_lengths;                    /* of CommonLength */
    size_t unfolded;                        /* the length of all those copies */
    struct TotalsPlanner *totals; /* if the query is to read partial rows; see totals_plan.h */
    Arena scratch;
    const char *fault; /* in the statement, that only writing it shows */
} Writer;

/* The SQL, in `arena`. Frees the writer either way. */
const char *writer_sql(Writer *w, Arena *arena, Error *error);

/* Memory that lasts until then. For want of it the writer fails, and from then on these give NULL
 * and add nothing. */
void *scratch_new(Writer *w, size_t size); /* zeroed */
void *scratch_copy(Writer *w, const void *item, size_t size);
void scratch_add(Writer *w, List *list, const void *item);

/* Adds the format, in which these stand for the arguments:
 *
 *     %s  text as it is    %q  a string literal    %w  a quoted name    %d  an int
 *     %e  a Node, which needs no brackets around it    %c  a Node as a condition
 *     %Q  a BoundQuery, in brackets    %F  a BoundFrom */
void emit(Writer *w, const char *format, ...);

/* The nodes, with the separator between them. */
void emit_all(Writer *w, const Node *const *nodes, size_t count, const char *separator);

/* A value by which rows are grouped or sorted, so that trailing spaces make no difference. */
void write_key(Writer *w, const Node *node);

void write_query(Writer *w, const BoundQuery *query); /* without brackets */

/* For emit() and for each other. */
void write_node(Writer *w, const Node *node);
void write_from(Writer *w, const BoundFrom *from);
void write_conversion(Writer *w, const Node *node);
void write_call(Writer *w, const Node *node);
void write_rows(Writer *w, const BoundSelect *select); /* its FROM and WHERE */

/* The select's groups, as a source. */
void write_groups(Writer *w, const BoundSelect *select);

/* Whether a column of some groups stands for the node. */
bool is_group_column(const Writer *w, const Node *node);

/* False, with nothing written, unless a column of some groups stands for the node. */
bool write_group_column(Writer *w, const Node *node);

/* The same, unless the plan of a join has another way to write it. */
bool write_join_part(Writer *w, const Node *node);

/* The same, unless the partial rows stand for the node, or for the select's FROM and WHERE. */
bool write_totalled(Writer *w, const Node *node);
bool write_partial_rows(Writer *w, const BoundSelect *select);

/* Whether it is a conversion that changes nothing in SQLite. */
bool is_idle_conversion(const Node *node);
