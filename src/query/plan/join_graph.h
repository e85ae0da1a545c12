/* The sources of one SELECT, and the tests by which the rows of each could be narrowed or found. */
#pragma once

#include "src/query/plan/writer.h"

enum { MOST_SOURCES = 64 }; /* as in SQLite */

typedef uint64_t SourceSet; /* a bit for each, in the order of the FROM clause */

/* An equality by which rows of one source can be found from the rows of others. */
typedef struct {
    const Node *test;
    const Node *key, *sought; /* its sides, of which the key reads that source alone */
    size_t source;
    SourceSet needs; /* that `sought` reads; none if it reads only an outer query's */
} Equality;

typedef struct {
    const BoundFrom *from; /* a join only if is_split() */
    List filters;          /* of Node: tests of it alone, that may be made before any join */
} JoinSource;

typedef struct {
    JoinSource sources[MOST_SOURCES];
    size_t source_count;
    SourceSet optional; /* that an outer join may fill with NULLs */
    bool has_outer_join;
    List tests;      /* of Node: those of every ON */
    List equalities; /* of Equality */
} JoinGraph;

static inline SourceSet source_bit(size_t index) {
    return (SourceSet)1 << index;
}

/* In the writer's arena. NULL if there is nothing to plan, or if the writer has failed. */
const JoinGraph *join_graph(Writer *w, const BoundSelect *select);

/* Whether the source is `from`, or is joined within it. */
bool has_source(const BoundFrom *from, const BoundFrom *source);

/* The table's column that SQLite would see in the node, with no function around it; or NULL. */
const SchemaColumn *bare_column(const Node *node);

/* Whether it is a RIGHT or FULL JOIN that cannot be left to SQLite, which builds no index for one.
 * And release 3.40 gives no rows at all if a constant test within the left side is false. */
bool is_split(const BoundFrom *from);
