/* Every reading that the options leave open, tried. */
#pragma once

#include "src/core/detect/trial.h"

/* Adds a Trial for each layout, page and container that is possible. */
bool try_candidates(const Sample *sample, const List *layouts, const List *pages, List *trials,
                    Error *error);
