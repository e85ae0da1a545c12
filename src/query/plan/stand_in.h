/* Subqueries that are written in place of a source, to give the same rows in a form that SQLite can
 * join in linear time. */
#pragma once

#include "src/query/plan/join_graph.h"

typedef struct {
    const BoundFrom *from;
    int number;   /* of its alias */
    List columns; /* of Node: those of `from` that the statement reads, and then any keys */
    const BoundQuery *query;
    bool is_pinned; /* its rows are to be looked up, after those of every source before it */
} StandIn;

/* These are in the writer's arena, and NULL if the writer has failed. */

/* The rows that pass the source's filters, with a column for each key, which SQLite can index. */
StandIn *keyed_copy(Writer *w, const JoinSource *source, const List *keys);

/* A RIGHT or FULL JOIN, as the rows that its left side gives and then those that found no partner.
 */
const StandIn *split_join(Writer *w, const BoundFrom *join);
