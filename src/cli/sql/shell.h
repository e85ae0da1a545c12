/* Runs scripts of standard SQL and dot commands, whether they are typed or come from a file. */
#pragma once

#include "src/cli/runner.h"

typedef struct {
    Runner runner;
    bool has_quit;
} Shell;

/* Stops at the first failure. It reports that itself, with its place in the script, and leaves the
 * error without a message. */
bool shell_run(Shell *shell, const char *script, Error *error);
