/* Stored digits to a Moment, in two steps: split them into the format's units, then check and join
 * those. This runs for every row, so the spellings of "no date" are looked for only after a value
 * has failed, which is also what lets year 00 or 99 alone be a year. */
#include "src/core/date/stored.h"

#include <string.h>

#include "src/core/base/ascii.h"

/* Joining units */

static int64_t full_year(const DateFormat *format, const Units *units) {
    int64_t year = units->of[UNIT_YEAR];
    if (format->digits[UNIT_DECADE] > 0)
        return BASE_YEAR + 10 * units->of[UNIT_DECADE] + year;
    if (format->digits[UNIT_YEAR] != 2)
        return year;
    if (format->digits[UNIT_CENTURY] > 0)
        return (format->digits[UNIT_CENTURY] == 1 ? BASE_YEAR : 0) + 100 * units->of[UNIT_CENTURY] +
               year;
    int first = format->settings.year_window;
    year += first - first % 100;
    return year < first ? year + 100 : year;
}

static Fault join_date(const DateFormat *format, const Units *units, Date *date) {
    if (format->digits[UNIT_JULIAN] > 0)
        return date_from_day_number(format->settings.julian_base + units->of[UNIT_JULIAN], date)
                   ? NULL
                   : "the count of days leads outside the years 1 to 9999";
    int64_t year = full_year(format, units);
    if (year < FIRST_YEAR || year > LAST_YEAR)
        return "the year is not 1 to 9999";
    if (format->digits[UNIT_DAY_OF_YEAR] > 0)
        return date_from_day_of_year(year, units->of[UNIT_DAY_OF_YEAR], date)
                   ? NULL
                   : "the day is not in the year";
    int64_t month = format->digits[UNIT_MONTH] > 0 ? units->of[UNIT_MONTH] : 1;
    int64_t day = format->digits[UNIT_DAY] > 0 ? units->of[UNIT_DAY] : 1;
    if (date_from_parts(year, month, day, date))
        return NULL;
    return month < 1 || month > 12 ? "the month is not 1 to 12" : "the day is not in the month";
}

static void set_last_second(Moment *moment) {
    moment->hour = 23;
    moment->minute = moment->second = 59;
}

static Fault join_time(const DateFormat *format, const Units *units, Moment *moment) {
    const int64_t *of = units->of;
    if (of[UNIT_HOUR] == 24 && format->allows_hour_24 && of[UNIT_MINUTE] == 0 &&
        of[UNIT_SECOND] == 0 && of[UNIT_FRACTION] == 0) {
        set_last_second(moment);
        return NULL;
    }
    if (of[UNIT_HOUR] > 23)
        return "the hour is not 0 to 23";
    if (of[UNIT_MINUTE] > 59)
        return "the minute is not 0 to 59";
    if (of[UNIT_SECOND] > 59)
        return "the second is not 0 to 59";
    moment->hour = (uint8_t)of[UNIT_HOUR];
    moment->minute = (uint8_t)of[UNIT_MINUTE];
    moment->second = (uint8_t)of[UNIT_SECOND];
    moment->fraction = (uint64_t)of[UNIT_FRACTION];
    return NULL;
}

bool is_julian_null(const DateFormat *format, int64_t days) {
    return format->digits[UNIT_JULIAN] > 0 && format->settings.has_julian_null &&
           days == format->settings.julian_null;
}

Moment blank_moment(const DateFormat *format) {
    return (Moment){.kind = format->kind, .fraction_digits = (uint8_t)format->fraction_digits};
}

static DateOutcome join(const DateFormat *format, Units *units, Moment *moment, Fault *fault) {
    if (format->mirrored)
        mirror_units(format, units);
    if (is_julian_null(format, units->of[UNIT_JULIAN]))
        return DATE_ABSENT;
    *moment = blank_moment(format);
    if (format->scheme == SCHEME_ABSTIME) {
        *fault = moment_from_ticks((uint64_t)units->of[UNIT_MILLISECONDS], moment);
    } else {
        *fault = format->kind == MOMENT_TIME ? NULL : join_date(format, units, &moment->date);
        if (!*fault && format->kind != MOMENT_DATE)
            *fault = join_time(format, units, moment);
    }
    return *fault ? DATE_INVALID : DATE_READ;
}

static Fill fill_of_zeros(const DateFormat *format) {
    return format->mirrored ? FILL_HIGH : FILL_LOW;
}

static Fill fill_of_nines(const DateFormat *format) {
    return format->mirrored ? FILL_LOW : FILL_HIGH;
}

DateOutcome read_fill(const DateFormat *format, Fill fill, Moment *moment) {
    if (fill == FILL_OTHER)
        return DATE_INVALID;
    if (fill == FILL_LOW || !format->settings.high_date_is_max || format->kind == MOMENT_TIME)
        return DATE_ABSENT;
    /* It means "never", so no real moment may sort after it. */
    *moment = blank_moment(format);
    moment->date = (Date){LAST_YEAR, 12, 31};
    if (format->kind == MOMENT_TIMESTAMP) {
        set_last_second(moment);
        moment->fraction = power_of_ten(moment->fraction_digits) - 1;
    }
    return DATE_READ;
}

/* Numbers */

static int64_t take_remainder(uint64_t *number, uint64_t divisor) {
    uint64_t remainder = *number % divisor;
    *number /= divisor;
    return (int64_t)remainder;
}

/* The usual widths are spelled out, since a constant divisor compiles to a multiplication. */
static int64_t take_last_digits(uint64_t *number, size_t width) {
    switch (width) {
    case 2:
        return take_remainder(number, 100);
    case 3:
        return take_remainder(number, 1000);
    case 4:
        return take_remainder(number, 10000);
    default:
        return take_remainder(number, power_of_ten((int)width));
    }
}

/* 0 unless the number is nines alone. */
static size_t count_nines(uint64_t number) {
    size_t nines = 0;
    for (; number % 10 == 9; number /= 10)
        nines++;
    return number == 0 ? nines : 0;
}

/* A program may take its date from as many nines as the field has, not only as the format has. */
static Fault split_number(const DateFormat *format, uint64_t number, Units *units) {
    for (size_t i = format->part_count; i-- > 0;)
        units->of[format->parts[i].unit] = take_last_digits(&number, format->parts[i].width);
    bool fits = number == 0 || (format->settings.complement && count_nines(number) > 0);
    return fits ? NULL : "it has more digits than the date format";
}

static Fill fill_of_number(const DateFormat *format, uint64_t number) {
    if (number == 0)
        return fill_of_zeros(format);
    return count_nines(number) >= format->digit_count ? fill_of_nines(format) : FILL_OTHER;
}

DateOutcome date_from_number(const DateFormat *format, uint64_t number, Moment *moment,
                             const char **reason) {
    Units units = {0};
    *reason = split_number(format, number, &units);
    DateOutcome outcome = *reason ? DATE_INVALID : join(format, &units, moment, reason);
    if (outcome != DATE_INVALID)
        return outcome;
    return read_fill(format, fill_of_number(format, number), moment);
}

DateOutcome date_from_integer(const DateFormat *format, int64_t integer, Moment *moment,
                              const char **reason) {
    if (integer >= 0)
        return date_from_number(format, (uint64_t)integer, moment, reason);
    *reason = "it is negative";
    return is_julian_null(format, integer) ? DATE_ABSENT : DATE_INVALID;
}

/* Characters */

static bool is_padding(char c) {
    return c == ' ' || c == '\0';
}

/* Brings stored characters to the format's width. Padding within that width stays, and is refused
 * later: dropping it would move the digits, and read "1201  " as 2000-12-01. */
static Fault align(const DateFormat *format, const char *characters, size_t length,
                   char aligned[MAX_FORMAT_LENGTH]) {
    while (length > format->width && is_padding(characters[length - 1]))
        length--;
    size_t start = 0;
    size_t fewest = format->parts[0].unit == UNIT_DECADE ? format->width : 0; /* space is 1740 */
    while (length - start > fewest && characters[start] == ' ')
        start++;
    if (start == length)
        return "it is blank";
    while (length - start > format->width && characters[start] == '0')
        start++;
    while (length - start > format->width && characters[start] == '9' &&
           format->settings.complement)
        start++;
    size_t kept = length - start;
    if (kept > format->width)
        return "it is longer than the date format";
    size_t zeros = format->width - kept;
    if (zeros > 0 && characters[0] == ' ' && strncmp(format->text, "YYYY", 4) == 0)
        return "its century is blank";
    for (size_t i = 0; i < zeros; i++)
        aligned[i] = format->pattern[i] == ' ' ? ' ' : '0';
    memcpy(aligned + zeros, characters + start, kept);
    return NULL;
}

static bool separators_match(const DateFormat *format, const char *characters) {
    for (size_t i = 0; i < format->width; i++)
        if (!ascii_is_letter(format->pattern[i]) && characters[i] != format->pattern[i])
            return false;
    return true;
}

static Fault read_part(DatePart part, const char *characters, int64_t *value) {
    const char *c = characters + part.offset;
    if (part.unit == UNIT_DECADE) {
        *value = *c - '0';
        return is_decade(*value) ? NULL : "the decade is not a character from space to I";
    }
    int64_t number = 0;
    for (const char *end = c + part.width; c < end; c++) {
        if (!ascii_is_digit(*c))
            return "it has something else where the date format has a digit";
        number = 10 * number + (*c - '0');
    }
    *value = number;
    return NULL;
}

static Fault split_aligned(const DateFormat *format, const char *characters, Units *units) {
    if (format->digit_count < format->width && !separators_match(format, characters))
        return "its separators are not those of the date format";
    Fault fault = NULL;
    for (size_t i = 0; i < format->part_count && !fault; i++)
        fault = read_part(format->parts[i], characters, &units->of[format->parts[i].unit]);
    return fault;
}

static Fault split_characters(const DateFormat *format, const char *characters, size_t length,
                              Units *units) {
    if (length == format->width && characters[0] != ' ')
        return split_aligned(format, characters, units);
    char aligned[MAX_FORMAT_LENGTH] = {0};
    Fault fault = align(format, characters, length, aligned);
    return fault ? fault : split_aligned(format, aligned, units);
}

/* Padding and the format's own separators count for nothing, so "  /  /  " is blank. */
static Fill fill_of_characters(const DateFormat *format, const char *characters, size_t length) {
    size_t zeros = 0;
    size_t nines = 0;
    size_t high_values = 0;
    for (size_t i = 0; i < length; i++) {
        char c = characters[i];
        if (c == '0' && nines == 0)
            zeros++;
        else if (c == '9')
            nines++;
        else if ((uint8_t)c == 0xFF)
            high_values++;
        else if (!is_padding(c) && (ascii_is_letter(c) || !strchr(format->pattern, c)))
            return FILL_OTHER;
    }
    if (high_values > 0)
        return zeros + nines == 0 && high_values >= min_size(length, format->digit_count)
                   ? FILL_HIGH
                   : FILL_OTHER;
    if (nines > 0)
        return nines >= format->digit_count ? fill_of_nines(format) : FILL_OTHER;
    if (zeros == 0)
        return FILL_LOW;
    bool decade_is_no_zero =
        format->digits[UNIT_DECADE] > 0 && zeros < min_size(length, format->digit_count);
    return decade_is_no_zero ? FILL_OTHER : fill_of_zeros(format);
}

DateOutcome date_from_characters(const DateFormat *format, const char *characters, size_t length,
                                 Moment *moment, const char **reason) {
    Units units = {0};
    *reason = split_characters(format, characters, length, &units);
    DateOutcome outcome = *reason ? DATE_INVALID : join(format, &units, moment, reason);
    if (outcome != DATE_INVALID)
        return outcome;
    return read_fill(format, fill_of_characters(format, characters, length), moment);
}
