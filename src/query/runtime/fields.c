/* The fields of moments and intervals: EXTRACT, DATE_TRUNC, and MAKE_DATE and its like. */
#include <inttypes.h>

#include "src/query/runtime/moments.h"

static int iso_weekday(int32_t day_number) {
    return (weekday_of(day_number) + 6) % 7 + 1;
}

/* A week belongs to the year of its Thursday. The calendar starts on a Monday and ends on a Friday,
 * so every week has one. */
IsoWeekDate iso_week_date(Date date) {
    enum { THURSDAY = 4 };
    int32_t number = date_day_number(date);
    int day = iso_weekday(number);
    (void)date_from_day_number(number - day + THURSDAY, &date);
    return (IsoWeekDate){date.year, (date_day_of_year(date) + 6) / 7, day};
}

static int64_t date_part(Date date, TimePart part) {
    switch (part) {
    case PART_DAY:
        return date.day;
    case PART_WEEK:
        return iso_week_date(date).week;
    case PART_MONTH:
        return date.month;
    case PART_QUARTER:
        return (date.month + 2) / 3;
    case PART_YEAR:
        return date.year;
    case PART_DECADE:
        return date.year / 10;
    case PART_CENTURY:
        return (date.year + 99) / 100;
    case PART_MILLENNIUM:
        return (date.year + 999) / 1000;
    case PART_DOW:
        return weekday_of(date_day_number(date));
    case PART_ISODOW:
        return iso_weekday(date_day_number(date));
    case PART_DOY:
        return date_day_of_year(date);
    case PART_ISOYEAR:
        return iso_week_date(date).year;
    default:
        return date_day_number(date) - JULIAN_DAY_ZERO;
    }
}

static Interval clock_of(const Moment *moment) {
    return (Interval){.seconds = second_of_day(moment), .picoseconds = (int64_t)moment->fraction};
}

int64_t moment_part(const Moment *moment, TimePart part) {
    return part < PART_DAY ? interval_part(clock_of(moment), part) : date_part(moment->date, part);
}

int64_t interval_part(Interval interval, TimePart part) {
    int64_t seconds = interval_signed_clock(interval).seconds;
    switch (part) {
    case PART_SECOND:
        return seconds % 60;
    case PART_MINUTE:
        return seconds / 60 % 60;
    case PART_HOUR:
        return seconds / 3600;
    case PART_DAY:
        return interval.days;
    case PART_MONTH:
        return interval.months % 12;
    case PART_QUARTER:
        return interval.months % 12 / 3 + 1;
    default:
        return part >= PART_YEAR && part_is_unit(part)
                   ? interval.months / interval_of_unit(part).months
                   : 0;
    }
}

static bool argument_part(const Call *call, TimePart last, TimePart *part, Error *error) {
    int setting = 0;
    bool ok = argument_setting(call, 0, (int)last, &setting, error);
    *part = (TimePart)setting;
    return ok;
}

static bool has_fraction(TimePart part) {
    return part <= PART_SECOND || part == PART_JULIAN || part == PART_EPOCH;
}

/* All the seconds for EPOCH and JULIAN, and otherwise those past the minute; in the part's unit. */
static bool result_seconds(const Call *call, Interval time, TimePart part, Error *error) {
    enum { PLACES = 20 };
    int precision;
    int scale;
    if (!argument_setting(call, 2, DECIMAL_DIGITS, &precision, error) ||
        !argument_setting(call, 3, MAX_FIELD_DIGITS, &scale, error))
        return false;
    Interval unit = {.seconds = part == PART_JULIAN ? DAY_SECONDS : 1};
    if (part <= PART_SECOND) {
        time = interval_signed_clock(time);
        time.seconds %= 60;
        unit = interval_of_unit(part);
    }
    Decimal number = interval_seconds(time);
    Decimal size = interval_seconds(unit);
    if (unit.seconds != 1 && !decimal_divide(&number, &size, PLACES))
        return OUT_OF_RANGE(error);
    return result_decimal(call->context, number, precision, scale, error);
}

static bool extract_from_moment(const Call *call, Error *error) {
    TimePart part;
    Moment moment;
    if (!argument_part(call, PART_EPOCH, &part, error) ||
        !argument_moment(call, 1, part < PART_DAY || part == PART_EPOCH ? MOMENT_TIME : MOMENT_DATE,
                         &moment, error))
        return false;
    if (!has_fraction(part)) {
        sqlite3_result_int64(call->context, moment_part(&moment, part));
        return true;
    }
    Interval time = clock_of(&moment);
    if (part > PART_SECOND && moment.kind != MOMENT_TIME) {
        int64_t first_day = part == PART_EPOCH ? UNIX_EPOCH_DAY : JULIAN_DAY_ZERO;
        time.seconds += (date_day_number(moment.date) - first_day) * DAY_SECONDS;
    }
    return result_seconds(call, time, part, error);
}

/* For EPOCH alone, a whole year has 365.25 days. */
static bool extract_from_interval(const Call *call, Error *error) {
    enum { YEAR_SECONDS = 31557600 };
    TimePart part;
    Interval interval;
    if (!argument_part(call, PART_EPOCH, &part, error) ||
        !argument_interval(call, 1, &interval, error))
        return false;
    if (!has_fraction(part)) {
        sqlite3_result_int64(call->context, interval_part(interval, part));
        return true;
    }
    if (part == PART_EPOCH) {
        int64_t years = interval.months / 12;
        interval.months %= 12;
        interval.seconds = interval_span(interval) + years * YEAR_SECONDS;
    }
    return result_seconds(call, interval, part, error);
}

/* Centuries and millennia start in a year that ends in 1, but decades in one that ends in 0. */
static bool truncate_date(Date *date, TimePart unit) {
    int32_t number = date_day_number(*date);
    if (unit == PART_WEEK)
        return date_from_day_number(number - iso_weekday(number) + 1, date);
    int64_t size = interval_of_unit(unit).months;
    if (size == 0)
        return true;
    date->day = 1;
    return add_months(date, -((month_number(*date) - (unit >= PART_CENTURY ? 12 : 0)) % size));
}

static bool truncate_moment(const Call *call, Error *error) {
    TimePart unit;
    MomentType type;
    Moment moment;
    if (!argument_part(call, PART_MILLENNIUM, &unit, error) ||
        !argument_moment_type(call, &type, error) ||
        !argument_moment(call, 1, MOMENT_TIMESTAMP, &moment, error))
        return false;
    Interval clock = interval_truncated(clock_of(&moment), unit);
    Moment start = {.date = moment.date};
    add_to_clock(&start, clock.seconds, clock.picoseconds);
    return (truncate_date(&start.date, unit) || CALENDAR_OVERFLOW(error)) &&
           result_moment(call, start, type);
}

static bool truncate_interval(const Call *call, Error *error) {
    TimePart unit;
    Interval interval;
    if (!argument_part(call, PART_MILLENNIUM, &unit, error) ||
        !argument_interval(call, 1, &interval, error))
        return false;
    result_interval(call->context, interval_truncated(interval, unit));
    return true;
}

static bool argument_date(const Call *call, Date *date, Error *error) {
    int64_t parts[3];
    for (int i = 0; i < 3; i++)
        if (!argument_whole(call, i, &parts[i], error))
            return false;
    return date_from_parts(parts[0], parts[1], parts[2], date) ||
           FAIL_STATE(error, "22008", "there is no date %" PRId64 "-%02" PRId64 "-%02" PRId64,
                      parts[0], parts[1], parts[2]);
}

static bool argument_clock(const Call *call, int first, int places, Moment *moment, Error *error) {
    int64_t hour;
    int64_t minute;
    Decimal seconds;
    if (!argument_whole(call, first, &hour, error) ||
        !argument_whole(call, first + 1, &minute, error) ||
        !argument_decimal(call, first + 2, &seconds, error))
        return false;
    int64_t picoseconds;
    if (hour < 0 || hour > 23 || minute < 0 || minute > 59 || seconds.negative ||
        !decimal_rescale(&seconds, places) || !decimal_rescale(&seconds, MAX_FRACTION_DIGITS) ||
        !decimal_units(&seconds, &picoseconds) || picoseconds >= 60 * PICOSECONDS)
        return FAIL_STATE(error, "22008",
                          "a time needs an hour from 0 to 23, and minutes and seconds under 60");
    add_to_clock(moment, hour * 3600 + minute * 60, picoseconds);
    return true;
}

static bool make_moment(const Call *call, Error *error) {
    MomentType type;
    Moment moment = {0};
    MomentKind kind = (MomentKind)call->variant;
    return argument_moment_type(call, &type, error) &&
           (kind == MOMENT_TIME || argument_date(call, &moment.date, error)) &&
           (kind == MOMENT_DATE ||
            argument_clock(call, kind == MOMENT_TIME ? 0 : 3, type.places, &moment, error)) &&
           result_moment(call, moment, type);
}

const Function RUNTIME_FIELDS[] = {
    {"extract", "imii", RETURNS_UNTYPED, FUNCTION_PURE, extract_from_moment, 0},
    {"interval_extract", "iaii", RETURNS_UNTYPED, FUNCTION_PURE, extract_from_interval, 0},
    {"date_trunc", "imii", RETURNS_UNTYPED, FUNCTION_PURE, truncate_moment, 0},
    {"interval_trunc", "ia", RETURNS_UNTYPED, FUNCTION_PURE, truncate_interval, 0},
    {"make_date", "iiiii", RETURNS_UNTYPED, FUNCTION_PURE, make_moment, MOMENT_DATE},
    {"make_time", "iinii", RETURNS_UNTYPED, FUNCTION_PURE, make_moment, MOMENT_TIME},
    {"make_timestamp", "iiiiinii", RETURNS_UNTYPED, FUNCTION_PURE, make_moment, MOMENT_TIMESTAMP},
    {0},
};
