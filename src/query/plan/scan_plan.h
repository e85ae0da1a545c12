/* Whether a scan alone can answer a query, and what it is then to do. */
#pragma once

#include "src/query/bind/tree.h"
#include "src/query/plan/plan.h"

/* `*scan` is NULL if the query needs SQLite. Fails only if memory runs out. */
bool plan_scan(const BoundStatement *bound, Arena *arena, const ScanPlan **scan, Error *error);
