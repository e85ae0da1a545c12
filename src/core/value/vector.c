#include "src/core/value/vector.h"

#include <stdlib.h>
#include <string.h>

enum { FIRST_CAPACITY = 16, DAY_SECONDS = 86400 };

static const size_t CELL_SIZES[] = {
    [VECTOR_INT64] = sizeof(int64_t),   [VECTOR_INT128] = sizeof(Int128),
    [VECTOR_DOUBLE] = sizeof(double),   [VECTOR_DAYS] = sizeof(int32_t),
    [VECTOR_TICKS] = sizeof(int64_t),   [VECTOR_STRING] = sizeof(uint32_t),
    [VECTOR_MIXED] = sizeof(MixedCell),
};

static VectorLayout layout_for(SqlType type) {
    static const VectorLayout LAYOUTS[] = {
        [TYPE_TEXT] = VECTOR_STRING,     [TYPE_INTEGER] = VECTOR_INT64,
        [TYPE_DECIMAL] = VECTOR_INT64,   [TYPE_DOUBLE] = VECTOR_DOUBLE,
        [TYPE_DATE] = VECTOR_DAYS,       [TYPE_TIME] = VECTOR_TICKS,
        [TYPE_TIMESTAMP] = VECTOR_TICKS, [TYPE_BLOB] = VECTOR_STRING,
    };
    return type.kind == TYPE_DECIMAL && type.precision > INTEGER_DIGITS ? VECTOR_INT128
                                                                        : LAYOUTS[type.kind];
}

Vector vector_of(SqlType type) {
    return (Vector){.type = type, .layout = layout_for(type)};
}

void vector_free(Vector *vector) {
    free(vector->validity);
    free(vector->cells);
    buffer_free(&vector->bytes);
    *vector = vector_of(vector->type);
}

static size_t validity_size(size_t rows) {
    return (rows + 7) / 8;
}

/* Strings have one offset more than they have rows. */
static size_t cells_size(const Vector *vector, size_t rows) {
    return (rows + (vector->layout == VECTOR_STRING)) * CELL_SIZES[vector->layout];
}

size_t vector_size(const Vector *vector) {
    return validity_size(vector->count) + cells_size(vector, vector->count) + vector->bytes.length;
}

static bool grow(Vector *vector, size_t rows) {
    size_t capacity = max_size(rows, max_size(vector->capacity * 2, FIRST_CAPACITY));
    bool fits = !vector->failed && capacity < SIZE_MAX / 2 / sizeof(MixedCell);
    void *cells = fits ? realloc(vector->cells, cells_size(vector, capacity)) : NULL;
    if (cells)
        vector->cells = cells;
    uint8_t *validity = cells ? realloc(vector->validity, validity_size(capacity)) : NULL;
    if (!validity) {
        vector->failed = true;
        return false;
    }
    size_t kept = validity_size(vector->capacity);
    memset(validity + kept, UINT8_MAX, validity_size(capacity) - kept);
    if (vector->capacity == 0 && vector->layout == VECTOR_STRING)
        vector->offsets[0] = 0;
    vector->validity = validity;
    vector->capacity = capacity;
    return true;
}

bool vector_reserve(Vector *vector, size_t rows) {
    return !vector->failed &&
           (rows <= vector->capacity - vector->count || grow(vector, vector->count + rows));
}

/* ---- Values in ---- */

static bool put_wide(Vector *vector, const Value *value) {
    Int128 *cell = &vector->wides[vector->count];
    if (value->kind == VALUE_WIDE)
        return value->wide.scale == vector->type.scale && decimal_to_int128(&value->wide, cell);
    if (value->kind != VALUE_SCALED || value->scaled.scale != vector->type.scale)
        return false;
    *cell = int128_of(value->scaled.units);
    return true;
}

static bool put_ticks(Vector *vector, const Moment *moment) {
    bool has_date = vector->type.kind == TYPE_TIMESTAMP;
    if (moment->kind != (has_date ? MOMENT_TIMESTAMP : MOMENT_TIME) ||
        moment->fraction_digits != vector->type.scale)
        return false;
    int64_t days = has_date ? date_day_number(moment->date) - DAY_NUMBER_OF_1970 : 0;
    int64_t ticks =
        days * DAY_SECONDS + (moment->hour * 3600 + moment->minute * 60 + moment->second);
    return !__builtin_mul_overflow(ticks, (int64_t)power_of_ten(vector->type.scale), &ticks) &&
           !__builtin_add_overflow(ticks, (int64_t)moment->fraction,
                                   &vector->integers[vector->count]);
}

static void add_bytes(Vector *vector, const Value *value) {
    buffer_add(&vector->bytes, value->text.bytes, value->text.length);
    vector->failed |= vector->bytes.failed;
}

static bool put_string(Vector *vector, const Value *value) {
    if (value->kind != (vector->type.kind == TYPE_TEXT ? VALUE_TEXT : VALUE_BYTES) ||
        value->text.length > INT32_MAX - vector->bytes.length)
        return false;
    add_bytes(vector, value);
    vector->offsets[vector->count + 1] = (uint32_t)vector->bytes.length;
    return true;
}

/* Writes the cell after the last. False if the layout cannot hold the value. */
static bool put(Vector *vector, const Value *value) {
    size_t row = vector->count;
    switch (vector->layout) {
    case VECTOR_INT64:
        if (value->kind == VALUE_WIDE)
            return value->wide.scale == vector->type.scale &&
                   decimal_units(&value->wide, &vector->integers[row]);
        if (value->kind != VALUE_SCALED || value->scaled.scale != vector->type.scale)
            return false;
        vector->integers[row] = value->scaled.units;
        return true;
    case VECTOR_INT128:
        return put_wide(vector, value);
    case VECTOR_DOUBLE:
        if (value->kind == VALUE_DOUBLE)
            vector->reals[row] = value->real;
        return value->kind == VALUE_DOUBLE;
    case VECTOR_DAYS:
        if (value->kind != VALUE_MOMENT || value->moment.kind != MOMENT_DATE)
            return false;
        vector->days[row] = date_day_number(value->moment.date) - DAY_NUMBER_OF_1970;
        return true;
    case VECTOR_TICKS:
        return value->kind == VALUE_MOMENT && put_ticks(vector, &value->moment);
    case VECTOR_STRING:
        return put_string(vector, value);
    default:
        vector->mixed[row] = (MixedCell){*value, vector->bytes.length};
        if (value_is_string(value))
            add_bytes(vector, value);
        return true;
    }
}

static void put_null(Vector *vector) {
    size_t row = vector->count;
    vector_mark_null(vector, row);
    if (vector->layout == VECTOR_STRING)
        vector->offsets[row + 1] = vector->offsets[row];
    else if (vector->layout == VECTOR_MIXED)
        vector->mixed[row] = (MixedCell){.start = vector->bytes.length};
    else
        memset((char *)vector->cells + cells_size(vector, row), 0, CELL_SIZES[vector->layout]);
}

/* Apart, so that the usual cases need no frame. */
__attribute__((noinline)) static void append_as_mixed(Vector *vector, const Value *misfit) {
    Vector mixed = {.type = vector->type, .layout = VECTOR_MIXED, .failed = vector->failed};
    for (size_t row = 0; row < vector->count && !mixed.failed; row++) {
        Value value;
        vector_get(vector, row, &value);
        vector_append_any(&mixed, &value);
    }
    vector_append_any(&mixed, misfit);
    vector_free(vector);
    *vector = mixed;
}

void vector_append_any(Vector *vector, const Value *value) {
    if (vector->count == vector->capacity && !grow(vector, 0))
        return;
    if (value->kind == VALUE_NULL || value->kind == VALUE_INVALID) {
        put_null(vector);
    } else if (!put(vector, value)) {
        append_as_mixed(vector, value);
        return;
    }
    vector->count++;
}

static void copy_nulls(Vector *vector, const Vector *from, size_t first, size_t count) {
    for (size_t byte = first / 8; byte < validity_size(first + count); byte++)
        for (unsigned nulls = (uint8_t)~from->validity[byte]; nulls; nulls &= nulls - 1) {
            size_t place = byte * 8 + (size_t)__builtin_ctz(nulls) - first; /* wraps if before */
            if (place < count)
                vector_mark_null(vector, vector->count + place);
        }
}

static void copy_strings(Vector *vector, const Vector *from, size_t first, size_t count) {
    const uint32_t *offsets = from->offsets + first;
    uint32_t *copies = vector->offsets + vector->count;
    uint32_t shift = copies[0] - offsets[0];
    for (size_t i = 1; i <= count; i++)
        copies[i] = offsets[i] + shift;
    add_bytes(vector, &(Value){.text = {buffer_string(&from->bytes) + offsets[0],
                                        offsets[count] - offsets[0]}});
}

void vector_append_rows(Vector *vector, const Vector *from, size_t first, size_t count) {
    if (vector->layout != from->layout || from->layout == VECTOR_MIXED ||
        from->bytes.length > INT32_MAX - vector->bytes.length) {
        for (size_t row = first; row < first + count; row++) {
            Value value;
            vector_get(from, row, &value);
            vector_append(vector, &value);
        }
    } else if (count > 0 && vector_reserve(vector, count)) {
        copy_nulls(vector, from, first, count);
        if (from->layout == VECTOR_STRING)
            copy_strings(vector, from, first, count);
        else
            memcpy((char *)vector->cells + cells_size(vector, vector->count),
                   (const char *)from->cells + cells_size(from, first), cells_size(from, count));
        vector->count += count;
    }
}

void vector_widen(const Vector *from, Vector *to) {
    size_t count = from->count;
    if (count == 0 || !vector_reserve(to, count))
        return;
    to->count = count;
    memcpy(to->validity, from->validity, validity_size(count));
    const int64_t *cells = from->integers;
    Int128 *wides = to->wides;
    int64_t *ticks = to->integers;
    int64_t factor = (int64_t)power_of_ten(to->type.scale - from->type.scale);
    if (to->layout == VECTOR_INT128)
        for (size_t row = 0; row < count; row++)
            wides[row] = int128_of(cells[row]);
    else
        for (size_t row = 0; row < count; row++)
            ticks[row] = cells[row] * factor;
}

/* ---- Values out ---- */

/* Rounds down, and leaves in `*amount` what is over. */
static int64_t take_whole(int64_t *amount, int64_t size) {
    int64_t rest = *amount % size;
    int64_t whole = *amount / size - (rest < 0);
    *amount = rest < 0 ? rest + size : rest;
    return whole;
}

static Moment moment_of_ticks(int64_t ticks, SqlType type) {
    Moment moment = {.kind = MOMENT_TIME, .fraction_digits = (uint8_t)type.scale};
    int64_t seconds = ticks;
    if (type.scale > 0) {
        seconds = take_whole(&ticks, (int64_t)power_of_ten(type.scale));
        moment.fraction = (uint64_t)ticks;
    }
    if (type.kind == TYPE_TIMESTAMP) {
        moment.kind = MOMENT_TIMESTAMP;
        (void)date_from_day_number(take_whole(&seconds, DAY_SECONDS) + DAY_NUMBER_OF_1970,
                                   &moment.date);
    }
    moment.hour = (uint8_t)((uint32_t)seconds / 3600);
    moment.minute = (uint8_t)((uint32_t)seconds / 60 % 60);
    moment.second = (uint8_t)((uint32_t)seconds % 60);
    return moment;
}

static Value value_of_wide(Int128 units, int scale) {
    return int128_fits_64_bits(units)
               ? scaled_value((int64_t)units.low, scale)
               : (Value){.kind = VALUE_WIDE, .wide = decimal_from_int128(units, scale)};
}

void vector_get_other(const Vector *vector, size_t row, Value *value) {
    switch (vector->layout) {
    case VECTOR_INT128:
        *value = value_of_wide(vector->wides[row], vector->type.scale);
        break;
    case VECTOR_DOUBLE:
        value->kind = VALUE_DOUBLE;
        value->real = vector->reals[row];
        break;
    case VECTOR_DAYS:
        value->kind = VALUE_MOMENT;
        value->moment = (Moment){.kind = MOMENT_DATE, .date = vector_date(vector, row)};
        break;
    case VECTOR_TICKS:
        value->kind = VALUE_MOMENT;
        value->moment = moment_of_ticks(vector->integers[row], vector->type);
        break;
    default:
        *value = vector->mixed[row].value;
        if (value_is_string(value))
            value->text.bytes = buffer_string(&vector->bytes) + vector->mixed[row].start;
    }
}

/* ---- The whole ---- */

/* Its memory is for cells of the old size, so it goes too. */
static void start_anew(Vector *vector, VectorLayout layout) {
    bool failed = vector->failed;
    vector_free(vector);
    vector->layout = layout;
    vector->failed = failed;
}

void vector_end_strings(const Vector *vector, Buffer *ended) {
    const Buffer *bytes = &vector->bytes;
    buffer_truncate(ended, 0);
    if (vector->layout != VECTOR_STRING || vector->type.kind != TYPE_TEXT || vector->failed ||
        memchr(buffer_string(bytes), 0, bytes->length))
        return;
    char *out = buffer_extend(ended, bytes->length + vector->count);
    for (size_t row = 0; out && row < vector->count; row++) {
        size_t length;
        const char *text = vector_string(vector, row, &length);
        memcpy(out, text, length);
        out[length] = '\0';
        out += length + 1;
    }
}

bool vector_has_nulls(const Vector *vector) {
    uint8_t all = UINT8_MAX;
    for (size_t i = 0; i < validity_size(vector->count); i++)
        all &= vector->validity[i];
    return all != UINT8_MAX;
}

void vector_truncate(Vector *vector, size_t count) {
    if (count >= vector->count)
        return;
    if (count == 0 && vector->layout == VECTOR_MIXED) {
        start_anew(vector, layout_for(vector->type));
        return;
    }
    if (vector->layout == VECTOR_STRING || vector->layout == VECTOR_MIXED)
        buffer_truncate(&vector->bytes, vector->layout == VECTOR_STRING
                                            ? vector->offsets[count]
                                            : vector->mixed[count].start);
    vector->validity[count / 8] |= (uint8_t)(UINT8_MAX << count % 8);
    memset(vector->validity + count / 8 + 1, UINT8_MAX,
           validity_size(vector->count) - count / 8 - 1);
    vector->count = count;
}

typedef struct {
    uint32_t layout, count, byte_count;
} SavedVector;

void vector_save(const Vector *vector, Buffer *out) {
    SavedVector header = {vector->layout, (uint32_t)vector->count, (uint32_t)vector->bytes.length};
    buffer_add(out, &header, sizeof header);
    if (vector->count == 0)
        return;
    buffer_add(out, vector->validity, validity_size(vector->count));
    buffer_add(out, vector->cells, cells_size(vector, vector->count));
    buffer_add(out, vector->bytes.bytes, vector->bytes.length);
}

const char *vector_restore(Vector *vector, const char *saved) {
    SavedVector header;
    memcpy(&header, saved, sizeof header);
    const char *validity = saved + sizeof header;
    vector_truncate(vector, 0);
    if (header.count == 0)
        return validity;
    if (vector->layout != header.layout)
        start_anew(vector, (VectorLayout)header.layout);
    const char *cells = validity + validity_size(header.count);
    const char *bytes = cells + cells_size(vector, header.count);
    if (header.count <= vector->capacity || grow(vector, header.count)) {
        vector->count = header.count;
        memcpy(vector->validity, validity, validity_size(header.count));
        memcpy(vector->cells, cells, cells_size(vector, header.count));
        add_bytes(vector, &(Value){.text = {bytes, header.byte_count}});
    }
    return bytes + header.byte_count;
}
