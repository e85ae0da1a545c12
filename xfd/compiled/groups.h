/* An .xfd file lists its items flat, but for OCCURS. This gives them back their tree. */
#pragma once

#include "xfd/compiled/listing.h"

/* Places each OCCURS, moves items under the groups that hold them, and fills in the description's
 * list of items. */
bool arrange_groups(Listing *listing, Item *record);
