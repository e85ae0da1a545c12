/* The signs that a compiler writes, where several read alike. */
#pragma once

#include <stdint.h>

/* Zero means the usual sign: p to y or zone D for minus, a plain digit or zone C for plus, and the
 * nibble C. */
typedef struct {
    uint8_t zoned_plus, zoned_minus;  /* the ASCII byte of a 1 with the sign folded in */
    uint8_t zone_plus;                /* the same in EBCDIC, as a nibble */
    uint8_t packed_plus, digits_plus; /* the nibble in COMP-3, and in ACUCOBOL's COMP-2 */
} SignHabit;
