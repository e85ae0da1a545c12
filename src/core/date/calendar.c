/* Day numbers are converted in years that start on March 1. The leap day then comes last, and the
 * months before it repeat one pattern, 153 days in every five, so nothing needs a loop. */
#include "src/core/date/calendar.h"

#include <string.h>

enum {
    DAYS_IN_4_YEARS = 4 * 365 + 1,
    DAYS_IN_400_YEARS = 400 * 365 + 97,
    MARCH_OF_YEAR_0 = FIRST_DAY_NUMBER - 306, /* the day number of 0000-03-01 */
};

static const uint8_t USUAL_DAYS[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};

static bool is_year(int64_t year) {
    return year >= FIRST_YEAR && year <= LAST_YEAR;
}

static uint32_t days_since_march(uint32_t months) {
    return (153 * months + 2) / 5;
}

/* In one store. Callers load a Date whole, and the processor stalls if it was stored in parts. */
static void put_whole(Date *place, Date date) {
#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
    uint32_t bits = (uint16_t)date.year | (uint32_t)date.month << 16 | (uint32_t)date.day << 24;
    memcpy(place, &bits, sizeof *place);
#else
    *place = date;
#endif
}

bool is_leap_year(int year) {
    /* Of the multiples of 25, those of 16 are the multiples of 400. This form needs no branch. */
    return (year & (year % 25 ? 3 : 15)) == 0;
}

int days_in_month(int year, int month) {
    if (month < 1 || month > 12)
        return 0;
    return USUAL_DAYS[month - 1] + (month == 2 && is_leap_year(year));
}

static inline bool is_day(int64_t year, int64_t month, int64_t day) {
    return is_year(year) && month >= 1 && month <= 12 && day >= 1 &&
           (day <= USUAL_DAYS[month - 1] || day <= days_in_month((int)year, (int)month));
}

static inline bool is_day_of_year(int64_t year, int64_t day) {
    return is_year(year) && day >= 1 && (day <= 365 || day <= 365 + is_leap_year((int)year));
}

bool date_from_parts(int64_t year, int64_t month, int64_t day, Date *date) {
    if (!is_day(year, month, day))
        return false;
    put_whole(date, (Date){(int16_t)year, (uint8_t)month, (uint8_t)day});
    return true;
}

/* The day that comes `days` after March 1 of `year`, and before the next March 1. */
static Date date_after_march(uint32_t year, uint32_t days) {
    uint32_t months = (5 * days + 2) / 153;
    bool next_year = months >= 10;
    return (Date){.year = (int16_t)(year + next_year),
                  .month = (uint8_t)(months + 3 - 12U * next_year),
                  .day = (uint8_t)(days - days_since_march(months) + 1)};
}

bool date_from_day_of_year(int64_t year, int64_t day_of_year, Date *date) {
    if (!is_day_of_year(year, day_of_year))
        return false;
    int leap_day = is_leap_year((int)year);
    /* As if February had 30 days, when any twelve months have 367. A scan meets the days in no
     * order, so arithmetic is quicker than a branch. */
    uint32_t days = (uint32_t)day_of_year - 1 +
                    (uint32_t)(day_of_year > 59 + leap_day) * (uint32_t)(2 - leap_day);
    uint32_t month = (12 * days + 373) / 367;
    put_whole(date, (Date){(int16_t)year, (uint8_t)month,
                           (uint8_t)(days + 1 - (367 * month - 362) / 12)});
    return true;
}

bool date_from_day_number(int64_t day_number, Date *date) {
    if (day_number < FIRST_DAY_NUMBER || day_number > LAST_DAY_NUMBER)
        return false;
    /* In quarter days, every century has the same length, and so has every year within one. */
    uint32_t quarters = 4 * (uint32_t)(day_number - MARCH_OF_YEAR_0) + 3;
    uint32_t century = quarters / DAYS_IN_400_YEARS;
    quarters = quarters % DAYS_IN_400_YEARS / 4 * 4 + 3;
    put_whole(date, date_after_march(100 * century + quarters / DAYS_IN_4_YEARS,
                                     quarters % DAYS_IN_4_YEARS / 4));
    return true;
}

static inline int32_t day_number_of(uint32_t year, uint32_t month, uint32_t day) {
    bool before_march = month < 3;
    uint32_t years = year - before_march;
    uint32_t centuries = years / 100;
    uint32_t days = DAYS_IN_4_YEARS * years / 4 - centuries + centuries / 4 +
                    days_since_march(month + 12U * before_march - 3U);
    return MARCH_OF_YEAR_0 + (int32_t)(days + day) - 1;
}

int32_t date_day_number(Date date) {
    return day_number_of((uint32_t)date.year, date.month, date.day);
}

void day_numbers_of_calendar_dates(const uint32_t *dates, size_t count, int32_t *day_numbers) {
    for (size_t i = 0; i < count; i++) {
        uint32_t year = dates[i] / 10000;
        uint32_t month = dates[i] / 100 - 100 * year;
        uint32_t day = dates[i] % 100;
        day_numbers[i] = is_day(year, month, day) ? day_number_of(year, month, day) : NO_DAY;
    }
}

void day_numbers_of_ordinal_dates(const uint32_t *dates, size_t count, int32_t *day_numbers) {
    for (size_t i = 0; i < count; i++) {
        uint32_t year = dates[i] / 1000;
        uint32_t day = dates[i] % 1000;
        day_numbers[i] = is_day_of_year(year, day) ? day_number_of(year, 1, day) : NO_DAY;
    }
}

int date_day_of_year(Date date) {
    if (date.month < 3)
        return 31 * (date.month - 1) + date.day;
    return 59 + is_leap_year(date.year) + (int)days_since_march(date.month - 3U) + date.day;
}

int weekday_of(int32_t day_number) {
    return (day_number % 7 + 7) % 7; /* day 1 was a Monday */
}
