/* In SQLite's own SQL, a SELECT that only lists columns of a live table leaves SQLite nothing to
 * do. A scan gives the same values, as they would be printed, several times as fast. */
#pragma once

#include "src/core/scan/batch_scan.h"
#include "src/query/engine_state.h"

/* The visit to that table, for the caller to release, and the request for its scan. NULL for any
 * other statement, and after any failure, which SQLite will then meet in its turn. */
Visit *bare_select_visit(Engine *engine, sqlite3_stmt *statement, Arena *arena,
                         ScanRequest *request);
