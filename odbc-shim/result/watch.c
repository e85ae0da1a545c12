#include "odbc-shim/result/watch.h"

#include "src/core/base/os.h"

void watch_allow(Watch *watch, SQLULEN seconds) {
    watch->deadline = seconds ? os_milliseconds() + 1000 * (uint64_t)(uint32_t)seconds : 0;
}

bool watch_check(void *watch, Error *error) {
    const Watch *self = watch;
    if (self->cancelled)
        return FAIL(error, STATUS_INTERRUPTED, "the query was cancelled");
    if (!self->deadline || os_milliseconds() < self->deadline)
        return true;
    error_set(error, STATUS_INTERRUPTED, "the query took longer than its timeout allows");
    error->state = "HYT00";
    return false;
}
