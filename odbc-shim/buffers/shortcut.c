#include "odbc-shim/buffers/shortcut.h"

#include <string.h>

#include "odbc-shim/api/arguments.h"

enum { NOT_TAKEN = -1 };

static void *moved(void *pointer, SQLLEN distance) {
    return pointer ? (char *)pointer + distance : NULL;
}

AppBuffer app_array_at(const AppArray *array, size_t row) {
    AppBuffer buffer = array->first;
    buffer.data = moved(buffer.data, (SQLLEN)row * array->data_stride);
    buffer.length = moved(buffer.length, (SQLLEN)row * array->length_stride);
    buffer.indicator = moved(buffer.indicator, (SQLLEN)row * array->length_stride);
    return buffer;
}

/* Stores a row that is not NULL, and gives its length or NOT_TAKEN. */
typedef SQLLEN StoreCell(const Vector *vector, size_t row, void *data, size_t capacity);

/* Inlined, so that each shortcut is a loop of its own with no call in it. The copies tell the
 * compiler that writing to the application's buffers changes neither. */
static inline __attribute__((always_inline)) size_t store_cells(StoreCell *store,
                                                                const Vector *vector, size_t from,
                                                                size_t count, const AppArray *array,
                                                                size_t to) {
    const Vector cells = *vector;
    const AppArray into = *array;
    for (size_t i = 0; i < count; i++) {
        SQLLEN row = (SQLLEN)(to + i);
        SQLLEN *length = moved(into.first.length, row * into.length_stride);
        SQLLEN *indicator = moved(into.first.indicator, row * into.length_stride);
        if (vector_is_null(&cells, from + i)) {
            if (!indicator)
                return i;
            *indicator = SQL_NULL_DATA;
            continue;
        }
        SQLLEN stored = store(&cells, from + i, (char *)into.first.data + row * into.data_stride,
                              into.first.capacity);
        if (stored == NOT_TAKEN)
            return i;
        if (indicator)
            *indicator = 0;
        if (length)
            *length = stored;
    }
    return count;
}

static inline SQLLEN put(void *data, const void *bytes, size_t size) {
    memcpy(data, bytes, size);
    return (SQLLEN)size;
}

static inline SQLLEN store_int32(const Vector *vector, size_t row, void *data, size_t capacity) {
    (void)capacity;
    int64_t integer = vector->integers[row];
    if (integer < INT32_MIN || integer > INT32_MAX)
        return NOT_TAKEN;
    return put(data, &(int32_t){(int32_t)integer}, sizeof(int32_t));
}

static inline SQLLEN store_int64(const Vector *vector, size_t row, void *data, size_t capacity) {
    (void)capacity;
    return put(data, &vector->integers[row], sizeof(int64_t));
}

static inline SQLLEN store_double(const Vector *vector, size_t row, void *data, size_t capacity) {
    (void)capacity;
    return put(data, &(double){scaled_to_double(vector->integers[row], vector->type.scale)},
               sizeof(double));
}

static inline SQLLEN store_date(const Vector *vector, size_t row, void *data, size_t capacity) {
    (void)capacity;
    Date date = vector_date(vector, row);
    return put(data, &(DATE_STRUCT){date.year, date.month, date.day}, sizeof(DATE_STRUCT));
}

static inline SQLLEN store_time(const Vector *vector, size_t row, void *data, size_t capacity) {
    (void)capacity;
    uint32_t seconds = (uint32_t)vector->integers[row];
    TIME_STRUCT time = {(SQLUSMALLINT)(seconds / 3600), (SQLUSMALLINT)(seconds / 60 % 60),
                        (SQLUSMALLINT)(seconds % 60)};
    return put(data, &time, sizeof time);
}

static inline SQLLEN store_text(const Vector *vector, size_t row, void *data, size_t capacity) {
    size_t length;
    const char *text = vector_string(vector, row, &length);
    if (length >= capacity || !text_is_native(text, length))
        return NOT_TAKEN;
    ((char *)data)[length] = '\0';
    return put(data, text, length);
}

/* A vector may have turned to another layout than its type's. */
#define SHORTCUT(name, store, its_layout)                                                          \
    static size_t name(const Vector *vector, size_t from, size_t count, const AppArray *array,     \
                       size_t to) {                                                                \
        return vector->layout == (its_layout) ? store_cells(store, vector, from, count, array, to) \
                                              : 0;                                                 \
    }

SHORTCUT(to_int32, store_int32, VECTOR_INT64)
SHORTCUT(to_int64, store_int64, VECTOR_INT64)
SHORTCUT(to_double, store_double, VECTOR_INT64)
SHORTCUT(to_date, store_date, VECTOR_DAYS)
SHORTCUT(to_time, store_time, VECTOR_TICKS)
SHORTCUT(to_text, store_text, VECTOR_STRING)

static size_t take_nothing(const Vector *vector, size_t from, size_t count, const AppArray *array,
                           size_t to) {
    (void)vector, (void)from, (void)count, (void)array, (void)to;
    return 0;
}

Shortcut *shortcut_for(const AppBuffer *buffer, SqlType type) {
    if (!buffer->data)
        return take_nothing;
    switch (buffer_c_type(buffer, type)) {
    case SQL_C_LONG:
    case SQL_C_SLONG:
        return type.scale == 0 ? to_int32 : take_nothing;
    case SQL_C_SBIGINT:
        return type.scale == 0 ? to_int64 : take_nothing;
    case SQL_C_DOUBLE:
        return to_double;
    case SQL_C_TYPE_DATE:
        return to_date;
    case SQL_C_TYPE_TIME:
        return type.kind == TYPE_TIME && type.scale == 0 ? to_time : take_nothing;
    case SQL_C_CHAR:
        return type.kind == TYPE_TEXT && !buffer->max_length ? to_text : take_nothing;
    default:
        return take_nothing;
    }
}
