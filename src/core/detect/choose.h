/* Weighs trials against each other. */
#pragma once

#include "src/core/detect/trial.h"

/* The trial that explains the file best. That may be one that failed: a cut file is still best
 * explained by its true format. NULL, with an error that names both, if two that give different
 * values are too close to call. */
const Trial *choose_trial(const Sample *sample, const List *trials, Error *error);

/* The share of letters, digits and spaces, which have no byte in common between EBCDIC and ASCII.
 */
double plainness(const Trial *trial);
