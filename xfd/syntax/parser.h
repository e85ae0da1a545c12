/* Data description entries in; a tree of items out. */
#pragma once

#include "xfd/item.h"

/* Adds the records of one copybook to `description`. */
bool parse_copybook(Description *description, const char *path, Error *error);
