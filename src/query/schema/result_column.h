/* What is known of a column of a result. */
#pragma once

#include "src/core/value/value.h"

typedef struct {
    const char *name;
    SqlType type;
    bool never_null;
    const char *table, *origin; /* the table's column that it shows; NULL for an expression */
    bool is_floating;           /* each value has its own places, whatever `type` says */
    bool may_pass_type;         /* a decimal may have more digits than its precision */
    bool is_decoded;            /* every value comes straight from a field's reader */
} ResultColumn;
