/* One pass over the rows of a table. A scan owns its reader, and decodes only what is asked for.
 *
 *     while ((step = scan_next(scan, &error)) == STEP_ROW)
 *         scan_value(scan, table_column(table, 0), &value);
 */
#pragma once

#include "src/core/file/step.h"
#include "src/core/scan/dataset.h"
#include "src/core/scan/filter.h"
#include "src/core/table/row.h"

typedef struct Scan Scan;

/* Starts before the first row. The dataset must outlive the scan. */
Scan *scan_open(const Dataset *dataset, const Table *table, Error *error);
void scan_close(Scan *scan); /* accepts NULL */

/* After a STATUS_BAD_VALUE it may be called again, and goes on past the fault. */
Step scan_next(Scan *scan, Error *error);

/* Goes back to before the first row. */
void scan_rewind(Scan *scan);

/* The share of the input that has been read, from 0 to 1; negative if it is unknown. */
double scan_fraction(const Scan *scan);

/* From the next row on, passes over those that a filter drops. It copies up to MAX_FILTERS of them,
 * and replaces any earlier ones. */
void scan_set_filters(Scan *scan, const Filter *filters, size_t count);

/* Straight after scan_rewind(): gives only the rows from rowid `first` to `last`. */
void scan_set_rowids(Scan *scan, int64_t first, int64_t last);

/* Whether scan_set_rowids() goes straight to its first row, without reading those before it. */
bool scan_can_seek(const Dataset *dataset, const Table *table);

/* Roughly how many rows the table has. */
double scan_estimate(const Dataset *dataset, const Table *table);

/* The rest speak of the current row. What they give is borrowed until the next scan_next(). */

int64_t scan_rowid(const Scan *scan);
const char *scan_file(const Scan *scan);
const uint8_t *scan_record(const Scan *scan, size_t *length);

/* For row_fixed_value(). It is the same object for the whole life of the scan. */
Row *scan_row(Scan *scan);

/* Text is borrowed only until the next call. */
void scan_value(Scan *scan, const Column *column, Value *value);

/* Where an unreadable value is, and its bytes. */
typedef struct {
    int64_t record;
    size_t offset; /* within the record */
    const uint8_t *raw;
    size_t length;
} Problem;

Problem scan_problem(Scan *scan, const Column *column);

/* Reports a VALUE_INVALID as STATUS_BAD_VALUE, naming the file, record, field and bytes. */
void scan_report(Scan *scan, const Column *column, const Value *value, Error *error);
