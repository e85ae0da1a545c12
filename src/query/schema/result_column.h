/* What is known of a column of a result. */
#pragma once

#include "src/core/value/value.h"

typedef struct {
    const char *name;
    SqlType type;
    bool never_null;
    const char *table, *origin; /* the table's column that it shows; NULL for an expression */
} ResultColumn;
