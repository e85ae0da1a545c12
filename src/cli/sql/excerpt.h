/* Shows where in a script an error lies:
 *
 *     line 2: WHERE amont > 0
 *                   ^
 */
#pragma once

#include "src/cli/sql/statements.h"

/* `position` counts the statement's characters from 1. It goes to standard error. */
void excerpt_print(const char *script, const Statement *statement, size_t position);
