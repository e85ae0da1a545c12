/* A copy of the columns that a statement uses, filed under those that its plan tests for equality.
 * SQLite builds no index on a virtual table, so without this a join would be quadratic.
 *
 * Like a filter, it may give rows that do not match. It gives them in the order of their rowids. */
#pragma once

#include "sqlite-ext/table/plan.h"

typedef struct JoinIndex JoinIndex;

/* Reads the whole table through `scan`. The plan and the table must outlive the index. */
JoinIndex *join_index_build(const Plan *plan, const CobolTable *table, Scan *scan, Error *error);
void join_index_free(JoinIndex *index); /* accepts NULL */

/* Goes to before the first row for these arguments of the plan. False if only a scan can tell. */
bool join_index_find(JoinIndex *index, sqlite3_value **arguments);
Step join_index_next(JoinIndex *index, Error *error);

int64_t join_index_rowid(const JoinIndex *index);

/* Of any column that the plan uses, hidden ones too; borrowed until the next row. The reason of an
 * unreadable value is its whole report under on_invalid=error, and otherwise empty. */
const Value *join_index_value(const JoinIndex *index, size_t column);
