/* Some rows, a column at a time. This is the only form in which values are kept past their row,
 * whether they come from a scan, from SQLite or from a catalog. A zeroed Batch may be freed.
 *
 * A lack of memory is remembered, so a writer adds freely and asks batch_ok() at the end. */
#pragma once

#include "src/core/value/vector.h"

/* A batch of about this size stays in the processor's cache, and costs little for each row. */
enum { BATCH_ROWS = 1024, BATCH_BYTES = 1 << 20 };

/* Bytes that are no value of their field. The strings are static, or the dataset's. */
typedef struct {
    const char *file, *reason;
    int64_t record;
    size_t offset, length; /* within the record */
    const uint8_t *raw;    /* borrowed */
} Problem;

/* A cell that is NULL because it could not be read. */
typedef struct {
    size_t row, column;
    Problem problem;
} UnreadableCell;

typedef struct {
    Vector *columns;
    size_t column_count, row_count;
    Buffer unreadable, raw; /* the list of such cells, and their bytes */
} Batch;

/* Its columns are text until the caller gives them vectors of other types. */
bool batch_open(Batch *batch, size_t column_count, Error *error);
bool batch_open_like(Batch *batch, const Batch *model, Error *error);
void batch_free(Batch *batch);

bool batch_ok(const Batch *batch, Error *error);

/* The memory that its rows take. */
size_t batch_size(const Batch *batch);

/* Keeps the first `row_count` rows, and the memory. */
void batch_truncate(Batch *batch, size_t row_count);

/* Each adds rows: one with a value for each column, or those of a batch of the same types. */
void batch_add_row(Batch *batch, const Value *values);
void batch_copy_rows(Batch *batch, const Batch *from, size_t first, size_t count);

static inline void batch_copy_row(Batch *batch, const Batch *from, size_t row) {
    batch_copy_rows(batch, from, row, 1);
}

/* Copies the cell's bytes. Cells may be added in any order; batch_sort_unreadable() then puts those
 * from `first` on in the order of their rows and columns, which all the readers below rely on. */
void batch_add_unreadable(Batch *batch, UnreadableCell cell);
void batch_sort_unreadable(Batch *batch, size_t first);

size_t batch_unreadable_count(const Batch *batch);
UnreadableCell batch_unreadable(const Batch *batch, size_t index);

/* False if the cell was readable. */
bool batch_find_problem(const Batch *batch, size_t row, size_t column, Problem *problem);

/* For a temporary file of this process. batch_restore() puts the saved rows in place of those of a
 * batch of the same types. */
void batch_save(const Batch *batch, Buffer *out);
void batch_restore(Batch *batch, const char *saved);
