/* What the type codes of an .xfd file mean. */
#pragma once

#include "xfd/compiled/listing.h"

/* Sets the item's field, picture and usage, after checking that its size suits its type. */
bool apply_field_type(Listing *listing, const ListedField *listed, Item *item);
