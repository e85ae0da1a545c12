/* Cuts a script into its statements, since the engine takes one at a time. A statement of SQL ends
 * at a semicolon outside quotes and comments; a dot command, such as .tables, ends with its line.
 */
#pragma once

#include "src/core/base/common.h"

typedef struct {
    const char *text; /* within the script, without its semicolon or the white space around it */
    size_t length;
    bool is_dot_command;
    bool is_ended; /* by more than the end of the script */
} Statement;

/* Moves `*script` past its first statement. False if it has only comments and semicolons. */
bool statement_next(const char **script, Statement *statement);

/* Whether no statement, quote or comment is left open. */
bool script_is_complete(const char *script);
