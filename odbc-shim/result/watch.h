/* Stops one statement's work when another thread cancels it or its time runs out. A zeroed Watch is
 * ready. */
#pragma once

#include <stdatomic.h>

#include "odbc-shim/api/odbc.h"
#include "src/core/base/error.h"

typedef struct {
    atomic_bool cancelled; /* since the call began; set without the connection's lock */
    uint64_t deadline;     /* by os_milliseconds(); 0 for none */
} Watch;

/* Gives the current call so many seconds, or all it needs for 0. */
void watch_allow(Watch *watch, SQLULEN seconds);

/* Fails, with the reason, if the work must stop. Untyped, to serve as a query's Supervisor. */
bool watch_check(void *watch, Error *error);
