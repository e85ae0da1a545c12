/* Values that workers have decoded before a caller asks for them one by one.
 *
 * Which columns it will want is not known beforehand: SQLite may test one of each row, and take the
 * others of few. So a scan first gives its rows unaided, and counts what is asked for. */
#pragma once

#include "src/core/base/error.h"
#include "src/core/value/vector.h"

typedef struct {
    const Vector *values; /* NULL unless the column is decoded ahead */
    int64_t asked;
} PreviewColumn;

typedef struct {
    size_t row; /* in each vector, of the scan's current one */
    size_t column_count;
    PreviewColumn columns[]; /* of its table */
} Preview;

/* With no values yet. The caller frees it. */
Preview *preview_new(size_t column_count, Error *error);

/* False if the caller must ask the scan, as it must for any NULL. A date or time comes as text. */
static inline bool preview_value(Preview *preview, size_t column, Value *value) {
    const Vector *values = preview->columns[column].values;
    if (!values) {
        preview->columns[column].asked++;
        return false;
    }
    vector_get(values, preview->row, value);
    return value->kind != VALUE_NULL;
}
