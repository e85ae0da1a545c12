/* Runs the scan of a plan that has totals, to its end. */
#pragma once

#include "src/query/prepared.h"
#include "src/query/sieve.h"

typedef enum {
    TOTALS_MADE,
    TOTALS_DECLINED, /* SQLite is to read the table itself, and report any error */
    TOTALS_STOPPED,  /* by the supervisor, which alone sets `error` */
} TotalsOutcome;

/* The caller frees `rows` in any case. Only TOTALS_MADE sets `met`. */
TotalsOutcome total_scan(const SieveRequest *request, Supervisor supervisor, Batch *rows,
                         Tally *met, Error *error);
