/* Every reading that the options leave open, tried. */
#pragma once

#include "src/core/detect/trial.h"

/* All but its container and its code page. */
Framing layout_framing(const Layout *layout, const Settings *settings);

/* Adds a Trial for each layout, page and container that is possible. */
bool try_candidates(const Sample *sample, const List *layouts, const List *pages, List *trials,
                    Error *error);
