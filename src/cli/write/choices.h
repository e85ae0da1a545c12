/* The format, code page and dialect of a file that is made from rows. What the options leave open
 * is taken from the `_record` of the rows, or from what `load` noted, or else is a default. */
#pragma once

#include "src/cli/write/job.h"

/* Opens a job that has only its invocation, path and table's name. With a `model`, the file is like
 * that source's. */
bool choose_and_open(Job *job, const Source *model, Error *error);
