/* What decoding and encoding share. For src/core/date alone. */
#pragma once

#include "src/core/date/format.h"

enum { BASE_YEAR = 1900 }; /* of C, of decades, of ABSTIME and of STCK */

typedef struct {
    int64_t of[UNIT_COUNT];
} Units;

/* Why a value cannot be read or written, as a static phrase; NULL if it can. */
typedef const char *Fault;

/* What a value that is no valid date is filled with. */
typedef enum { FILL_OTHER, FILL_LOW, FILL_HIGH } Fill;

static inline bool is_decade(int64_t decade) {
    return decade >= ' ' - '0' && decade <= 'I' - '0';
}

/* Takes each unit from all nines, which is its own inverse. It also turns decade I into space. */
static inline void mirror_units(const DateFormat *format, Units *units) {
    for (size_t i = 0; i < format->part_count; i++) {
        DatePart part = format->parts[i];
        units->of[part.unit] = (int64_t)power_of_ten(part.width) - 1 - units->of[part.unit];
    }
}

/* decode.c */

bool is_julian_null(const DateFormat *format, int64_t days);
Moment blank_moment(const DateFormat *format);
DateOutcome read_fill(const DateFormat *format, Fill fill, Moment *moment);

/* named.c. A tick is one unit of the moment's last fraction digit, of which there are at most six,
 * and ticks count from the start of BASE_YEAR. */

Fault moment_from_ticks(uint64_t ticks, Moment *moment);
Fault moment_ticks(const Moment *moment, int64_t *ticks);
Fault encode_raw(const DateFormat *format, const Moment *moment, uint8_t *bytes);
