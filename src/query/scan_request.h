/* From a scan plan and the values of its operands, to what the scan is asked for. */
#pragma once

#include "sqlite-ext/state/edition.h"
#include "src/query/sieve.h"

/* Fills in `request`, which then borrows from `arena` and from the plan. `operands` is the plan's
 * operands_sql, with its parameters bound. `edition` is that of the plan's table which is to be
 * read, or NULL for the one that it was planned on.
 *
 * False if the scan could not be sure to give SQLite's answer: an operand fails, is NULL, or is no
 * value of its column's kind. SQLite then runs the query, and has the last word on any error. */
bool scan_request_for(const ScanPlan *plan, const Edition *edition, sqlite3_stmt *operands,
                      Arena *arena, SieveRequest *request);
