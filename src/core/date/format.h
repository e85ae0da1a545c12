/* XFD date formats, such as YYMMDD or YYYYEEEHHNNSS: compiled once, then applied to many values. */
#pragma once

#include "src/core/base/buffer.h"
#include "src/core/date/bindate.h"
#include "src/core/date/moment.h"
#include "src/core/date/settings.h"

enum { MAX_FORMAT_LENGTH = 48, STCK_SIZE = 8 };

/* What may stand between the letters of a format. */
#define DATE_SEPARATORS "-/.:, "

/* What a run of one letter stands for: those of the date, then those of the time. */
typedef enum {
    UNIT_CENTURY,
    UNIT_DECADE, /* F or R: one character, counted from '0', which is 1900 */
    UNIT_YEAR,
    UNIT_MONTH,
    UNIT_DAY,
    UNIT_DAY_OF_YEAR,
    UNIT_JULIAN,
    UNIT_HOUR,
    UNIT_MINUTE,
    UNIT_SECOND,
    UNIT_FRACTION,
    UNIT_MILLISECONDS, /* since 1900: the whole of an ABSTIME */
    UNIT_COUNT,
} DateUnit;

/* The last two are stored as raw bytes, whatever the field's USAGE. */
typedef enum { SCHEME_LETTERS, SCHEME_ABSTIME, SCHEME_STCK, SCHEME_BINDATE } DateScheme;

typedef struct {
    uint8_t unit;          /* a DateUnit */
    uint8_t offset, width; /* in the format's pattern, and so in the stored characters */
} DatePart;

/* A plain value that owns nothing, and may be copied. It keeps the settings that it was compiled
 * with, so a later change of setting cannot reach it. */
typedef struct {
    char text[MAX_FORMAT_LENGTH + 1];    /* as written, in upper case */
    char pattern[MAX_FORMAT_LENGTH + 1]; /* a letter for each stored digit, and the separators */
    DateScheme scheme;
    MomentKind kind;
    int fraction_digits;
    size_t width;          /* the stored characters or bytes that it describes */
    DateSettings settings; /* a sliding window is fixed at the year of compiling */
    bool mirrored;         /* by RY or COMPLEMENT: each stored digit is 9 minus the date's */

    /* The rest is for src/core/date alone. */
    DatePart parts[UNIT_COUNT]; /* from left to right; the characters between them are separators */
    size_t part_count;
    uint8_t digits[UNIT_COUNT]; /* of each unit; 0 for one that the format lacks */
    size_t digit_count;         /* of all units together */
    bool allows_hour_24;
} DateFormat;

static inline bool date_format_is_raw(const DateFormat *format) {
    return format->scheme == SCHEME_STCK || format->scheme == SCHEME_BINDATE;
}

/* Whether its year has two digits and no century, and so takes its meaning from the window. */
static inline bool date_format_is_windowed(const DateFormat *format) {
    return format->digits[UNIT_YEAR] == 2 && format->digits[UNIT_CENTURY] == 0;
}

/* A bad format is STATUS_BAD_LAYOUT, with a message that quotes it and gives the cure. */
bool date_format_compile(DateFormat *format, const char *text, const DateSettings *settings,
                         Error *error);

/* Fails, as STATUS_BAD_LAYOUT, if the format is of raw bytes and the field has another size. */
bool date_format_fits(const DateFormat *format, size_t field_size, Error *error);

/* Where an FY or RY format has its decade: at this offset in the pattern, and with this many digits
 * after it. False for any other format. */
bool date_format_decade(const DateFormat *format, size_t *offset, size_t *digits_after);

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

/* Reads the bytes of a format that date_format_is_raw(). The readers below are for the others. */
DateOutcome date_from_bytes(const DateFormat *format, const uint8_t *bytes, size_t length,
                            Moment *moment, const char **reason);

/* Reads a stored number, as if zero-filled on the left; digits beyond the format must be zero.
 * For DATE_INVALID, `*reason` is a static phrase such as "the month is not 1 to 12". */
DateOutcome date_from_number(const DateFormat *format, uint64_t number, Moment *moment,
                             const char **reason);

/* The same for a signed number. A negative one is invalid, unless it is the `julian_null`. */
DateOutcome date_from_integer(const DateFormat *format, int64_t integer, Moment *moment,
                              const char **reason);

/* The same for stored characters, already turned into ASCII. NUL stands for LOW-VALUE and 0xFF for
 * HIGH-VALUE. Unlike a number, they must hold the format's separators. Leading spaces are zeros,
 * unless one is a decade, and padding past the format's width is ignored. */
DateOutcome date_from_characters(const DateFormat *format, const char *characters, size_t length,
                                 Moment *moment, const char **reason);

/* Writes the format->width characters or bytes that store `moment`, with no NUL. What is finer than
 * the format is dropped, and a date alone is at midnight. False, with a static phrase in `*reason`,
 * if the format cannot hold it. */
bool date_encode(const DateFormat *format, const Moment *moment, char out[MAX_FORMAT_LENGTH],
                 const char **reason);
