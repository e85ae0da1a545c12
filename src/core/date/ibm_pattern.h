/* The patterns of IBM's DATE FORMAT clause, such as YYXXXX. They say only where the year is. */
#pragma once

#include "src/core/date/format.h"

enum { IBM_MOST_XS = 4, IBM_FORMAT_SIZE = 9 };

typedef struct {
    int year_digits; /* 2 if windowed, 4 if expanded; 0 for no pattern at all */
    int xs;
    bool year_last; /* never for a year alone */
} IbmPattern;

/* A bad pattern is STATUS_BAD_LAYOUT, with a message that quotes it. */
bool ibm_pattern_parse(IbmPattern *pattern, const char *text, size_t length, Error *error);

static inline bool ibm_is_windowed(IbmPattern pattern) {
    return pattern.year_digits == 2;
}

static inline int ibm_digits(IbmPattern pattern) {
    return pattern.year_digits + pattern.xs;
}

/* Writes the XFD format of a pattern with two Xs or more. False if that takes an order of day and
 * month, and `order` is unset. */
bool ibm_date_format(IbmPattern pattern, DateOrder order, char format[IBM_FORMAT_SIZE]);

/* IBM's rules for two fields that meet in a statement, and for two that share their storage. The
 * second kind must also have the same USAGE, which is for the caller to check. */
bool ibm_compatible_in_procedure(IbmPattern a, IbmPattern b);
bool ibm_compatible_in_data(IbmPattern a, IbmPattern b);

/* Gives numbers of one pattern their four-digit year. A plain value that owns nothing. */
typedef struct {
    IbmPattern pattern;
    DateFormat window; /* reads a two-digit year */
    bool complement;
    const NoDates *no_dates; /* NULL, or set afterwards; borrowed */
} YearExpander;

bool year_expander_init(YearExpander *expander, IbmPattern pattern, const DateSettings *settings,
                        Error *error);

/* The Xs pass through unchecked. On failure, `*reason` is a static phrase. */
bool year_expand(const YearExpander *expander, int64_t stored, int64_t *expanded,
                 const char **reason);

/* The reverse, for a number of no more digits than that gives. The window is not checked. */
int64_t year_contract(const YearExpander *expander, int64_t expanded);

/* The expanded number that holds a date, whatever the window. */
bool year_expand_date(const YearExpander *expander, Date date, int64_t *expanded,
                      const char **reason);

/* Adds the pattern and its window, for `describe`. */
void year_expander_describe(const YearExpander *expander, Buffer *out);
