/* The system's reason for a failure, as an Error. */
#pragma once

#include <errno.h>
#include <string.h>

#include "src/core/base/error.h"

static inline bool fail_with_errno(const char *path, const char *action, Error *error) {
    char reason[128] = "unknown error";
    (void)strerror_r(errno, reason, sizeof reason);
    return FAIL(error, STATUS_IO, "%s: cannot %s: %s", path, action, reason);
}
