/* Values that are decoded before a caller asks for them one by one: by a scan's workers, or into a
 * join's index.
 *
 * A scan cannot know which columns will be wanted: SQLite may test one of each row, and take the
 * others of few. So a scan first gives its rows unaided, and counts what is asked for. */
#pragma once

#include "src/core/base/error.h"
#include "src/core/value/vector.h"

typedef struct {
    const Vector *values; /* NULL unless the column is decoded ahead */
    int64_t asked;
    /* The commonest values, at hand without a look at the vector. */
    enum {
        PREVIEW_OTHER,
        PREVIEW_INTEGERS,
        PREVIEW_DECIMALS,
        PREVIEW_TEXTS,
        PREVIEW_ENDED_TEXTS
    } kind;
    const uint8_t *validity; /* NULL if none is NULL */
    const int64_t *units;
    const uint32_t *offsets;
    const char *text; /* the vector's bytes; or if ended, as vector_end_strings() has them */
} PreviewColumn;

/* `values` may be NULL, and so may `ended`, which is as vector_end_strings() left it. */
void preview_set(PreviewColumn *column, const Vector *values, const Buffer *ended);

static inline bool preview_is_null(const PreviewColumn *column, size_t row) {
    return column->validity && !(column->validity[row / 8] >> row % 8 & 1);
}

typedef struct {
    size_t row;            /* in each vector, of the current row */
    bool wants_ended_text; /* set by a scan's caller, before the first row */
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
