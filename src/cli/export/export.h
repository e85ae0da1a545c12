/* The `export` command. */
#pragma once

#include "src/cli/command.h"

extern const Command EXPORT_COMMAND;
