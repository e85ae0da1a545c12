/* One reading of a dataset's files that gives the rows of any number of its tables. The work for a
 * record depends on the tables and columns that it has, and not on how many others there are.
 *
 *     delivery_open(&delivery, pass_slices(pass), &error);
 *     do {
 *         step = pass_fill(pass, &delivery, &error);
 *         ...
 *     } while (step == STEP_ROW);
 *
 * What a column that is excused cannot read is NULL, and no fault. */
#pragma once

#include "src/core/scan/batch_scan.h"
#include "src/core/scan/delivery.h"

typedef struct {
    const Table *table;
    List columns; /* of Column: the table's own or pseudo-columns, each once */
} PassTable;

/* All that it points to must outlive the pass. */
typedef struct {
    const Dataset *dataset;
    const PassTable *tables;
    size_t table_count;
    Tolerance tolerance; /* not DEFER_POLICY */
    bool wants_digest;
    bool spares_a_thread; /* see ScanRequest */
} PassRequest;

/* What tells one set of records from another. With `part`, it covers those of the other parts only
 * if the layout has a PARENT=, for which they must be read anyway. */
typedef struct {
    int64_t hash;        /* of the records' numbers and bytes; never 0 */
    int64_t last_record; /* the number of the last */
} Digest;

typedef struct Pass Pass;

Pass *pass_open(const PassRequest *request, Error *error);
void pass_close(Pass *pass); /* accepts NULL */

/* Of Slice, in the order of the tables. */
const List *pass_slices(const Pass *pass);

/* Puts about BATCH_BYTES of the next rows in place of the delivery's. STEP_ROW means that more may
 * follow, however few it gave; the last rows come with STEP_END. */
Step pass_fill(Pass *pass, Delivery *delivery, Error *error);

/* The share of the input that has been read, from 0 to 1; negative if it is unknown. */
double pass_fraction(const Pass *pass);

/* Both speak of what has been read so far. The digest is zeroed unless it was asked for. */
BadCounts pass_bad_counts(const Pass *pass, size_t table);
Digest pass_digest(const Pass *pass);

/* Whether some table of the layout finds its parent among earlier records, by PARENT=. */
bool layout_looks_back(const Layout *layout);
