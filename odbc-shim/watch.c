#include "odbc-shim/watch.h"

#include "src/base/os.h"

enum { INSTRUCTIONS_BETWEEN_CHECKS = 1000 };

void watch_allow(Watch *watch, SQLULEN seconds) {
    watch->deadline = seconds ? os_milliseconds() + 1000 * (uint64_t)(uint32_t)seconds : 0;
}

static int must_stop(void *context) {
    Watch *watch = context;
    return watch->cancelled || (watch->deadline && os_milliseconds() >= watch->deadline);
}

int watch_step(Watch *watch, sqlite3_stmt *query, Diagnostics *diagnostics) {
    sqlite3 *db = sqlite3_db_handle(query);
    sqlite3_progress_handler(db, INSTRUCTIONS_BETWEEN_CHECKS, must_stop, watch);
    int code = must_stop(watch) ? SQLITE_INTERRUPT : sqlite3_step(query);
    sqlite3_progress_handler(db, 0, NULL, NULL);
    if (code == SQLITE_INTERRUPT && watch->cancelled)
        diagnostics_add(diagnostics, "HY008", "the query was cancelled");
    else if (code == SQLITE_INTERRUPT)
        diagnostics_add(diagnostics, "HYT00", "the query took longer than its timeout allows");
    return code;
}
