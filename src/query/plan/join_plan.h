/* Keeps joins on equalities from going quadratic. SQLite finds rows only by a bare column, and the
 * SQL that is written for it often has a function around one. So where it could not, the source is
 * read through a copy in which that side of the equality is a column. */
#pragma once

#include "src/query/plan/stand_in.h"

/* An equality that is not written as it stands. */
typedef struct {
    const Equality *equality;
    const StandIn *copy; /* that has its key as `column`; NULL to compare the stored columns too */
    size_t column;
} Lookup;

typedef struct JoinPlan {
    const BoundFrom *from;        /* the FROM clause, perhaps in another order */
    List stand_ins;               /* of StandIn */
    List lookups;                 /* of Lookup */
    const struct JoinPlan *outer; /* that of the query around this one */
} JoinPlan;

/* Within the writer's present plan, and in its arena. NULL only if the writer has failed. */
const JoinPlan *plan_joins(Writer *w, const BoundSelect *select);

/* The stand-in through which a column is read, and its place there; or NULL. */
const StandIn *find_stand_in(const JoinPlan *plan, const Node *column, size_t *place);
