/* The commands that are not SQL, such as .tables. */
#pragma once

#include "src/cli/sql/shell.h"

/* The name of each in turn, with its dot; NULL past the last. */
const char *dot_command_name(size_t index);

/* `line` has the name and any argument, and is cut up in place. */
bool dot_command_run(Shell *shell, char *line, Error *error);
