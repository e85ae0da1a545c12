/* Intervals to and from text, as PostgreSQL spells them. */
#include <inttypes.h>
#include <stdio.h>

#include "src/core/base/ascii.h"
#include "src/core/date/moment.h"
#include "src/query/runtime/interval.h"

TimePart part_named(const char *name, size_t length) {
    static const char *const NAMES[PART_UNKNOWN] = {
        [PART_NANOSECOND] = "FRAC_SECOND FRAC_SECONDS",
        [PART_MICROSECOND] = "MICROSECOND MICROSECONDS USEC USECS US",
        [PART_MILLISECOND] = "MILLISECOND MILLISECONDS MSEC MSECS MS",
        [PART_SECOND] = "SECOND SECONDS SEC SECS S",
        [PART_MINUTE] = "MINUTE MINUTES MIN MINS M",
        [PART_HOUR] = "HOUR HOURS HR HRS H",
        [PART_DAY] = "DAY DAYS D",
        [PART_WEEK] = "WEEK WEEKS W",
        [PART_MONTH] = "MONTH MONTHS MON MONS",
        [PART_QUARTER] = "QUARTER QUARTERS QTR",
        [PART_YEAR] = "YEAR YEARS YR YRS Y",
        [PART_DECADE] = "DECADE DECADES",
        [PART_CENTURY] = "CENTURY CENTURIES",
        [PART_MILLENNIUM] = "MILLENNIUM MILLENNIUMS MILLENNIA",
        [PART_DOW] = "DOW",
        [PART_ISODOW] = "ISODOW",
        [PART_DOY] = "DOY",
        [PART_ISOYEAR] = "ISOYEAR",
        [PART_JULIAN] = "JULIAN",
        [PART_EPOCH] = "EPOCH",
    };
    int part = 0;
    while (part < PART_UNKNOWN && !span_is_among(name, length, NAMES[part]))
        part++;
    return (TimePart)part;
}

typedef struct {
    const char *next, *end;
    IntervalUnits units;
    Interval total;
    unsigned seen; /* a bit for each unit, since none may come twice */
} Reader;

static int peek(const Reader *r) {
    return r->next < r->end ? *r->next : '\0';
}

static bool take(Reader *r, char c) {
    bool is_there = ascii_upper((char)peek(r)) == c;
    r->next += is_there;
    return is_there;
}

static void skip_gap(Reader *r) {
    while (ascii_is_space(peek(r)) || peek(r) == ',')
        r->next++;
}

static bool take_minus(Reader *r) {
    return !take(r, '+') && take(r, '-');
}

static bool take_number(Reader *r, bool is_negative, Decimal *number) {
    const char *start = r->next;
    while (ascii_is_digit(peek(r)) || peek(r) == '.')
        r->next++;
    if (!decimal_parse(start, (size_t)(r->next - start), number))
        return false;
    decimal_set_negative(number, is_negative);
    return true;
}

static bool is_below(Decimal number, uint64_t limit) {
    Decimal bound = decimal_from_unsigned(limit);
    number.negative = false;
    return decimal_compare(&number, &bound) < 0;
}

/* A fraction of a year comes to whole months. */
static bool add_amount(Reader *r, Decimal count, TimePart unit) {
    if (!part_is_unit(unit) || r->seen & 1U << unit)
        return false;
    r->seen |= 1U << unit;
    Interval amount = interval_of_unit(unit);
    if (unit >= PART_YEAR) {
        Decimal months = decimal_from_scaled(amount.months, 0);
        amount.months = 1;
        if (!decimal_multiply(&count, &months) || !decimal_rescale(&count, 0))
            return false;
    }
    int places = unit <= PART_SECOND ? MAX_FRACTION_DIGITS : USUAL_SECOND_PLACES;
    return interval_multiply(&amount, &count, places) && interval_add(&r->total, amount);
}

/* What follows the first number and colon of h:m, h:m:s or m:s. */
static bool read_clock(Reader *r, Decimal first, bool is_negative) {
    Decimal second;
    Decimal third = {0};
    if (first.scale || !take_number(r, is_negative, &second) || !is_below(second, 60))
        return false;
    bool has_third = take(r, ':');
    if (has_third && (second.scale || !take_number(r, is_negative, &third) || !is_below(third, 60)))
        return false;
    bool counts_minutes = r->units.first == PART_MINUTE && r->units.last == PART_SECOND;
    if (!has_third && (second.scale || counts_minutes))
        return add_amount(r, first, PART_MINUTE) && add_amount(r, second, PART_SECOND);
    return add_amount(r, first, PART_HOUR) && add_amount(r, second, PART_MINUTE) &&
           add_amount(r, third, PART_SECOND);
}

static bool read_years_and_months(Reader *r, Decimal years, bool is_negative) {
    Decimal months;
    return !years.scale && take_number(r, is_negative, &months) && !months.scale &&
           is_below(months, 12) && add_amount(r, years, PART_YEAR) &&
           add_amount(r, months, PART_MONTH);
}

/* A number with no unit counts days if a time follows, and at the end counts the last unit. */
static TimePart read_unit(Reader *r) {
    skip_gap(r);
    const char *word = r->next;
    while (ascii_is_letter(peek(r)))
        r->next++;
    if (r->next > word)
        return part_named(word, (size_t)(r->next - word));
    if (r->next == r->end)
        return r->units.last;
    const char *c = r->next + (*r->next == '+' || *r->next == '-');
    while (c < r->end && ascii_is_digit(*c))
        c++;
    return (c < r->end ? *c == ':' : r->units.last == PART_HOUR) ? PART_DAY : PART_UNKNOWN;
}

static bool read_term(Reader *r) {
    bool is_negative = take_minus(r);
    skip_gap(r);
    Decimal number;
    if (!take_number(r, is_negative, &number))
        return false;
    if (take(r, ':'))
        return read_clock(r, number, is_negative);
    if (take(r, '-'))
        return read_years_and_months(r, number, is_negative);
    return add_amount(r, number, read_unit(r));
}

static bool read_terms(Reader *r) {
    for (skip_gap(r); r->next < r->end; skip_gap(r)) {
        if (span_is_word(r->next, (size_t)(r->end - r->next), "AGO")) {
            r->total = interval_negated(r->total);
            break;
        }
        if (!read_term(r))
            return false;
    }
    return true;
}

/* What follows the P of ISO 8601, where M is a month until the T. */
static bool read_iso(Reader *r) {
    bool is_time = false;
    while (r->next < r->end) {
        is_time = is_time || take(r, 'T');
        Decimal number;
        if (!take_number(r, take_minus(r), &number) || r->next == r->end)
            return false;
        TimePart unit = part_named(r->next++, 1);
        if (unit == PART_MINUTE && !is_time)
            unit = PART_MONTH;
        if (is_time != (unit < PART_DAY) || !add_amount(r, number, unit))
            return false;
    }
    return true;
}

bool interval_parse(const char *text, size_t length, IntervalUnits units, Interval *interval) {
    trim_span(&text, &length);
    Reader reader = {text, text + length, units, .seen = 0};
    take(&reader, '@');
    bool is_read = take(&reader, 'P') ? read_iso(&reader) : read_terms(&reader);
    *interval = reader.total;
    return is_read && reader.seen;
}

typedef struct {
    char *out;
    size_t length;
    bool follows_minus; /* so that a part which is not negative must say so */
} Spelling;

static const char *separator(const Spelling *s, bool is_negative) {
    if (s->length == 0)
        return is_negative ? "-" : "";
    if (is_negative)
        return " -";
    return s->follows_minus ? " +" : " ";
}

static int64_t magnitude(int64_t number) {
    return number < 0 ? -number : number;
}

static void spell_count(Spelling *s, int64_t count, const char *unit) {
    if (count == 0)
        return;
    s->length +=
        (size_t)snprintf(s->out + s->length, INTERVAL_TEXT_SIZE - s->length, "%s%" PRId64 " %s%s",
                         separator(s, count < 0), magnitude(count), unit, count == 1 ? "" : "s");
    s->follows_minus = count < 0;
}

static void spell_clock(Spelling *s, Interval interval) {
    Interval clock = interval_signed_clock(interval);
    int64_t seconds = magnitude(clock.seconds);
    s->length += (size_t)snprintf(
        s->out + s->length, INTERVAL_TEXT_SIZE - s->length, "%s%02" PRId64 ":%02d:%02d.%012" PRId64,
        separator(s, interval.seconds < 0), seconds / 3600, (int)(seconds / 60 % 60),
        (int)(seconds % 60), magnitude(clock.picoseconds));
    int places = interval_places(interval);
    s->length -= (size_t)(MAX_FRACTION_DIGITS - places + (places == 0));
    s->out[s->length] = '\0';
}

size_t interval_text(Interval interval, char out[INTERVAL_TEXT_SIZE]) {
    Spelling spelling = {.length = 0};
    spelling.out = out;
    spell_count(&spelling, interval.months / 12, "year");
    spell_count(&spelling, interval.months % 12, "mon");
    spell_count(&spelling, interval.days, "day");
    if (spelling.length == 0 || interval.seconds || interval.picoseconds)
        spell_clock(&spelling, interval);
    return spelling.length;
}
