/* Text compares without its trailing spaces. Decoded text has none, so most values need no care,
 * and a stored column stays bare for filters and indexes. These tell which values do need it. */
#pragma once

#include "src/query/bind/tree.h"

/* Whether it is text that could end in a space. True if in doubt. */
bool may_be_padded(const Node *node);

/* The same, of a column of the query's result. */
bool result_may_be_padded(const BoundQuery *query, size_t index);

/* The collation under which SQLite would compare it; NULL for the default. */
const char *collation_of(const Node *node);
