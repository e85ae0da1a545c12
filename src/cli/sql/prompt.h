/* The conversation at a terminal. */
#pragma once

#include "src/cli/sql/shell.h"

/* Goes on until .quit or the end of input. A statement that fails does not end it. */
bool prompt_run(Shell *shell, Error *error);
