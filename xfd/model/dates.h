/* Which items are dates, and in what format: the DATE directive and its companions, DATE FORMAT
 * and USAGE DATE. */
#pragma once

#include "src/core/options/settings.h"
#include "src/core/table/layout.h"
#include "xfd/tree/item.h"

/* Makes `field`, a copy of a placed item's, a date if the item is one; field_is_date() then says
 * so. Call it once for each item, groups too: the format goes into the layout's arena, where every
 * occurrence may share it, and doubts go among the layout's warnings. */
bool apply_dates(Layout *layout, const Settings *settings, const Item *item, Field *field,
                 Error *error);
