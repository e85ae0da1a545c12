/* Where a result's rows come from. Queries and catalog functions each implement this, and share
 * all the code that fetches and converts. */
#pragma once

#include "odbc-shim/api/diagnostics.h"
#include "src/core/file/step.h"
#include "src/query/schema/result_column.h"

/* An implementation has this as its first member, and starts before the first row. */
typedef struct Rows Rows;
struct Rows {
    /* Not called again after the end or a failure. */
    Step (*next)(Rows *rows, Diagnostics *diagnostics);
    /* A value of the current row, whose text is borrowed until the next row. Columns are from 0. */
    bool (*value)(Rows *rows, size_t column, Value *value, Diagnostics *diagnostics);
    void (*close)(Rows *rows);
    /* The whole of the current row, if it is kept so. Then `value` is not needed. */
    const Value *values;
};
