/* The statistics of a column chunk. A reader skips the chunk, unread, if a value that it seeks lies
 * outside them. A zeroed Bounds has seen no value. */
#pragma once

#include "src/cli/export/parquet/plain.h"
#include "src/cli/export/parquet/thrift.h"

enum { LONGEST_BOUND = 64 };

/* A longer string keeps one byte too many, to show that it was cut. */
typedef struct {
    uint8_t bytes[LONGEST_BOUND + 1];
    size_t length;
} StringBound;

typedef struct {
    int64_t null_count, nan_count;
    bool has_values;
    Int128 least, greatest; /* of exact numbers and moments */
    double least_real, greatest_real;
    StringBound least_string, greatest_string;
} Bounds;

/* The caller counts the NULLs. */
void bounds_add(Bounds *bounds, const Vector *vector, bool has_nulls);
void bounds_add_string(Bounds *bounds, const char *bytes, size_t length);

/* Writes the fields of a Statistics. */
void bounds_describe(const Bounds *bounds, SqlType type, Thrift *thrift);
