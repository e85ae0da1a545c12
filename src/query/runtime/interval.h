/* An interval of time. Months, days and seconds are kept apart, since a month has no fixed number
 * of days; where they must be weighed against each other, a month counts as 30 days. */
#pragma once

#include "src/core/value/decimal.h"

#define PICOSECONDS INT64_C(1000000000000)

enum {
    DAY_SECONDS = 86400,
    MONTH_DAYS = 30,
    USUAL_SECOND_PLACES = 6, /* where a fraction has to be rounded */
    INTERVAL_TEXT_SIZE = 80,
    INTERVAL_KEY_SIZE = 24,
    INTERVAL_SPAN_SIZE = 16, /* the start of a key, which is alike for intervals that are equal */
};

typedef struct {
    int64_t months, days, seconds;
    int64_t picoseconds; /* from 0 to under a second, whatever the sign of the rest */
} Interval;

/* The units come first, from the shortest. The rest can only be extracted. */
typedef enum {
    PART_NANOSECOND,
    PART_MICROSECOND,
    PART_MILLISECOND,
    PART_SECOND,
    PART_MINUTE,
    PART_HOUR,
    PART_DAY,
    PART_WEEK,
    PART_MONTH,
    PART_QUARTER,
    PART_YEAR,
    PART_DECADE,
    PART_CENTURY,
    PART_MILLENNIUM,
    PART_DOW,
    PART_ISODOW,
    PART_DOY,
    PART_ISOYEAR,
    PART_JULIAN,
    PART_EPOCH,
    PART_UNKNOWN,
} TimePart;

static inline bool part_is_unit(TimePart part) {
    return part <= PART_MILLENNIUM;
}

/* interval_math.c. Each that gives a bool is false on overflow. */

/* Brings `*amount` to at least 0 and less than `size`, and gives the number of sizes taken out. */
int64_t carry(int64_t *amount, int64_t size);

Interval interval_of_unit(TimePart unit);
Interval interval_negated(Interval interval);
bool interval_add(Interval *total, Interval addend);

/* A fraction of a month becomes days, and one of a day becomes seconds, which keep `places`. */
bool interval_multiply(Interval *interval, const Decimal *factor, int places);
bool interval_divide(Interval *interval, const Decimal *divisor, int places);
Interval interval_rounded(Interval interval, int places);

/* Drops, toward zero, all that is less than the unit. That is neither a week nor a nanosecond. */
Interval interval_truncated(Interval interval, TimePart unit);

/* Its seconds and picoseconds, both with the sign of their sum. */
Interval interval_signed_clock(Interval interval);
Decimal interval_seconds(Interval interval); /* those two as one number */
int64_t interval_span(Interval interval);    /* all of it in seconds, rounded down */
int interval_places(Interval interval);      /* that its seconds need */

/* The bytes as which it travels through SQLite. They sort as the spans do. */
void interval_key_write(Interval interval, uint8_t key[INTERVAL_KEY_SIZE]);
bool interval_key_read(const uint8_t *key, size_t size, Interval *interval);

/* interval_text.c */

TimePart part_named(const char *name, size_t length);

/* The units that follow a literal, as in DAY TO MINUTE. They say what bare numbers count. */
typedef struct {
    TimePart first, last;
} IntervalUnits;

#define ANY_INTERVAL_UNITS ((IntervalUnits){PART_YEAR, PART_SECOND})

/* Reads `1 year 2 days 03:00`, `1-6`, `2 03:30` or `P1Y2DT3H`. */
bool interval_parse(const char *text, size_t length, IntervalUnits units, Interval *interval);

/* Writes `1 year 2 mons 3 days 04:05:06.5` and a NUL; gives the length. */
size_t interval_text(Interval interval, char out[INTERVAL_TEXT_SIZE]);
