/* A number, a date or a time as text, for every door and in any locale. */
#pragma once

#include "src/core/value/value.h"

enum { VALUE_TEXT_SIZE = DECIMAL_TEXT_SIZE };

/* Writes the text and a NUL, and gives the length. An exact number has all its places, and a
 * moment is ISO text. A double has the fewest digits that read back as the same double, so infinity
 * is 9e999. Any other kind of value gives no text. */
size_t value_text(const Value *value, char out[VALUE_TEXT_SIZE]);

/* The same, for the parts of a VALUE_SCALED. */
size_t scaled_text(int64_t units, int scale, char out[VALUE_TEXT_SIZE]);

/* Reads what decimal_parse() does, as a VALUE_WIDE. A numeral that no Decimal holds, such as 1e300,
 * gives the nearest VALUE_DOUBLE, which may be infinite. */
bool number_parse(const char *text, size_t length, Value *number);
