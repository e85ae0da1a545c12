/* Intervals: casts, arithmetic, totals, and their sums with and differences of moments. */
#include <string.h>

#include "src/query/runtime/moments.h"

#define INTERVAL_OVERFLOW(error) FAIL_STATE(error, "22015", "an interval is out of range")

bool argument_interval(const Call *call, int index, Interval *interval, Error *error) {
    String text;
    if (!call_bytes(call, index, &text, error))
        return false;
    if (sqlite3_value_type(call->arguments[index]) == SQLITE_BLOB)
        return interval_key_read((const uint8_t *)text.bytes, text.length, interval) ||
               FAIL_STATE(error, "22018", "binary data is not an interval");
    return interval_parse(text.bytes, text.length, ANY_INTERVAL_UNITS, interval) ||
           FAIL_STATE(error, "22007", "'%.100s' is not an interval, such as '2 days 03:30'",
                      text.bytes);
}

void result_interval(sqlite3_context *context, Interval interval) {
    uint8_t key[INTERVAL_KEY_SIZE];
    interval_key_write(interval, key);
    sqlite3_result_blob(context, key, sizeof key, SQLITE_TRANSIENT);
}

static bool argument_places(const Call *call, int *places, Error *error) {
    return argument_setting(call, call->count - 1, MAX_FRACTION_DIGITS, places, error);
}

static bool cast(const Call *call, Error *error) {
    Interval interval;
    int places;
    if (!argument_interval(call, 0, &interval, error) || !argument_places(call, &places, error))
        return false;
    result_interval(call->context, interval_rounded(interval, places));
    return true;
}

static bool spell(const Call *call, Error *error) {
    Interval interval;
    if (!argument_interval(call, 0, &interval, error))
        return false;
    char text[INTERVAL_TEXT_SIZE];
    sqlite3_result_text(call->context, text, (int)interval_text(interval, text), SQLITE_TRANSIENT);
    return true;
}

static bool span(const Call *call, Error *error) {
    Interval interval;
    if (!argument_interval(call, 0, &interval, error))
        return false;
    uint8_t key[INTERVAL_KEY_SIZE];
    interval_key_write(interval, key);
    sqlite3_result_blob(call->context, key, INTERVAL_SPAN_SIZE, SQLITE_TRANSIENT);
    return true;
}

enum { ALWAYS, IF_NEGATIVE };

static bool negate(const Call *call, Error *error) {
    Interval interval;
    if (!argument_interval(call, 0, &interval, error))
        return false;
    bool turns = call->variant == ALWAYS || interval_span(interval) < 0;
    result_interval(call->context, turns ? interval_negated(interval) : interval);
    return true;
}

static bool add(const Call *call, Error *error) {
    Interval total;
    Interval addend;
    if (!argument_interval(call, 0, &total, error) || !argument_interval(call, 1, &addend, error))
        return false;
    if (!interval_add(&total, addend))
        return INTERVAL_OVERFLOW(error);
    result_interval(call->context, total);
    return true;
}

static bool scale(const Call *call, Error *error) {
    Interval interval;
    Decimal number;
    int places;
    if (!argument_interval(call, 0, &interval, error) ||
        !argument_decimal(call, 1, &number, error) || !argument_places(call, &places, error))
        return false;
    bool divides = call->variant == '/';
    if (divides && decimal_compare(&number, &(Decimal){0}) == 0)
        return DIVISION_BY_ZERO(error);
    if (!(divides ? interval_divide : interval_multiply)(&interval, &number, places))
        return INTERVAL_OVERFLOW(error);
    result_interval(call->context, interval);
    return true;
}

/* The months come first, so that the days count from the month's end where it stopped there. */
static bool shift(const Call *call, Error *error) {
    MomentType type;
    Moment moment;
    Interval interval;
    if (!argument_moment_type(call, &type, error) ||
        !argument_moment(call, 0, type.kind, &moment, error) ||
        !argument_interval(call, 1, &interval, error))
        return false;
    if ((type.kind == MOMENT_DATE && interval.seconds) || interval_places(interval) > type.places)
        return FAIL_STATE(error, "22015",
                          "the count of an INTERVAL has a fraction; CAST it to a DECIMAL");
    int64_t days = interval.days + add_to_clock(&moment, interval.seconds, interval.picoseconds);
    if (type.kind != MOMENT_TIME &&
        (!add_months(&moment.date, interval.months) ||
         !date_from_day_number(date_day_number(moment.date) + days, &moment.date)))
        return CALENDAR_OVERFLOW(error);
    return result_moment(call, moment, type);
}

/* The calendar repeats, so any year can stand where there is room on both sides of it. */
static bool days_in_months(const Call *call, Error *error) {
    enum { CYCLE_YEARS = 400, MIDDLE_YEAR = 4800 };
    Moment moment;
    int64_t months;
    if (!argument_moment(call, 0, MOMENT_DATE, &moment, error) ||
        !argument_whole(call, 1, &months, error))
        return false;
    moment.date.year = (int16_t)(MIDDLE_YEAR + moment.date.year % CYCLE_YEARS);
    Date later = moment.date;
    if (months < INT32_MIN || months > INT32_MAX || !add_months(&later, months))
        return CALENDAR_OVERFLOW(error);
    sqlite3_result_int(call->context, date_day_number(later) - date_day_number(moment.date));
    return true;
}

/* From the earlier moment to the later, with a time of day from 0 to under 24 hours. The days are
 * only those that the time borrows. */
static Interval clock_between(const Moment *earlier, const Moment *later) {
    Interval gap = {.seconds = second_of_day(later) - second_of_day(earlier),
                    .picoseconds = (int64_t)later->fraction - (int64_t)earlier->fraction};
    gap.seconds += carry(&gap.picoseconds, PICOSECONDS);
    gap.days = carry(&gap.seconds, DAY_SECONDS);
    return gap;
}

/* A month that is borrowed has the length of the earlier date's. */
static void add_calendar_gap(Interval *gap, Date earlier, Date later) {
    gap->months = month_number(later) - month_number(earlier);
    gap->days += later.day - earlier.day;
    if (gap->days < 0) {
        gap->days += days_in_month(earlier.year, earlier.month);
        gap->months--;
    }
}

enum { IN_CLOCK, IN_DAYS, IN_MONTHS };

static bool difference(const Call *call, Error *error) {
    MomentKind kind = call->variant == IN_CLOCK ? MOMENT_TIME : MOMENT_TIMESTAMP;
    Moment pair[2];
    if (!argument_moment(call, 0, kind, &pair[0], error) ||
        !argument_moment(call, 1, kind, &pair[1], error))
        return false;
    bool is_negative = moment_compare(&pair[0], &pair[1]) < 0;
    const Moment *earlier = &pair[!is_negative];
    const Moment *later = &pair[is_negative];
    Interval gap = clock_between(earlier, later);
    if (call->variant == IN_DAYS)
        gap.days += date_day_number(later->date) - date_day_number(earlier->date);
    else if (call->variant == IN_MONTHS)
        add_calendar_gap(&gap, earlier->date, later->date);
    result_interval(call->context, is_negative ? interval_negated(gap) : gap);
    return true;
}

/* ISO text, which sorts as time does. What is unknown is empty, and is the end if only one is. */
typedef struct {
    const char *start, *end;
} Period;

static bool argument_period(const Call *call, int index, Period *period, Error *error) {
    const char *first = call_text(call, index, error);
    const char *second = first ? call_text(call, index + 1, error) : NULL;
    if (!second)
        return false;
    bool is_reversed = !*first || (*second && strcmp(first, second) > 0);
    *period = is_reversed ? (Period){second, first} : (Period){first, second};
    return true;
}

/* A period leaves out its end, unless that is its start too. */
static bool overlap(const Call *call, Error *error) {
    Period pair[2];
    if (!argument_period(call, 0, &pair[0], error) || !argument_period(call, 2, &pair[1], error))
        return false;
    int order = strcmp(pair[0].start, pair[1].start);
    Period earlier = pair[order > 0];
    Period later = pair[order <= 0];
    if (order != 0 && strcmp(later.start, earlier.end) < 0)
        sqlite3_result_int(call->context, 1);
    else if (*earlier.end && *later.end)
        sqlite3_result_int(call->context, order == 0);
    return true;
}

const Function RUNTIME_INTERVALS[] = {
    {"interval", "ai", RETURNS_UNTYPED, FUNCTION_PURE, cast, 0},
    {"interval_text", "a", RETURNS_UNTYPED, FUNCTION_PURE, spell, 0},
    {"interval_span", "a", RETURNS_UNTYPED, FUNCTION_PURE, span, 0},
    {"interval_negate", "a", RETURNS_UNTYPED, FUNCTION_PURE, negate, ALWAYS},
    {"interval_abs", "a", RETURNS_UNTYPED, FUNCTION_PURE, negate, IF_NEGATIVE},
    {"interval_add", "aa", RETURNS_UNTYPED, FUNCTION_PURE, add, 0},
    {"interval_multiply", "ani", RETURNS_UNTYPED, FUNCTION_PURE, scale, '*'},
    {"interval_divide", "ani", RETURNS_UNTYPED, FUNCTION_PURE, scale, '/'},
    {"shift", "maii", RETURNS_UNTYPED, FUNCTION_PURE, shift, 0},
    {"days_in_months", "mi", RETURNS_UNTYPED, FUNCTION_PURE, days_in_months, 0},
    {"time_minus", "mm", RETURNS_UNTYPED, FUNCTION_PURE, difference, IN_CLOCK},
    {"timestamp_minus", "mm", RETURNS_UNTYPED, FUNCTION_PURE, difference, IN_DAYS},
    {"age", "mm", RETURNS_UNTYPED, FUNCTION_PURE, difference, IN_MONTHS},
    {"overlap", "tttt", RETURNS_UNTYPED, FUNCTION_PURE, overlap, 0},
    {0},
};

typedef struct {
    Interval total;
    int64_t rows;
} Sum;

/* `rows` is 1 for a row that enters, and -1 for one that leaves. */
static bool change_sum(const Call *call, int rows, Error *error) {
    Sum *sum = sqlite3_aggregate_context(call->context, sizeof *sum);
    Interval addend;
    if (!have_memory(sum != NULL, error) || !argument_interval(call, 0, &addend, error))
        return false;
    sum->rows += rows;
    return interval_add(&sum->total, rows < 0 ? interval_negated(addend) : addend) ||
           INTERVAL_OVERFLOW(error);
}

static bool add_row(const Call *call, Error *error) {
    return change_sum(call, 1, error);
}

static bool remove_row(const Call *call, Error *error) {
    return change_sum(call, -1, error);
}

static void give_sum(sqlite3_context *context) {
    const Sum *sum = sqlite3_aggregate_context(context, 0);
    if (sum && sum->rows > 0)
        result_interval(context, sum->total);
}

const Aggregate RUNTIME_INTERVAL_TOTALS[] = {
    {{"interval_sum", "a", RETURNS_UNTYPED, FUNCTION_PURE, add_row, 0}, remove_row, give_sum, NULL},
    {{0}, NULL, NULL, NULL},
};
