/* What the runtime's functions of dates, times and intervals share. In them a Moment's fraction
 * always has all its digits, and so counts picoseconds. */
#pragma once

#include "src/core/date/moment.h"
#include "src/query/runtime/interval.h"
#include "src/query/runtime/topics.h"

#define CALENDAR_OVERFLOW(error)                                                                   \
    FAIL_STATE(error, "22008", "a date falls outside the years 1 to 9999")

enum {
    UNIX_EPOCH_DAY = 134775, /* the day number of 1970-01-01 */
    JULIAN_DAY_ZERO = -2305813,
};

typedef struct {
    MomentKind kind;
    int places;
} MomentType;

extern const char *const DAY_NAMES[7]; /* from Sunday */
extern const char *const MONTH_NAMES[12];

extern const Aggregate RUNTIME_INTERVAL_TOTALS[];

/* moments.c */

/* Reads an argument that is to serve as a `kind`. A time is given today's date if it needs one. */
bool argument_moment(const Call *call, int index, MomentKind kind, Moment *moment, Error *error);
bool argument_moment_type(const Call *call, MomentType *type, Error *error); /* the last two */
bool result_moment(const Call *call, Moment moment, MomentType type);

int64_t second_of_day(const Moment *moment);
int64_t month_number(Date date);

/* Stops at the end of a shorter month. False if that leaves the calendar. */
bool add_months(Date *date, int64_t months);

/* Moves the time of day, and gives the number of midnights passed. */
int64_t add_to_clock(Moment *moment, int64_t seconds, int64_t picoseconds);

/* intervals.c */
bool argument_interval(const Call *call, int index, Interval *interval, Error *error);
void result_interval(sqlite3_context *context, Interval interval);

/* fields.c */

typedef struct {
    int year, week, day; /* Monday is day 1 */
} IsoWeekDate;

IsoWeekDate iso_week_date(Date date);

/* Without any fraction. `part` is from PART_SECOND to PART_JULIAN. */
int64_t moment_part(const Moment *moment, TimePart part);
int64_t interval_part(Interval interval, TimePart part);
