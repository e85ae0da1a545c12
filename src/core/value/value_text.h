/* A number, a date or a time as text, for every door and in any locale. */
#pragma once

#include "src/core/value/value.h"

enum { VALUE_TEXT_SIZE = DECIMAL_TEXT_SIZE };

typedef enum {
    DOUBLE_ROUND_TRIP, /* the fewest digits that read back as the same double; infinity is 9e999 */
    DOUBLE_15_DIGITS,  /* those that a double is sure of */
    DOUBLE_AS_SQLITE,  /* the same, but always with a point: 1.0, 1.0e+20 */
} DoubleStyle;

/* Writes the text and a NUL, and gives the length. An exact number has all its places, and a
 * moment is ISO text. Any other kind of value gives no text. */
size_t value_text(const Value *value, DoubleStyle style, char out[VALUE_TEXT_SIZE]);
