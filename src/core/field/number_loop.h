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

/* Packed and zoned numbers are read from the field's last eight bytes and the eight before them,
 * each as a word whose last byte is the least significant. */
typedef struct {
    uint64_t low_bits, high_bits;      /* those that count */
    uint64_t low_spare, high_spare;    /* of a packed number's spare nibble */
    uint64_t zeros;                    /* a zoned 0 in each byte */
    uint64_t valid_signs, minus_signs; /* a bit for each nibble or zone that is one */
} DigitsPlan;

/* Takes four values at a time, for as long as all four are plain, from fields that end at the
 * cells' offset. They are zoned, or packed in one word, and it does not mind the safe limit. */
typedef size_t FoursReader(const DigitsPlan *plan, Cells ends, int64_t *units);

/* NULL unless this processor has AVX2. */
FoursReader *avx2_fours_reader(Storage storage);

/* Where it can, it leaves to number_loop() only what four at a time do not get past. */
static inline __attribute__((always_inline)) size_t
digits_loop(const Field *field, Cells cells, Vector *vector, PlainReader *read, DigitsPlan plan) {
    bool is_safe = field->size <= DOUBLE_EXACT_DIGITS || field->scaling.safe_limit == INT64_MAX;
    FoursReader *read_fours = is_safe ? avx2_fours_reader(field->storage) : NULL;
    plan.valid_signs &= field->is_signed ? UINT64_MAX : ~plan.minus_signs;
    size_t taken = 0;
    for (size_t wanted = 0, got = 0; got == wanted && taken < cells.count; taken += got) {
        Cells ends = {cells.records + taken, cells.count - taken, cells.offset + field->size};
        size_t quick = read_fours ? read_fours(&plan, ends, vector->integers + vector->count) : 0;
        vector->count += quick;
        taken += quick;
        wanted = min_size(cells.count - taken, read_fours ? 4 : SIZE_MAX);
        got = number_loop(field, (Cells){cells.records + taken, wanted, cells.offset}, vector, read,
                          &plan);
    }
    return taken;
}
