#include "src/cli/export/parquet/plain.h"

#include <string.h>

enum { INT32_DIGITS = 9, LENGTH_SIZE = 4 };

Physical physical_type(SqlType type) {
    static const Physical BY_LAYOUT[] = {
        [VECTOR_INT64] = PHYSICAL_INT64,   [VECTOR_INT128] = PHYSICAL_FIXED_LEN_BYTE_ARRAY,
        [VECTOR_DOUBLE] = PHYSICAL_DOUBLE, [VECTOR_DAYS] = PHYSICAL_INT32,
        [VECTOR_TICKS] = PHYSICAL_INT64,   [VECTOR_STRING] = PHYSICAL_BYTE_ARRAY,
    };
    bool is_narrow = type.kind == TYPE_DECIMAL && type.precision <= INT32_DIGITS;
    return is_narrow ? PHYSICAL_INT32 : BY_LAYOUT[vector_of(type).layout];
}

/* Only the widest is big-endian. */
static inline char *write_number(char *out, Int128 number, Physical physical) {
    if (physical == PHYSICAL_INT32)
        return write_little_endian(out, number.low, sizeof(int32_t));
    if (physical != PHYSICAL_FIXED_LEN_BYTE_ARRAY)
        return write_little_endian(out, number.low, sizeof(int64_t));
    out = write_little_endian(out, __builtin_bswap64((uint64_t)number.high), sizeof(int64_t));
    return write_little_endian(out, __builtin_bswap64(number.low), sizeof(int64_t));
}

char *plain_write_number(char *out, Int128 number, Physical physical) {
    return write_number(out, number, physical);
}

static inline Int128 number_at(const Vector *vector, VectorLayout layout, size_t row) {
    if (layout == VECTOR_INT128)
        return vector->wides[row];
    int64_t bits = layout == VECTOR_DAYS ? vector->days[row] : 0;
    if (layout != VECTOR_DAYS)
        memcpy(&bits, vector->integers + row, sizeof bits);
    return int128_of(bits);
}

/* Each call with constant types becomes a loop of its own. A NULL is written, and then written
 * over, which needs no branch. The copy of the vector is one that `out` cannot point into. */
__attribute__((always_inline)) static inline char *
write_numbers(char *out, Vector vector, VectorLayout layout, Physical physical, bool has_nulls) {
    for (size_t row = 0; row < vector.count; row++) {
        char *end = write_number(out, number_at(&vector, layout, row), physical);
        out = has_nulls && vector_is_null(&vector, row) ? out : end;
    }
    return out;
}

static char *write_strings(char *out, Vector vector) {
    for (size_t row = 0; row < vector.count; row++) {
        if (vector_is_null(&vector, row))
            continue;
        size_t length;
        const char *bytes = vector_string(&vector, row, &length);
        out = write_little_endian(out, length, LENGTH_SIZE);
        memcpy(out, bytes, length);
        out += length;
    }
    return out;
}

static char *write_values(char *out, const Vector *vector, Physical physical, bool has_nulls) {
    if (physical == PHYSICAL_BYTE_ARRAY)
        return write_strings(out, *vector);
    if (physical == PHYSICAL_FIXED_LEN_BYTE_ARRAY)
        return write_numbers(out, *vector, VECTOR_INT128, PHYSICAL_FIXED_LEN_BYTE_ARRAY, has_nulls);
    if (physical != PHYSICAL_INT32)
        return write_numbers(out, *vector, VECTOR_INT64, PHYSICAL_INT64, has_nulls);
    return vector->layout == VECTOR_DAYS
               ? write_numbers(out, *vector, VECTOR_DAYS, PHYSICAL_INT32, has_nulls)
               : write_numbers(out, *vector, VECTOR_INT64, PHYSICAL_INT32, has_nulls);
}

/* No value takes more room in a page than in its vector. */
void plain_add(Buffer *out, const Vector *vector, Physical physical, bool has_nulls) {
    char *room = buffer_extend(out, vector_size(vector));
    if (room)
        buffer_truncate(out,
                        (size_t)(write_values(room, vector, physical, has_nulls) - out->bytes));
}

void plain_add_string(Buffer *out, const char *bytes, size_t length) {
    char *room = buffer_extend(out, LENGTH_SIZE + length);
    if (room)
        memcpy(write_little_endian(room, length, LENGTH_SIZE), bytes, length);
}
