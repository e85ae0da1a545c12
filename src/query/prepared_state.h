/* What prepare.c and run.c share. */
#pragma once

#include "src/core/scan/batch_scan.h"
#include "src/query/engine_state.h"
#include "src/query/plan/plan.h"
#include "src/query/prepared.h"

/* One run of a query. Zeroed, it has not begun. */
typedef struct {
    bool has_begun;
    Arena arena;
    BatchScan *scan;  /* NULL if the rows come from SQLite */
    size_t scan_rows; /* the most that a batch of the scan should hold */
    Batch batch;
    Batch explanation; /* all the rows of an EXPLAIN, of which so many have been given: */
    size_t explained;
    Step state; /* STEP_ROW until the source has ended or failed */
    QueryWarnings warnings;
} QueryRun;

struct PreparedQuery {
    Engine *engine;
    Arena arena;
    QueryPlan plan; /* zeroed in SQLite's own SQL */
    QueryShape shape;
    sqlite3_stmt *statement;
    sqlite3_stmt *operands; /* of the scan plan, if it has any */
    Supervisor supervisor;
    QueryRun run;
    Error failure; /* that ended the run */
};
