#include "src/query/total_scan.h"

#include "src/query/totals.h"

/* Whether SQLite would warn of just what the scan has met. `listed` of its unreadable values were
 * in the rows that passed. Which of the others SQLite reads hangs on its pushdown, unless a row has
 * only one thing to be tested. */
static bool warns_alike(const Sieve *sieve, const SieveRequest *request, int64_t listed) {
    const ScanRequest *rows = &request->rows;
    int64_t count = sieve_tally(sieve).unreadable.count;
    bool tests_one_thing = request->plan->tests.count <= (rows->filter_count == 0);
    bool keeps_null = false;
    for (size_t i = 0; i < rows->filter_count; i++) {
        tests_one_thing &= rows->filters[i].column == rows->filters[0].column;
        keeps_null |= rows->filters[i].keeps_null;
    }
    return count == 0 || (request->plan->totals->reads_alike && !keeps_null &&
                          (count == listed || (tests_one_thing && rows->table->levels.count == 0)));
}

static TotalsOutcome add_batches(const SieveRequest *request, Supervisor supervisor, Sieve *sieve,
                                 Batch *batch, Totals *totals, Error *error) {
    size_t most_rows = min_size(batch_scan_rows_in(sieve_scan(sieve), BATCH_BYTES), BATCH_ROWS);
    int64_t listed = 0;
    Error ignored;
    for (Step step = STEP_ROW; step == STEP_ROW;) {
        if (supervisor.may_go_on && !supervisor.may_go_on(supervisor.context, error))
            return TOTALS_STOPPED;
        batch_truncate(batch, 0);
        step = sieve_fill(sieve, batch, most_rows, &ignored);
        listed += (int64_t)batch_unreadable_count(batch);
        if (step == STEP_FAILED || !warns_alike(sieve, request, listed) ||
            !totals_add(totals, batch))
            return TOTALS_DECLINED;
    }
    return TOTALS_MADE;
}

TotalsOutcome total_scan(const SieveRequest *request, Supervisor supervisor, Batch *rows,
                         Tally *met, Error *error) {
    Arena arena = {0};
    Batch batch = {0};
    Error ignored;
    Totals *totals = totals_open(request->plan->totals, request->constants);
    Sieve *sieve = totals ? sieve_open(request, &arena, &batch, &ignored) : NULL;
    TotalsOutcome outcome =
        sieve ? add_batches(request, supervisor, sieve, &batch, totals, error) : TOTALS_DECLINED;
    if (outcome == TOTALS_MADE && !totals_finish(totals, rows))
        outcome = TOTALS_DECLINED;
    if (outcome == TOTALS_MADE)
        *met = sieve_tally(sieve);
    totals_close(totals);
    sieve_close(sieve);
    batch_free(&batch);
    arena_free(&arena);
    return outcome;
}
