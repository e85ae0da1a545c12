/* Tells a data file that was given as the layout from a copybook that has a fault. */
#pragma once

#include "src/core/base/error.h"

/* `error` is why the file could not be read as a layout. If the file is no COBOL source at all,
 * the message is made to say so. */
void advise_if_not_source(const char *path, Error *error);
