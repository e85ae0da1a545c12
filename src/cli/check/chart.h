/* A bar chart of a date column, by month or by year, in SVG that needs no script. */
#pragma once

#include "src/core/scan/statistics.h"

enum { MOST_MONTHS = 36 };

/* A count for each month. Months that are MOST_MONTHS apart share one, so the counts serve only for
 * a column whose dates span no more than that. */
typedef struct {
    int64_t counts[MOST_MONTHS];
} Months;

/* Passes over values that are no dates. */
void months_add(Months *months, const Vector *vector);

/* Adds the chart of a column that has dates, and gives what a bar stands for: "month", "year". */
const char *chart_add(Buffer *svg, const Statistics *statistics, const Months *months);
