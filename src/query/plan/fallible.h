/* Which operations a query might guard with a test, since ordinary values make them fail. */
#pragma once

#include "src/query/bind/tree.h"

/* Of the node itself, whatever its operands do. */
bool is_fallible(const Node *node);
