/* Judges a file whose fixed records may not be as long as the layout says. */
#pragma once

#include "src/core/detect/trial.h"

/* Adds to the failure of `trial` that the file was cut short, or that its records have another
 * length, but only where the records bear that out: advice that is followed must lose no row. */
void advise_on_size(const Sample *sample, const Trial *trial, Error *error);

/* Refuses fixed records that look shifted, where another length that divides the size does not. */
bool check_record_length(const Sample *sample, const Trial *trial, Error *error);
