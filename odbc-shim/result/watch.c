#include "odbc-shim/result/watch.h"

#include "src/core/base/os.h"

enum { INSTRUCTIONS_BETWEEN_CHECKS = 1000 };

void watch_allow(Watch *watch, SQLULEN seconds) {
    watch->deadline = seconds ? os_milliseconds() + 1000 * (uint64_t)(uint32_t)seconds : 0;
}

static int must_stop(void *context) {
    Watch *watch = context;
    return watch->cancelled || (watch->deadline && os_milliseconds() >= watch->deadline);
}

static bool report_stop(const Watch *watch, Diagnostics *diagnostics) {
    if (watch->cancelled)
        return REFUSE(diagnostics, "HY008", "the query was cancelled");
    return REFUSE(diagnostics, "HYT00", "the query took longer than its timeout allows");
}

bool watch_check(Watch *watch, Diagnostics *diagnostics) {
    return !must_stop(watch) || report_stop(watch, diagnostics);
}

int watch_step(Watch *watch, sqlite3_stmt *query, Diagnostics *diagnostics) {
    sqlite3 *db = sqlite3_db_handle(query);
    sqlite3_progress_handler(db, INSTRUCTIONS_BETWEEN_CHECKS, must_stop, watch);
    int code = must_stop(watch) ? SQLITE_INTERRUPT : sqlite3_step(query);
    sqlite3_progress_handler(db, 0, NULL, NULL);
    if (code == SQLITE_INTERRUPT)
        report_stop(watch, diagnostics);
    return code;
}
