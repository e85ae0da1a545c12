/* The keys of an .xfd file, which it gives as ranges of bytes. */
#pragma once

#include "xfd/compiled/listing.h"

/* Adds each key to the description as the fields that make it up. One that is not made of whole
 * columns is left out with a warning, since the columns alone would not be unique. */
bool resolve_keys(Listing *listing);
