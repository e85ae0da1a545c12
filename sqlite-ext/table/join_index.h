/* A copy of the columns that a statement uses, hashed on those that its plan tests for equality or
 * against a short list. SQLite builds no index on a virtual table, so without this a join would be
 * quadratic.
 *
 * It may give false positives. It gives rows in the order of their rowids. */
#pragma once

#include "sqlite-ext/table/plan.h"
#include "src/core/scan/preview.h"

typedef struct JoinIndex JoinIndex;

/* Reads the whole table. The plan and the edition must outlive the index. The arguments are
 * a sample, which tells how long the lists are. */
JoinIndex *join_index_build(const Plan *plan, const Edition *edition, sqlite3_value **arguments,
                            Error *error);
void join_index_free(JoinIndex *index); /* accepts NULL */

BadCounts join_index_bad_counts(const JoinIndex *index); /* in the whole table */

/* Goes to before the first row for these arguments of the plan. False if only a scan can tell.
 * `outer` is that of a scan from which they may have come, or NULL. */
bool join_index_find(JoinIndex *index, sqlite3_value **arguments, const Preview *outer);
Step join_index_next(JoinIndex *index, Error *error);

/* The rest speak of the current row, and of any column that the plan uses, by SQLite's number. What
 * they give is borrowed until the next row. An unreadable value is NULL, and has a problem. */
Preview *join_index_preview(const JoinIndex *index);
int64_t join_index_rowid(const JoinIndex *index);
void join_index_value(const JoinIndex *index, int column, Value *value);
bool join_index_problem(const JoinIndex *index, int column, Problem *problem);
