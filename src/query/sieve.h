/* A batch scan, and after it the tests of a plan that compare formulas. Without such tests it is
 * only the scan. */
#pragma once

#include "src/core/scan/batch_scan.h"
#include "src/query/plan/plan.h"

typedef struct {
    ScanRequest rows;
    const ScanPlan *plan;     /* NULL if there is none, as in SQLite's own SQL */
    List tested;              /* the columns of its tests, in the table that is read */
    const int64_t *constants; /* of its formulas */
} SieveRequest;

typedef struct Sieve Sieve;

/* It lives in `arena`, as must all that the request points to, but has to be closed too. It opens
 * `batch`, which is to be freed even if this fails. */
Sieve *sieve_open(const SieveRequest *request, Arena *arena, Batch *batch, Error *error);
void sieve_close(Sieve *sieve); /* accepts NULL */

/* As batch_scan_fill(). It also fails, with no error, if it gives up at a value that its tests
 * cannot judge. SQLite is then to take over, after the rows that were given. */
Step sieve_fill(Sieve *sieve, Batch *batch, size_t most_rows, Error *error);
bool sieve_has_given_up(const Sieve *sieve);

/* The unreadable values and bad counts that it has met so far. */
Tally sieve_tally(const Sieve *sieve);

const BatchScan *sieve_scan(const Sieve *sieve);
