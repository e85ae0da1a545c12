/* The keys of tables. */
#pragma once

#include "xfd/model/plan.h"

/* Gives the base table, whose columns are made, the keys that the layout declares. */
bool add_declared_keys(Builder *builder, Table *table);

/* Adds an empty key for the caller to fill. */
Key *add_key(Builder *builder, Table *table, bool is_primary, bool is_unique);
