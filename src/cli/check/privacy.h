/* What a report that is sent to others may tell of the data. The least or greatest name, or account
 * number, is somebody's. */
#pragma once

#include "src/core/scan/statistics.h"

/* True of dates and amounts. A whole number is taken for an identifier, unless its name says that
 * it measures something. */
bool may_show_range(const Table *table, const Column *column);

/* An identifier's total is a hash total, and is shown unless it gives a value away. */
bool may_show_total(const Table *table, const Statistics *statistics);

/* Of a figure in a control total: false for text, and for what may be an identifier's extreme. */
bool may_show_figure(const char *sql, const Value *value);

/* Overwrites with `#` the digits of any stored number that a warning quotes. */
void mask_quoted_number(char *warning);
