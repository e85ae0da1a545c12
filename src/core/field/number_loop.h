/* What the column loops of all numbers share. Private to this folder. */
#pragma once

#include "src/core/field/column_loop.h"

typedef struct {
    uint64_t stored; /* without its sign */
    bool is_negative;
} PlainNumber;

/* Reads the field that ends at `end`, by what its storage has worked out once in `plan`. False
 * unless it is well formed. */
typedef bool PlainReader(const void *plan, const uint8_t *end, PlainNumber *number);

/* Inlined with `read`, so that each storage gets a loop without a call in it. */
static inline __attribute__((always_inline)) size_t
number_loop(const Field *field, Cells cells, Vector *vector, PlainReader *read, const void *plan) {
    size_t end = cells.offset + field->size;
    uint64_t limit = field->scaling.safe_limit;
    bool is_unsigned = !field->is_signed;
    int64_t *units = vector->integers + vector->count;
    size_t taken = 0;
    for (; taken < cells.count; taken++) {
        PlainNumber number = {0};
        if (!cells.records[taken])
            vector_mark_null(vector, vector->count + taken);
        else if (!read(plan, cells.records[taken] + end, &number) || number.stored > limit ||
                 (number.is_negative & is_unsigned))
            break;
        /* Signs come in no order, so arithmetic is quicker than a branch. */
        units[taken] =
            (int64_t)((number.stored ^ (0 - (uint64_t)number.is_negative)) + number.is_negative);
    }
    vector->count += taken;
    return taken;
}

/* A word with its `count` least significant bytes set, of 1 to 8. */
static inline uint64_t low_bytes(size_t count) {
    return UINT64_MAX >> (64 - 8 * count);
}
