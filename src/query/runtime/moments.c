/* Dates, times and timestamps: casts, parts, arithmetic and the clock. */
#include "src/query/runtime/moments.h"

#include <stdlib.h>

#include "src/core/base/ascii.h"
#include "src/core/base/os.h"

enum { NANOSECONDS = 1000000000, PICOSECONDS_IN_NANOSECOND = 1000 };

/* SQLite keeps what is stored under a negative index for the whole of a statement's run. */
enum { CLOCK_SLOT = -0x0DBC };

const char *const DAY_NAMES[7] = {"Sunday",   "Monday", "Tuesday", "Wednesday",
                                  "Thursday", "Friday", "Saturday"};
const char *const MONTH_NAMES[12] = {"January",   "February", "March",    "April",
                                     "May",       "June",     "July",     "August",
                                     "September", "October",  "November", "December"};

/* One with neither seconds nor months is the nanosecond. */
typedef struct {
    const char *name;
    int64_t seconds, months;
} Unit;

static const Unit UNITS[] = {
    {"FRAC_SECOND", 0, 0}, {"SECOND", 1, 0},        {"MINUTE", 60, 0},
    {"HOUR", 3600, 0},     {"DAY", DAY_SECONDS, 0}, {"WEEK", INT64_C(7) * DAY_SECONDS, 0},
    {"MONTH", 0, 1},       {"QUARTER", 0, 3},       {"YEAR", 0, 12},
};

static bool read_clock(const Call *call, Moment *now, Error *error) {
    const Moment *kept = sqlite3_get_auxdata(call->context, CLOCK_SLOT);
    if (kept) {
        *now = *kept;
        return true;
    }
    LocalTime local = os_local_time();
    *now = (Moment){.hour = (uint8_t)local.hour,
                    .minute = (uint8_t)local.minute,
                    .second = (uint8_t)local.second,
                    .fraction_digits = MAX_FRACTION_DIGITS,
                    .fraction = (uint64_t)local.nanosecond * PICOSECONDS_IN_NANOSECOND,
                    .kind = MOMENT_TIMESTAMP};
    if (!date_from_parts(local.year, local.month, local.day, &now->date))
        return CALENDAR_OVERFLOW(error);
    Moment *copy = malloc(sizeof *copy);
    if (!have_memory(copy != NULL, error))
        return false;
    *copy = *now;
    sqlite3_set_auxdata(call->context, CLOCK_SLOT, copy, free);
    return true;
}

bool argument_moment(const Call *call, int index, MomentKind kind, Moment *moment, Error *error) {
    String text;
    if (!call_string(call, index, &text, error))
        return false;
    trim_span(&text.bytes, &text.length);
    if (!moment_parse(text.bytes, text.length, moment) ||
        (moment->kind == MOMENT_TIME && kind == MOMENT_DATE))
        return FAIL_STATE(error, "22007", "'%.*s' is not a valid %s",
                          (int)min_size(text.length, 100), text.bytes,
                          kind == MOMENT_TIME ? "time (hh:mm:ss)" : "date (yyyy-mm-dd)");
    moment->fraction *= power_of_ten(MAX_FRACTION_DIGITS - moment->fraction_digits);
    moment->fraction_digits = MAX_FRACTION_DIGITS;
    if (moment->kind != MOMENT_TIME || kind == MOMENT_TIME)
        return true;
    Moment now;
    if (!read_clock(call, &now, error))
        return false;
    moment->date = now.date;
    return true;
}

bool argument_moment_type(const Call *call, MomentType *type, Error *error) {
    int kind;
    if (!argument_setting(call, call->count - 2, MOMENT_TIMESTAMP, &kind, error))
        return false;
    type->kind = (MomentKind)kind;
    return argument_setting(call, call->count - 1, MAX_FRACTION_DIGITS, &type->places, error);
}

static bool read_unit(const Call *call, Unit *unit, Error *error) {
    String name;
    if (!call_string(call, 0, &name, error))
        return false;
    for (size_t i = 0; i < COUNT_OF(UNITS); i++)
        if (span_is_word(name.bytes, name.length, UNITS[i].name)) {
            *unit = UNITS[i];
            return true;
        }
    return FAIL_STATE(error, "22023", "'%.100s' is not a unit of time, such as DAY", name.bytes);
}

bool result_moment(const Call *call, Moment moment, MomentType type) {
    moment.kind = type.kind;
    moment.fraction /= power_of_ten(MAX_FRACTION_DIGITS - type.places);
    moment.fraction_digits = (uint8_t)type.places;
    char text[MOMENT_TEXT_SIZE];
    sqlite3_result_text(call->context, text, (int)moment_text(&moment, text), SQLITE_TRANSIENT);
    return true;
}

int64_t second_of_day(const Moment *moment) {
    return moment->hour * 3600 + moment->minute * 60 + moment->second;
}

/* The least widening of `type` that loses nothing of the time of day. */
static MomentType type_to_hold(const Moment *moment, MomentType type) {
    if (type.kind == MOMENT_DATE && (second_of_day(moment) > 0 || moment->fraction > 0))
        type.kind = MOMENT_TIMESTAMP;
    while (moment->fraction % power_of_ten(MAX_FRACTION_DIGITS - type.places) != 0)
        type.places++;
    return type;
}

enum { DROP_REST, KEEP_REST };

static bool cast(const Call *call, Error *error) {
    MomentType type;
    Moment moment;
    return argument_moment_type(call, &type, error) &&
           argument_moment(call, 0, type.kind, &moment, error) &&
           result_moment(call, moment,
                         call->variant == KEEP_REST ? type_to_hold(&moment, type) : type);
}

static bool current(const Call *call, Error *error) {
    MomentType type;
    Moment now;
    return argument_moment_type(call, &type, error) && read_clock(call, &now, error) &&
           result_moment(call, now, type);
}

int64_t month_number(Date date) {
    return date.year * 12 + date.month - 1;
}

bool add_months(Date *date, int64_t months) {
    months += month_number(*date);
    int64_t year = carry(&months, 12);
    if (year < FIRST_YEAR || year > LAST_YEAR)
        return false;
    int last = days_in_month((int)year, (int)months + 1);
    return date_from_parts(year, months + 1, date->day < last ? date->day : last, date);
}

int64_t add_to_clock(Moment *moment, int64_t seconds, int64_t picoseconds) {
    int64_t fraction = (int64_t)moment->fraction + picoseconds;
    seconds += carry(&fraction, PICOSECONDS) + second_of_day(moment);
    int64_t days = carry(&seconds, DAY_SECONDS);
    moment->hour = (uint8_t)(seconds / 3600);
    moment->minute = (uint8_t)(seconds / 60 % 60);
    moment->second = (uint8_t)(seconds % 60);
    moment->fraction = (uint64_t)fraction;
    return days;
}

static bool add_units(Moment *moment, Unit unit, int64_t count, bool wraps) {
    const int64_t beyond_calendar = INT64_C(1) << 40; /* even in seconds; no product overflows */
    bool is_nanoseconds = !unit.seconds && !unit.months;
    if (!is_nanoseconds && wraps)
        count %= DAY_SECONDS;
    if (!is_nanoseconds && (count > beyond_calendar || count < -beyond_calendar))
        return false;
    if (unit.months)
        return wraps || add_months(&moment->date, count * unit.months);
    int64_t nanoseconds = is_nanoseconds ? count : 0;
    int64_t seconds = count * unit.seconds + carry(&nanoseconds, NANOSECONDS);
    int64_t days = add_to_clock(moment, seconds, nanoseconds * PICOSECONDS_IN_NANOSECOND);
    return wraps || date_from_day_number(date_day_number(moment->date) + days, &moment->date);
}

static bool add_time(const Call *call, Error *error) {
    Unit unit;
    int64_t count;
    MomentType type;
    Moment moment;
    return read_unit(call, &unit, error) && argument_whole(call, 1, &count, error) &&
           argument_moment_type(call, &type, error) &&
           argument_moment(call, 2, type.kind, &moment, error) &&
           (add_units(&moment, unit, count, type.kind == MOMENT_TIME) ||
            CALENDAR_OVERFLOW(error)) &&
           result_moment(call, moment, type);
}

/* Whole units and a lesser part of either sign, cut toward zero. */
static int64_t elapsed(int64_t whole, int64_t part) {
    return whole - (whole > 0 && part < 0) + (whole < 0 && part > 0);
}

static bool time_between(const Call *call, Error *error) {
    Unit unit;
    Moment from;
    Moment to;
    if (!read_unit(call, &unit, error) ||
        !argument_moment(call, 1, MOMENT_TIMESTAMP, &from, error) ||
        !argument_moment(call, 2, MOMENT_TIMESTAMP, &to, error))
        return false;
    int64_t days = unit.months ? to.date.day - from.date.day
                               : date_day_number(to.date) - date_day_number(from.date);
    int64_t seconds = days * DAY_SECONDS + second_of_day(&to) - second_of_day(&from);
    int64_t fraction = (int64_t)to.fraction - (int64_t)from.fraction;
    int64_t count;
    if (unit.months)
        count =
            elapsed(month_number(to.date) - month_number(from.date), seconds ? seconds : fraction) /
            unit.months;
    else if (unit.seconds)
        count = elapsed(seconds, fraction) / unit.seconds;
    else if (llabs(seconds) < INT64_MAX / NANOSECONDS)
        count = elapsed(seconds * NANOSECONDS + fraction / PICOSECONDS_IN_NANOSECOND,
                        fraction % PICOSECONDS_IN_NANOSECOND);
    else
        return OUT_OF_RANGE(error);
    sqlite3_result_int64(call->context, count);
    return true;
}

/* Those from HOUR on are parts of a time. */
typedef enum {
    YEAR,
    QUARTER,
    MONTH,
    WEEK,
    DAYOFMONTH,
    DAYOFWEEK,
    DAYOFYEAR,
    HOUR,
    MINUTE,
    SECOND
} Part;

/* ODBC has no week 54, so the one day that would start it stays in the week before. */
static int week_of(Date date) {
    enum { LAST_WEEK = 53 };
    int days_before = date_day_of_year(date) - 1;
    int week = (days_before + weekday_of(date_day_number(date) - days_before)) / 7 + 1;
    return week < LAST_WEEK ? week : LAST_WEEK;
}

static int part_of(const Moment *moment, Part part) {
    switch (part) {
    case YEAR:
        return moment->date.year;
    case QUARTER:
        return (moment->date.month + 2) / 3;
    case MONTH:
        return moment->date.month;
    case WEEK:
        return week_of(moment->date);
    case DAYOFMONTH:
        return moment->date.day;
    case DAYOFWEEK:
        return weekday_of(date_day_number(moment->date)) + 1;
    case DAYOFYEAR:
        return date_day_of_year(moment->date);
    case HOUR:
        return moment->hour;
    case MINUTE:
        return moment->minute;
    default:
        return moment->second;
    }
}

static bool part_number(const Call *call, Error *error) {
    Moment moment;
    if (!argument_moment(call, 0, call->variant >= HOUR ? MOMENT_TIME : MOMENT_DATE, &moment,
                         error))
        return false;
    sqlite3_result_int(call->context, part_of(&moment, (Part)call->variant));
    return true;
}

static bool part_name(const Call *call, Error *error) {
    Moment moment;
    if (!argument_moment(call, 0, MOMENT_DATE, &moment, error))
        return false;
    const char *name = call->variant == MONTH ? MONTH_NAMES[moment.date.month - 1]
                                              : DAY_NAMES[weekday_of(date_day_number(moment.date))];
    sqlite3_result_text(call->context, name, -1, SQLITE_STATIC);
    return true;
}

const Function RUNTIME_MOMENTS[] = {
    {"moment", "aii", RETURNS_UNTYPED, FUNCTION_PURE, cast, DROP_REST},
    {"comparable", "aii", RETURNS_UNTYPED, FUNCTION_PURE, cast, KEEP_REST},
    {"now", "ii", RETURNS_UNTYPED, FUNCTION_VARYING, current, 0},
    {"add_time", "timii", RETURNS_UNTYPED, FUNCTION_PURE, add_time, 0},
    {"time_between", "tmm", RETURNS_UNTYPED, FUNCTION_PURE, time_between, 0},
    {"dayname", "m", RETURNS_SHORT_TEXT, FUNCTION_PURE, part_name, DAYOFWEEK},
    {"monthname", "m", RETURNS_SHORT_TEXT, FUNCTION_PURE, part_name, MONTH},
    {"year", "m", RETURNS_INTEGER, FUNCTION_PURE, part_number, YEAR},
    {"quarter", "m", RETURNS_INTEGER, FUNCTION_PURE, part_number, QUARTER},
    {"month", "m", RETURNS_INTEGER, FUNCTION_PURE, part_number, MONTH},
    {"week", "m", RETURNS_INTEGER, FUNCTION_PURE, part_number, WEEK},
    {"dayofmonth", "m", RETURNS_INTEGER, FUNCTION_PURE, part_number, DAYOFMONTH},
    {"dayofweek", "m", RETURNS_INTEGER, FUNCTION_PURE, part_number, DAYOFWEEK},
    {"dayofyear", "m", RETURNS_INTEGER, FUNCTION_PURE, part_number, DAYOFYEAR},
    {"hour", "m", RETURNS_INTEGER, FUNCTION_PURE, part_number, HOUR},
    {"minute", "m", RETURNS_INTEGER, FUNCTION_PURE, part_number, MINUTE},
    {"second", "m", RETURNS_INTEGER, FUNCTION_PURE, part_number, SECOND},
    {0},
};
