/* Gives every item its storage, size and offset, as one dialect's compiler would. */
#pragma once

#include "src/core/table/dialect.h"
#include "xfd/tree/item.h"

/* May be called again with another dialect. It leaves the places of a compiled layout alone. */
bool place_items(Description *description, const Settings *settings, const Dialect *dialect,
                 Error *error);

/* The field of one elementary item that stands in no record. */
bool item_field(const Item *item, const Description *description, const Settings *settings,
                const Dialect *dialect, Field *field, Error *error);
