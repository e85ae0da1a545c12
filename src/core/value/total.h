/* An exact sum, of numbers of any scale. A zeroed Total is 0. */
#pragma once

#include "src/core/value/value.h"

/* The sum of these two, which have one scale. Most additions need only the first. */
typedef struct {
    int64_t units;
    Decimal carried;
} Total;

/* Both take a VALUE_SCALED or a VALUE_WIDE, and are false if the sum would pass DECIMAL_DIGITS. A
 * field has over 40 digits fewer, so no count of rows can bring its total there. */
bool total_add(Total *total, const Value *number);
bool total_subtract(Total *total, const Value *number);

/* With as many places as the number that had the most. */
Decimal total_sum(const Total *total);
