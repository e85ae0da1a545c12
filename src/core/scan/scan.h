/* One pass over the rows of a table. A scan owns its reader, and decodes only what is asked for.
 * This is its form for a caller that takes values one by one; batch_scan.h has the other.
 *
 *     while ((step = scan_next(scan, &error)) == STEP_ROW)
 *         scan_value(scan, table_column(table, 0), &value);
 */
#pragma once

#include "src/core/file/step.h"
#include "src/core/scan/dataset.h"
#include "src/core/scan/filter.h"
#include "src/core/scan/preview.h"
#include "src/core/scan/tally.h"
#include "src/core/table/row.h"
#include "src/core/value/batch.h"

typedef struct Scan Scan;

/* Starts before the first row. The dataset must outlive the scan. */
Scan *scan_open(const Dataset *dataset, const Table *table, Error *error);
void scan_close(Scan *scan); /* accepts NULL */

Step scan_next(Scan *scan, Error *error);

/* Lets a long scan go on to read ahead, on threads. Its filters must then last until it is rewound
 * or closed. Gives the same object each time. */
Preview *scan_preview(Scan *scan, Error *error);

/* Goes back to before the first row. */
void scan_rewind(Scan *scan);

/* From the next row on, passes over those that a filter drops. It copies up to MAX_FILTERS of them,
 * and replaces any earlier ones. */
void scan_set_filters(Scan *scan, const Filter *filters, size_t count);

/* Straight after scan_rewind(): gives only the rows from rowid `first` to `last`. */
void scan_set_rowids(Scan *scan, int64_t first, int64_t last);

/* Whether scan_set_rowids() goes straight to its first row, without reading those before it. */
bool scan_can_seek(const Dataset *dataset, const Table *table);

/* Roughly how many rows the table has. */
double scan_estimate(const Dataset *dataset, const Table *table);

/* Since the scan was opened or rewound. */
BadCounts scan_bad_counts(const Scan *scan);

/* The rest speak of the current row. What they give is borrowed until the next scan_next(). */

int64_t scan_rowid(const Scan *scan);
const char *scan_file(const Scan *scan);

/* For row_fixed_value(). It is the same object for the whole life of the scan. */
Row *scan_row(Scan *scan);

/* Of one of the table's columns, or a pseudo-column. Text is borrowed only until the next call. */
void scan_value(Scan *scan, const Column *column, Value *value);

/* Where a VALUE_INVALID is, and its bytes. */
Problem scan_problem(Scan *scan, const Column *column, const char *reason);
