/* XFD date formats, such as YYMMDD or YYYYEEEHHNNSS: compiled once, then applied to many values. */
#pragma once

#include "src/base/buffer.h"
#include "src/date/moment.h"
#include "src/date/settings.h"

enum { MAX_FORMAT_LENGTH = 48 };

/* What a run of one letter stands for: those of the date, then those of the time. */
typedef enum {
    UNIT_CENTURY,
    UNIT_YEAR,
    UNIT_MONTH,
    UNIT_DAY,
    UNIT_DAY_OF_YEAR,
    UNIT_JULIAN,
    UNIT_HOUR,
    UNIT_MINUTE,
    UNIT_SECOND,
    UNIT_FRACTION,
    UNIT_COUNT,
} DateUnit;

typedef struct {
    uint8_t unit;          /* a DateUnit */
    uint8_t offset, width; /* in the format's text, and so in the stored characters */
} DatePart;

/* A plain value that owns nothing, and may be copied. It keeps the settings that it was compiled
 * with, so a later change of setting cannot reach it. */
typedef struct {
    char text[MAX_FORMAT_LENGTH + 1]; /* as written, in upper case */
    MomentKind kind;
    int fraction_digits;
    size_t width;          /* the stored characters that it describes */
    DateSettings settings; /* a sliding window is fixed at the year of compiling */

    /* The rest is for src/date alone. */
    DatePart parts[UNIT_COUNT]; /* from left to right; the characters between them are separators */
    size_t part_count;
    uint8_t digits[UNIT_COUNT]; /* of each unit; 0 for one that the format lacks */
    size_t digit_count;         /* of all units together */
    bool allows_hour_24;
} DateFormat;

/* A bad format is STATUS_BAD_LAYOUT, with a message that quotes it and gives the cure. */
bool date_format_compile(DateFormat *format, const char *text, const DateSettings *settings,
                         Error *error);

/* The format that a bare DATE directive means for this many digits; NULL if it means none. */
const char *date_format_default(size_t digits);

/* Adds the format and the settings that bear on it, for `describe`: "YYMMDD, years 1950 to 2049".
 */
void date_format_describe(const DateFormat *format, Buffer *out);

typedef enum {
    DATE_READ,
    DATE_ABSENT, /* blank, zero or another spelling of "no date": NULL, and no fault */
    DATE_INVALID,
} DateOutcome;

/* Reads a stored number, as if zero-filled on the left; digits beyond the format must be zero.
 * For DATE_INVALID, `*reason` is a static phrase such as "the month is not 1 to 12". */
DateOutcome date_from_number(const DateFormat *format, uint64_t number, Moment *moment,
                             const char **reason);

/* The same for a signed number. A negative one is invalid, unless it is the `julian_null`. */
DateOutcome date_from_integer(const DateFormat *format, int64_t integer, Moment *moment,
                              const char **reason);

/* The same for stored characters, already turned into ASCII. NUL stands for LOW-VALUE and 0xFF for
 * HIGH-VALUE. Unlike a number, they must hold the format's separators. Leading spaces are zeros,
 * and padding past the format's width is ignored. */
DateOutcome date_from_characters(const DateFormat *format, const char *characters, size_t length,
                                 Moment *moment, const char **reason);
