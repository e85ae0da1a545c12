/* The two lowest levels of precedence: the environment, and an ACUCOBOL configuration file. */
#pragma once

#include "src/core/options/options.h"

/* Sets the date options that environment variables give, such as COBOLSQL_JULIAN_BASE. */
bool options_from_environment(Options *options, Error *error);

/* Sets the 4GL- options of a runtime configuration file. Its other entries are none of ours. */
bool options_from_config(Options *options, const char *path, Error *error);
