/* A C-ISAM file is a file of full lines up to its first deleted record, which may lie far past the
 * sample. This looks further for signs of one, at a cost that does not grow with the file. */
#pragma once

#include "src/core/detect/trial.h"

/* The trial of `cisam` if it read the sample as `best`, which holds, did and there is such a sign;
 * else `best`. NULL if the file cannot be read. */
const Trial *allow_for_late_deletions(const Sample *sample, const List *trials, const Trial *best,
                                      Error *error);
