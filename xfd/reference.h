/* Finding an item by its name, as in `AMOUNT` or `AMOUNT OF ORDER-LINE`. */
#pragma once

#include "xfd/item.h"

/* The one item that `reference` names. No match, or several, is an error at `place`. */
Item *find_item(const Description *description, const char *reference, Place place, Error *error);
