/* One column of a batch, laid out as Arrow's: a validity bit for each row, and the values side by
 * side. A zeroed Vector may be freed.
 *
 * SQLite does not hold a column to its type, and a binary field can pass its picture. At the first
 * value that its layout cannot give back just as it came, a vector turns to VECTOR_MIXED until it
 * is cleared. So nothing is ever rounded or lost here, and vector_get() suits every vector.
 *
 * A lack of memory is remembered: ask batch_ok() before reading. */
#pragma once

#include "src/core/base/buffer.h"
#include "src/core/value/int128.h"
#include "src/core/value/value.h"

typedef enum {
    VECTOR_INT64,  /* exact numbers of up to 18 digits, times 10^scale */
    VECTOR_INT128, /* the same, for more digits */
    VECTOR_DOUBLE,
    VECTOR_DAYS,   /* dates, from 1970-01-01 */
    VECTOR_TICKS,  /* in 10^-scale seconds: times from midnight, timestamps from 1970-01-01 */
    VECTOR_STRING, /* text or bytes: row n is `bytes` from offsets[n] up to offsets[n + 1] */
    VECTOR_MIXED,
} VectorLayout;

enum { DAY_NUMBER_OF_1970 = 134775 };

typedef struct {
    Value value;
    size_t start; /* of a string, in `bytes` */
} MixedCell;

typedef struct {
    SqlType type;
    VectorLayout layout;
    size_t count, capacity; /* in rows */
    uint8_t *validity;      /* bit n % 8 of byte n / 8 is clear for NULL, and set past `count` */
    union {
        void *cells;
        int64_t *integers; /* also the ticks */
        Int128 *wides;
        double *reals;
        int32_t *days;
        uint32_t *offsets;
        MixedCell *mixed;
    };
    Buffer bytes;
    bool failed;
} Vector;

Vector vector_of(SqlType type);
void vector_free(Vector *vector);

/* Keeps the first `count` rows, and the memory. */
void vector_truncate(Vector *vector, size_t count);

/* The memory that its rows take. */
size_t vector_size(const Vector *vector);

/* For vector_append() and vector_get(), which do only the commonest cases themselves. */
void vector_append_any(Vector *vector, const Value *value);
void vector_get_other(const Vector *vector, size_t row, Value *value);

/* Copies the value in. VALUE_INVALID becomes NULL. */
static inline void vector_append(Vector *vector, const Value *value) {
    if (value->kind == VALUE_SCALED && vector->layout == VECTOR_INT64 &&
        value->scaled.scale == vector->type.scale && vector->count < vector->capacity)
        vector->integers[vector->count++] = value->scaled.units;
    else
        vector_append_any(vector, value);
}

/* Copies `count` rows of a vector of the same scale, from `first` on. */
void vector_append_rows(Vector *vector, const Vector *from, size_t first, size_t count);

/* For a loop that writes cells itself, and then raises `count`: makes room for so many more rows,
 * unless memory has run out; and marks one of them, whose cell must be zero or empty. */
bool vector_reserve(Vector *vector, size_t rows);

static inline void vector_mark_null(Vector *vector, size_t row) {
    vector->validity[row / 8] &= (uint8_t) ~(1U << row % 8);
}

/* Copies all the rows into an empty vector: 64-bit decimals as 128-bit ones of the same scale, or
 * ticks as finer ones, which must fit. */
void vector_widen(const Vector *from, Vector *to);

static inline bool vector_is_null(const Vector *vector, size_t row) {
    return !(vector->validity[row / 8] >> row % 8 & 1);
}

/* Each reads a row that is not NULL, of a vector that has the layout. */

static inline Date vector_date(const Vector *vector, size_t row) {
    Date date = {0};
    (void)date_from_day_number(vector->days[row] + DAY_NUMBER_OF_1970, &date);
    return date;
}

static inline const char *vector_string(const Vector *vector, size_t row, size_t *length) {
    *length = vector->offsets[row + 1] - vector->offsets[row];
    return *length ? vector->bytes.bytes + vector->offsets[row] : "";
}

/* A string is borrowed until the vector changes. */
static inline void vector_get(const Vector *vector, size_t row, Value *value) {
    if (vector_is_null(vector, row)) {
        value->kind = VALUE_NULL;
    } else if (vector->layout == VECTOR_INT64) {
        value->kind = VALUE_SCALED;
        value->scaled.units = vector->integers[row];
        value->scaled.scale = vector->type.scale;
    } else if (vector->layout == VECTOR_STRING) {
        value->kind = vector->type.kind == TYPE_TEXT ? VALUE_TEXT : VALUE_BYTES;
        value->text.bytes = vector_string(vector, row, &value->text.length);
    } else {
        vector_get_other(vector, row, value);
    }
}

/* Puts each text and a NUL in place of what `ended` held, so row n starts at offsets[n] + n. It is
 * left empty for other values, for text with a NUL of its own, and if memory runs out. */
void vector_end_strings(const Vector *vector, Buffer *ended);

bool vector_has_nulls(const Vector *vector);

/* Starts to bring the cell of a row that exists into the cache. */
static inline void vector_prefetch_row(const Vector *vector, size_t row) {
    bool is_narrow = vector->layout == VECTOR_STRING || vector->layout == VECTOR_DAYS;
    __builtin_prefetch(vector->validity + row / 8);
    __builtin_prefetch((const char *)vector->cells +
                       row * (is_narrow ? sizeof(int32_t) : sizeof(int64_t)));
}

/* Adds the rows to `out` in this machine's own form, which vector_restore() puts in place of those
 * of a vector of the same type. That gives the end of what it read. */
void vector_save(const Vector *vector, Buffer *out);
const char *vector_restore(Vector *vector, const char *saved);
