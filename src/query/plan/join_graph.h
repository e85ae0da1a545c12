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
    bool may_fail;   /* the key is an error for some values */
} Equality;

/* A test that is no filter, and that may reject rows before a key of theirs is needed. */
typedef struct {
    const Node *test;
    SourceSet rejects, needs;
} Guard;

typedef struct {
    const BoundFrom *from; /* a join only if it is split or sealed */
    /* SQLite 3.40 gives no rows at all if a constant test left of a RIGHT or FULL JOIN is false. So
     * that side is read through a copy. */
    bool is_sealed;
    List filters; /* of Node: tests of it alone, that may be made before any join */
} JoinSource;

typedef struct {
    JoinSource sources[MOST_SOURCES];
    size_t source_count;
    SourceSet optional; /* that an outer join may fill with NULLs */
    bool has_outer_join;
    List tests;      /* of Node: those of every ON */
    List equalities; /* of Equality */
    List guards;     /* of Guard */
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

/* Whether it is a RIGHT or FULL JOIN that is not left to SQLite, which builds no index for one.
 * A split reads each side twice, and so cannot serve a statement that has a random call. */
bool is_split(const Writer *w, const BoundFrom *from);
