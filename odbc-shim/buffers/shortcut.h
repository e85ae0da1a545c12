/* The usual conversions, as one loop for a column of a batch. A shortcut takes only NULL and values
 * that it can store whole; all else, and every diagnostic, is convert_value()'s. */
#pragma once

#include "odbc-shim/buffers/convert.h"
#include "src/core/value/vector.h"

/* The buffers of one bound column, for each row of a rowset. */
typedef struct {
    AppBuffer first;
    SQLLEN data_stride, length_stride;
} AppArray;

/* The buffer for a row of the rowset, from 0. */
AppBuffer app_array_at(const AppArray *array, size_t row);

/* Stores up to `count` of the vector's rows, from `from`, in the array's, from `to`. Gives how many
 * it stored before the first that it does not take. */
typedef size_t Shortcut(const Vector *vector, size_t from, size_t count, const AppArray *array,
                        size_t to);

/* For a column of `type`. Never NULL, but it may be one that takes nothing. */
Shortcut *shortcut_for(const AppBuffer *buffer, SqlType type);
