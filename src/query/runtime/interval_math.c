/* Arithmetic on intervals, and their keys. */
#include "src/core/date/moment.h"
#include "src/query/runtime/interval.h"

#define MOST_SECONDS (INT64_MAX / 1000000)

int64_t carry(int64_t *amount, int64_t size) {
    int64_t sizes = *amount / size - (*amount % size < 0);
    *amount = (*amount % size + size) % size;
    return sizes;
}

static bool within(int64_t amount, int64_t most) {
    return amount >= -most && amount <= most;
}

/* The limits leave room for any sum of two, and for the span. */
static bool is_in_range(Interval interval) {
    return within(interval.months, INT32_MAX) && within(interval.days, INT32_MAX) &&
           within(interval.seconds, MOST_SECONDS);
}

Interval interval_of_unit(TimePart unit) {
    static const Interval UNITS[] = {
        [PART_NANOSECOND] = {.picoseconds = 1000},
        [PART_MICROSECOND] = {.picoseconds = 1000000},
        [PART_MILLISECOND] = {.picoseconds = 1000000000},
        [PART_SECOND] = {.seconds = 1},
        [PART_MINUTE] = {.seconds = 60},
        [PART_HOUR] = {.seconds = 3600},
        [PART_DAY] = {.days = 1},
        [PART_WEEK] = {.days = 7},
        [PART_MONTH] = {.months = 1},
        [PART_QUARTER] = {.months = 3},
        [PART_YEAR] = {.months = 12},
        [PART_DECADE] = {.months = 120},
        [PART_CENTURY] = {.months = 1200},
        [PART_MILLENNIUM] = {.months = 12000},
    };
    return UNITS[unit];
}

static Interval carried(Interval interval) {
    interval.seconds += carry(&interval.picoseconds, PICOSECONDS);
    return interval;
}

Interval interval_negated(Interval interval) {
    return carried(
        (Interval){-interval.months, -interval.days, -interval.seconds, -interval.picoseconds});
}

bool interval_add(Interval *total, Interval addend) {
    *total = carried((Interval){total->months + addend.months, total->days + addend.days,
                                total->seconds + addend.seconds,
                                total->picoseconds + addend.picoseconds});
    return is_in_range(*total);
}

Interval interval_signed_clock(Interval interval) {
    if (interval.seconds < 0 && interval.picoseconds > 0) {
        interval.seconds++;
        interval.picoseconds -= PICOSECONDS;
    }
    return interval;
}

Decimal interval_seconds(Interval interval) {
    Decimal seconds = decimal_from_scaled(interval.seconds, 0);
    Decimal fraction = decimal_from_scaled(interval.picoseconds, MAX_FRACTION_DIGITS);
    (void)decimal_add(&seconds, &fraction); /* 31 digits at most */
    return seconds;
}

int64_t interval_span(Interval interval) {
    return (interval.months * MONTH_DAYS + interval.days) * DAY_SECONDS + interval.seconds;
}

static int64_t picoseconds_in_place(int places) {
    return (int64_t)power_of_ten(MAX_FRACTION_DIGITS - places);
}

int interval_places(Interval interval) {
    int places = 0;
    while (interval.picoseconds % picoseconds_in_place(places) != 0)
        places++;
    return places;
}

/* Halves go to the even neighbour, as PostgreSQL's do. */
Interval interval_rounded(Interval interval, int places) {
    int64_t step = picoseconds_in_place(places);
    int64_t rest = interval.picoseconds % step;
    bool is_odd = (places ? interval.picoseconds / step : interval.seconds) % 2 != 0;
    interval.picoseconds += (2 * rest + is_odd > step ? step : 0) - rest;
    return carried(interval);
}

/* Takes the whole part out of the number. */
static bool take_whole(Decimal *number, int64_t *whole) {
    Decimal part = *number;
    decimal_truncate(&part, 0);
    if (!decimal_to_integer(&part, whole) || !within(*whole, MOST_SECONDS))
        return false;
    decimal_set_negative(&part, !part.negative);
    return decimal_add(number, &part);
}

static bool to_lesser_unit(Decimal *number, int64_t size, int places) {
    Decimal factor = decimal_from_scaled(size, 0);
    return decimal_multiply(number, &factor) && decimal_rescale(number, places);
}

/* Rounding each product makes three thirds a whole, though a third has only so many digits. */
static bool scale_amount(Decimal *amount, const Decimal *number, bool divides) {
    enum { PLACES = 14 };
    return divides ? decimal_divide(amount, number, PLACES)
                   : decimal_multiply(amount, number) && decimal_rescale(amount, PLACES);
}

/* Fills the interval from amounts that may have fractions, each of which passes down. */
static bool spill(Decimal months, Decimal days, Decimal seconds, Interval *interval) {
    int64_t days_of_months;
    int64_t days_of_fractions;
    if (!take_whole(&months, &interval->months) ||
        !to_lesser_unit(&months, MONTH_DAYS, USUAL_SECOND_PLACES) ||
        !take_whole(&months, &days_of_months) || !take_whole(&days, &interval->days) ||
        !decimal_add(&days, &months) || !take_whole(&days, &days_of_fractions))
        return false;
    interval->days += days_of_months + days_of_fractions;
    return to_lesser_unit(&days, DAY_SECONDS, USUAL_SECOND_PLACES) &&
           decimal_add(&seconds, &days) && take_whole(&seconds, &interval->seconds) &&
           decimal_rescale(&seconds, MAX_FRACTION_DIGITS) &&
           decimal_units(&seconds, &interval->picoseconds);
}

static bool scale(Interval *interval, const Decimal *number, bool divides, int places) {
    Decimal months = decimal_from_scaled(interval->months, 0);
    Decimal days = decimal_from_scaled(interval->days, 0);
    Decimal seconds = interval_seconds(*interval);
    if (!scale_amount(&months, number, divides) || !scale_amount(&days, number, divides) ||
        !scale_amount(&seconds, number, divides) || !spill(months, days, seconds, interval))
        return false;
    *interval = interval_rounded(carried(*interval), places);
    return is_in_range(*interval);
}

bool interval_multiply(Interval *interval, const Decimal *factor, int places) {
    int64_t count;
    if (interval->picoseconds || !decimal_to_integer(factor, &count))
        return scale(interval, factor, false, places);
    return !__builtin_mul_overflow(interval->months, count, &interval->months) &&
           !__builtin_mul_overflow(interval->days, count, &interval->days) &&
           !__builtin_mul_overflow(interval->seconds, count, &interval->seconds) &&
           is_in_range(*interval);
}

bool interval_divide(Interval *interval, const Decimal *divisor, int places) {
    return scale(interval, divisor, true, places);
}

static int64_t multiple_of(int64_t amount, int64_t size) {
    return size ? amount - amount % size : 0;
}

Interval interval_truncated(Interval interval, TimePart unit) {
    Interval size = interval_of_unit(unit);
    if (size.months)
        return (Interval){.months = multiple_of(interval.months, size.months)};
    interval = interval_signed_clock(interval);
    if (!size.picoseconds)
        interval.seconds = multiple_of(interval.seconds, size.seconds);
    interval.picoseconds = multiple_of(interval.picoseconds, size.picoseconds);
    return carried(interval);
}

/* A key has the span, the picoseconds, the months and the days. Each is big-endian, and is raised
 * by half its range so that negative ones sort first. */
static void put_biased(uint8_t *bytes, size_t size, int64_t number) {
    uint64_t biased = (uint64_t)number + (UINT64_C(1) << (8 * size - 1));
    for (size_t i = size; i-- > 0; biased >>= 8)
        bytes[i] = (uint8_t)biased;
}

static int64_t get_biased(const uint8_t *bytes, size_t size) {
    uint64_t biased = 0;
    for (size_t i = 0; i < size; i++)
        biased = biased << 8 | bytes[i];
    return (int64_t)(biased - (UINT64_C(1) << (8 * size - 1)));
}

void interval_key_write(Interval interval, uint8_t key[INTERVAL_KEY_SIZE]) {
    put_biased(key, 8, interval_span(interval));
    put_biased(key + 8, 8, interval.picoseconds);
    put_biased(key + 16, 4, interval.months);
    put_biased(key + 20, 4, interval.days);
}

bool interval_key_read(const uint8_t *key, size_t size, Interval *interval) {
    if (!key || size != INTERVAL_KEY_SIZE)
        return false;
    *interval =
        (Interval){get_biased(key + 16, 4), get_biased(key + 20, 4), 0, get_biased(key + 8, 8)};
    return !__builtin_sub_overflow(get_biased(key, 8), interval_span(*interval),
                                   &interval->seconds) &&
           interval->picoseconds >= 0 && interval->picoseconds < PICOSECONDS &&
           is_in_range(*interval);
}
