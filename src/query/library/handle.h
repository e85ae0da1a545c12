/* What the library's own files share. */
#pragma once

#pragma GCC visibility push(default)
#include "src/query/library/cobolsql.h"
#pragma GCC visibility pop

#include "src/core/base/os_threads.h"
#include "src/query/engine.h"

typedef struct {
    int (*warning)(void *context, const char *message);
    int (*progress)(void *context);
    void *warning_context, *progress_context;
} Handlers;

struct cobolsql {
    Arena arena;
    List tables;        /* of names */
    OsMonitor *monitor; /* guards all that follows, and the engine's queries */
    Engine *engine;
    size_t users; /* the caller and each stream; cobolsql_close() takes one off */
    Handlers handlers;
};

/* Hands the outcome of a call to its caller: `failure`, or NULL for none. Gives its errno code. */
int report_outcome(const Error *failure, cobolsql_error *error);
