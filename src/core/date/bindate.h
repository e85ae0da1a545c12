/* The four-byte dates of USAGE DATE, with the rules of the dialect that has them. */
#pragma once

#include "src/core/base/error.h"
#include "src/core/date/calendar.h"

enum {
    BINDATE_SIZE = 4,
    BINDATE_SEPARATOR_SIZE = 4 + 1, /* one UTF-8 character and a NUL */
    BINDATE_TEXT_SIZE = 8 + 2 * (BINDATE_SEPARATOR_SIZE - 1) + 1,
};

/* The bytes as stored, which need not name a real day. All zeros is the null date. */
typedef struct {
    uint8_t century, year, month, day;
} Bindate;

typedef struct {
    char order; /* 'S' for ccyy-mm-dd, 'E' for dd-mm-ccyy, 'A' for mm-dd-ccyy */
    char separator[BINDATE_SEPARATOR_SIZE];
} BindateStyle;

/* "S-", which is also ISO text. */
static inline BindateStyle bindate_style_default(void) {
    return (BindateStyle){'S', "-"};
}

/* Reads a style such as "E/". A bad one is STATUS_BAD_LAYOUT, and leaves `style` alone. */
bool bindate_style_parse(const char *text, BindateStyle *style, Error *error);

bool bindate_is_null(Bindate bindate);

/* False unless the bytes name a real day, of any year. */
bool bindate_to_date(Bindate bindate, Date *date);

/* Reads text in a style; the null date unless it names a real day. The day and the month may lack
 * their zero, and a year of two digits is in the century of `this_year`. */
Bindate bindate_parse(const char *text, size_t length, const BindateStyle *style, int this_year);

/* Reads ccyy-mm-dd in full, whether or not there is such a day; blank text is the null date. */
bool bindate_from_iso(const char *text, size_t length, Bindate *bindate);

/* Writes the text and a NUL: ten spaces for the null date. False if a byte is over 99. */
bool bindate_format(Bindate bindate, const BindateStyle *style, char out[BINDATE_TEXT_SIZE]);

/* In arithmetic, a day or a month that runs over is carried: February 30 is a day in March. */

/* 1 for Sunday to 7 for Saturday; 0 for the null date, and outside the years 1 to 9999. */
int bindate_weekday(Bindate bindate);

/* The null date if the start or the result is outside 1901 to 2099. */
Bindate bindate_add(Bindate bindate, int64_t days);

/* The days from `b` to `a`; 0 if either is outside 1901 to 2099. */
int32_t bindate_diff(Bindate a, Bindate b);

/* Whether it is a real day from 1901 to 2099. */
bool bindate_is_valid(Bindate bindate);
