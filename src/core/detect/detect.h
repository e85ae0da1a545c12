/* Works out what the options leave open: the format, the code page and the dialect. */
#pragma once

#include "src/core/scan/dataset.h"

/* `layouts` has the layout as each possible dialect reads it. The one that fits moves into the
 * dataset, and its place in the list becomes NULL; the others stay the caller's. */
bool detect(Dataset *dataset, List *layouts, Error *error);
