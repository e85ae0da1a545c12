/* What `check` learns of one table, and how it is printed. page.h has the HTML. */
#pragma once

#include "src/cli/check/chart.h"
#include "src/cli/check/controls.h"
#include "src/cli/output.h"
#include "src/core/scan/batch_scan.h"
#include "src/core/scan/statistics.h"
#include "xfd/source.h"

/* The unreadable values of one column that share a reason. */
typedef struct {
    const char *reason;
    int64_t count, first_record;
} Cause;

/* What only the page tells of a column. */
typedef struct {
    Months months;
    List causes; /* of Cause */
} Details;

typedef struct {
    const SourceTable *source;
    Statistics *columns; /* the stored columns that are not excused */
    Details *details;    /* for each of those; NULL unless there is to be a page */
    size_t column_count;
    int64_t row_count;
    int64_t wide_text; /* numbers that SQLite would be given as text */
    BadCounts bad_counts;
} CheckedTable;

/* A column's range and total as text. A cell is NULL where the column has no such thing. */
typedef struct {
    Cell least, greatest, total;
    Buffer spellings[3];
} Figures;

/* The figures must be freed even if this fails, and borrow from the statistics. */
bool figures_of(const Statistics *statistics, Figures *figures, Error *error);
void figures_free(Figures *figures);

/* Adds an example's bytes in hexadecimal, as far as they were kept. */
void example_add_hex(Buffer *out, const Example *example);

bool check_print_text(const CheckedTable *table, bool is_first, Error *error);
bool check_print_controls(const Controls *controls, Error *error);

/* One array has an object for each column of every table. The caller ends and frees the output. */
bool check_begin_json(Output *output, Error *error);
bool check_print_json(Output *output, const CheckedTable *table, Error *error);
