/* Adds up a scan's batches into the partial rows of plan/totals_plan.h. */
#pragma once

#include "src/core/value/batch.h"
#include "src/query/plan/totals_plan.h"

/* Each function fails if the groups are too many, if a value is unusual, or if memory runs out.
 * SQLite then runs the query in its own way. */
typedef struct Totals Totals;

/* `constants` has the values of the plan's. */
Totals *totals_open(const TotalsPlan *plan, const int64_t *constants);
void totals_close(Totals *totals); /* accepts NULL */

/* The batch has the columns of the plan's worksheet, and up to BATCH_ROWS rows. */
bool totals_add(Totals *totals, const Batch *batch);

/* Hands over the rows, in the order in which their keys were first met. The caller frees them. */
bool totals_finish(Totals *totals, Batch *rows);
