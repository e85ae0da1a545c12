/* The proleptic Gregorian calendar, from year 1 to 9999.
 *
 * A day number counts as COBOL's INTEGER-OF-DATE does: 1601-01-01 is day 1. Earlier days are zero
 * or negative. */
#pragma once

#include "src/core/base/common.h"

typedef struct {
    int16_t year;
    uint8_t month, day;
} Date;

enum {
    FIRST_YEAR = 1,
    LAST_YEAR = 9999,
    FIRST_DAY_NUMBER = -584387, /* 0001-01-01 */
    LAST_DAY_NUMBER = 3067671,  /* 9999-12-31 */
};

bool is_leap_year(int year);
int days_in_month(int year, int month); /* 0 if there is no such month */

/* Each gives false, and leaves `date` alone, unless its arguments name a real day. */
bool date_from_parts(int64_t year, int64_t month, int64_t day, Date *date);
bool date_from_day_of_year(int64_t year, int64_t day_of_year, Date *date);
bool date_from_day_number(int64_t day_number, Date *date);

int32_t date_day_number(Date date);
int date_day_of_year(Date date);

enum { NO_DAY = INT32_MIN };

/* The day numbers of many dates, each a number YYYYMMDD or YYYYEEE; NO_DAY for any that is not. */
void day_numbers_of_calendar_dates(const uint32_t *dates, size_t count, int32_t *day_numbers);
void day_numbers_of_ordinal_dates(const uint32_t *dates, size_t count, int32_t *day_numbers);

/* 0 for Sunday to 6 for Saturday. */
int weekday_of(int32_t day_number);
