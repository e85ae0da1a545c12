/* The ways in which dates and times are usually stored, and what names suggest. */
#pragma once

#include "src/core/base/common.h"

typedef enum {
    FAMILY_DAY,     /* year, month and day, in any order and perhaps with a time */
    FAMILY_ORDINAL, /* year and day of the year */
    FAMILY_MONTH,
    FAMILY_TIME,
    FAMILY_COUNT, /* days or milliseconds since a base */
} Family;

typedef struct {
    const char *format; /* a count of days has a J for each of the field's digits instead */
    Family family;
    int bits;         /* how unlikely it is that any number of this width fits: 10 is one in 1024 */
    const char *base; /* for JULIAN-BASE */
    bool complement;
} Pattern;

/* Every pattern in turn, the more usual first; NULL past the last. */
const Pattern *pattern_at(size_t index);

typedef struct {
    bool date, time;
    bool other; /* an amount, an identifier or the like */
} NameHints;

NameHints name_hints(const char *name);
