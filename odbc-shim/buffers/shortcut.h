/* The usual conversions, chosen once for a column instead of once for each value. A shortcut takes
 * only a value that it can store whole; all else, and every diagnostic, is convert_value()'s. */
#pragma once

#include <string.h>

#include "odbc-shim/api/arguments.h"
#include "odbc-shim/buffers/convert.h"

typedef enum {
    SHORTCUT_NONE,
    SHORTCUT_INT32,
    SHORTCUT_INT64,
    SHORTCUT_DOUBLE,
    SHORTCUT_DATE,
    SHORTCUT_TIME,
    SHORTCUT_TEXT,
} Shortcut;

Shortcut shortcut_for(const AppBuffer *target, SqlType type);

static inline SQLLEN shortcut_put(void *data, const void *bytes, size_t size) {
    memcpy(data, bytes, size);
    return (SQLLEN)size;
}

/* Gives the length of what it stored, or -1 if it did not take the value. */
static inline SQLLEN shortcut_store(Shortcut shortcut, const Value *value, void *data,
                                    size_t capacity) {
    const Moment *m = &value->moment;
    switch (shortcut) {
    case SHORTCUT_INT32:
        if (value->kind != VALUE_SCALED || value->scaled.scale != 0 ||
            value->scaled.units < INT32_MIN || value->scaled.units > INT32_MAX)
            return -1;
        return shortcut_put(data, &(int32_t){(int32_t)value->scaled.units}, sizeof(int32_t));
    case SHORTCUT_INT64:
        if (value->kind != VALUE_SCALED || value->scaled.scale != 0)
            return -1;
        return shortcut_put(data, &value->scaled.units, sizeof(int64_t));
    case SHORTCUT_DOUBLE:
        if (value->kind != VALUE_SCALED)
            return -1;
        return shortcut_put(data,
                            &(double){scaled_to_double(value->scaled.units, value->scaled.scale)},
                            sizeof(double));
    case SHORTCUT_DATE:
        if (value->kind != VALUE_MOMENT || m->kind != MOMENT_DATE)
            return -1;
        return shortcut_put(data, &(DATE_STRUCT){m->date.year, m->date.month, m->date.day},
                            sizeof(DATE_STRUCT));
    case SHORTCUT_TIME:
        if (value->kind != VALUE_MOMENT || m->kind != MOMENT_TIME || m->fraction)
            return -1;
        return shortcut_put(data, &(TIME_STRUCT){m->hour, m->minute, m->second},
                            sizeof(TIME_STRUCT));
    case SHORTCUT_TEXT:
        if (value->kind != VALUE_TEXT || value->text.length >= capacity ||
            !text_is_native(value->text.bytes, value->text.length))
            return -1;
        ((char *)data)[value->text.length] = '\0';
        return shortcut_put(data, value->text.bytes, value->text.length);
    default:
        return -1;
    }
}
