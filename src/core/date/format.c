/* Turns a format's text into its parts, and refuses one that could not give a sure date. */
#include "src/core/date/format.h"

#include <string.h>

#include "src/core/base/ascii.h"
#include "src/core/base/os.h"

enum { MAX_PART_DIGITS = 18 }; /* so that every part fits an int64_t */

static const struct {
    char letter;
    size_t most_digits;
    const char *name;
} UNITS[UNIT_COUNT] = {
    [UNIT_CENTURY] = {'C', 2, "century"},
    [UNIT_DECADE] = {'F', 1, "decade"},
    [UNIT_YEAR] = {'Y', MAX_PART_DIGITS, "year"},
    [UNIT_MONTH] = {'M', MAX_PART_DIGITS, "month"},
    [UNIT_DAY] = {'D', MAX_PART_DIGITS, "day"},
    [UNIT_DAY_OF_YEAR] = {'E', MAX_PART_DIGITS, "day of the year"},
    [UNIT_JULIAN] = {'J', MAX_PART_DIGITS, "count of days"},
    [UNIT_HOUR] = {'H', MAX_PART_DIGITS, "hour"},
    [UNIT_MINUTE] = {'N', MAX_PART_DIGITS, "minute"},
    [UNIT_SECOND] = {'S', MAX_PART_DIGITS, "second"},
    [UNIT_FRACTION] = {'T', MAX_FRACTION_DIGITS, "fraction of a second"},
    [UNIT_MILLISECONDS] = {'\0', MAX_PART_DIGITS, "count of milliseconds"}, /* only by name */
};

static const struct {
    const char *name;
    DateScheme scheme;
    MomentKind kind;
    uint8_t width, fraction_digits;
} NAMED_FORMATS[] = {
    {"ABSTIME", SCHEME_ABSTIME, MOMENT_TIMESTAMP, 15, 3},
    {"STCK", SCHEME_STCK, MOMENT_TIMESTAMP, STCK_SIZE, 6},
    {"BINDATE", SCHEME_BINDATE, MOMENT_DATE, BINDATE_SIZE, 0},
};

static bool has(const DateFormat *format, DateUnit unit) {
    return format->digits[unit] > 0;
}

static bool has_any(const DateFormat *format, DateUnit first, DateUnit last) {
    for (DateUnit unit = first; unit <= last; unit++)
        if (has(format, unit))
            return true;
    return false;
}

static bool copy_text(DateFormat *format, const char *text, Error *error) {
    format->width = strlen(text);
    if (format->width > MAX_FORMAT_LENGTH)
        return FAIL(error, STATUS_BAD_LAYOUT, "it is longer than %d characters", MAX_FORMAT_LENGTH);
    for (size_t i = 0; i < format->width; i++)
        format->text[i] = ascii_upper(text[i]);
    return true;
}

/* Most other notations write minutes as MM, so an M among the letters of a time is a slip. */
static bool mistakes_minutes(const DateFormat *format, size_t offset, size_t width) {
    const char *after = format->text + offset + width;
    char next = after[strspn(after, DATE_SEPARATORS)];
    bool follows_hour =
        format->part_count > 0 && format->parts[format->part_count - 1].unit == UNIT_HOUR;
    bool lacks_year = !strchr(format->text, 'Y');
    return follows_hour ? next == 'S' || lacks_year || has(format, UNIT_MONTH)
                        : next == 'S' && lacks_year;
}

/* The unit of the run of letters at `offset`; UNIT_COUNT if it has none. */
static DateUnit unit_of_run(const DateFormat *format, size_t offset, size_t width) {
    if (format->text[offset] == 'R')
        return UNIT_DECADE;
    DateUnit unit = 0;
    while (unit < UNIT_COUNT && UNITS[unit].letter != format->text[offset])
        unit++;
    if (unit == UNIT_DAY && width >= 3 && !strchr(format->text, 'M'))
        return UNIT_DAY_OF_YEAR;
    return unit;
}

static void append_part(DateFormat *format, DateUnit unit, size_t offset, size_t width) {
    format->parts[format->part_count++] =
        (DatePart){(uint8_t)unit, (uint8_t)offset, (uint8_t)width};
    format->digits[unit] = (uint8_t)width;
    format->digit_count += width;
}

static bool add_part(DateFormat *format, size_t offset, size_t width, Error *error) {
    DateUnit unit = unit_of_run(format, offset, width);
    if (unit == UNIT_COUNT)
        return FAIL(error, STATUS_BAD_LAYOUT,
                    "character %d is neither one of the letters C F R Y M D E J H N S T nor one of "
                    "the separators \"%s\", and the named formats are ABSTIME, STCK and BINDATE",
                    (int)offset + 1, DATE_SEPARATORS);
    if (unit == UNIT_DECADE && strspn(format->text + offset + 1, "Y") != 1)
        return FAIL(error, STATUS_BAD_LAYOUT, "F or R goes directly before one Y, as in FYMMDD");
    if (unit == UNIT_MONTH && mistakes_minutes(format, offset, width))
        return FAIL(error, STATUS_BAD_LAYOUT, "M is the month; write minutes as N, as in HHNNSS");
    if (unit == UNIT_FRACTION && format->text[offset + width] == 'H')
        return FAIL(error, STATUS_BAD_LAYOUT,
                    "T is a fraction of a second, and cannot separate the date from the time; "
                    "for ISO text use SQLite's datetime()");
    if (has(format, unit))
        return FAIL(error, STATUS_BAD_LAYOUT, "it gives the %s twice", UNITS[unit].name);
    if (width > UNITS[unit].most_digits)
        return FAIL(error, STATUS_BAD_LAYOUT, "the %s may have at most %d digits", UNITS[unit].name,
                    (int)UNITS[unit].most_digits);
    append_part(format, unit, offset, width);
    return true;
}

static bool add_parts(DateFormat *format, Error *error) {
    const char *text = format->text;
    for (size_t offset = strspn(text, DATE_SEPARATORS); text[offset];) {
        size_t width = 1;
        while (text[offset + width] == text[offset])
            width++;
        if (!add_part(format, offset, width, error))
            return false;
        offset += width;
        offset += strspn(text + offset, DATE_SEPARATORS);
    }
    return format->part_count > 0 ||
           FAIL(error, STATUS_BAD_LAYOUT, "it has no letters; write one such as YYYYMMDD");
}

static bool check_julian(const DateFormat *format, Error *error) {
    enum { DIGITS_TO_REACH_YEAR_1 = 7 }; /* it starts on the astronomers' day 1721426 */
    if (has_any(format, UNIT_CENTURY, UNIT_DAY_OF_YEAR))
        return FAIL(error, STATUS_BAD_LAYOUT,
                    "J is a whole date, in days after a base; for the day of the year write E, as "
                    "in YYYYEEE");
    if (format->settings.julian_base == ASTRONOMICAL_BASE &&
        format->digits[UNIT_JULIAN] < DIGITS_TO_REACH_YEAR_1)
        return FAIL(error, STATUS_BAD_LAYOUT,
                    "so few digits cannot reach year 1 from the default base in 4713 BC; set "
                    "julian_base to the date of day 0, such as 16001231 for INTEGER-OF-DATE");
    return true;
}

static bool check_calendar(const DateFormat *format, Error *error) {
    int year_digits = format->digits[UNIT_YEAR];
    if (year_digits == 0)
        return FAIL(error, STATUS_BAD_LAYOUT, "a date needs a year; add YYYY or YY");
    if (has(format, UNIT_CENTURY) && year_digits != 2)
        return FAIL(error, STATUS_BAD_LAYOUT, "C goes with a two-digit year; write CYY or CCYY");
    if ((year_digits == 1 && !has(format, UNIT_DECADE)) || year_digits == 3)
        return FAIL(error, STATUS_BAD_LAYOUT,
                    "the year must be YYYY or YY, or CYY for years after 1900");
    if (has(format, UNIT_DAY_OF_YEAR) && has_any(format, UNIT_MONTH, UNIT_DAY))
        return FAIL(error, STATUS_BAD_LAYOUT, "E is the day of the year; use it without M and D");
    return true;
}

static bool check_date(const DateFormat *format, Error *error) {
    if (has(format, UNIT_JULIAN))
        return check_julian(format, error);
    return !has_any(format, UNIT_CENTURY, UNIT_DAY_OF_YEAR) || check_calendar(format, error);
}

static MomentKind kind_of(const DateFormat *format) {
    if (!has_any(format, UNIT_HOUR, UNIT_FRACTION))
        return MOMENT_DATE;
    return has_any(format, UNIT_CENTURY, UNIT_JULIAN) ? MOMENT_TIMESTAMP : MOMENT_TIME;
}

static bool compile_letters(DateFormat *format, Error *error) {
    if (!add_parts(format, error) || !check_date(format, error))
        return false;
    memcpy(format->pattern, format->text, format->width);
    format->kind = kind_of(format);
    format->fraction_digits = format->digits[UNIT_FRACTION];
    format->allows_hour_24 = strstr(format->text, "HH.NN.SS") != NULL; /* Db2's spelling */
    format->mirrored = strchr(format->text, 'R') != NULL;
    return true;
}

/* False if the text is no format's name. */
static bool compile_name(DateFormat *format) {
    size_t i = 0;
    while (i < COUNT_OF(NAMED_FORMATS) && strcmp(format->text, NAMED_FORMATS[i].name) != 0)
        i++;
    if (i == COUNT_OF(NAMED_FORMATS))
        return false;
    format->scheme = NAMED_FORMATS[i].scheme;
    format->kind = NAMED_FORMATS[i].kind;
    format->width = NAMED_FORMATS[i].width;
    format->fraction_digits = NAMED_FORMATS[i].fraction_digits;
    if (format->scheme == SCHEME_ABSTIME) {
        memset(format->pattern, 'T', format->width);
        append_part(format, UNIT_MILLISECONDS, 0, format->width);
    }
    return true;
}

static bool apply_complement(DateFormat *format, Error *error) {
    if (!format->settings.complement)
        return true;
    if (date_format_is_raw(format))
        return FAIL(error, STATUS_BAD_LAYOUT, "it has bytes, not digits; leave out COMPLEMENT");
    if (format->mirrored)
        return FAIL(error, STATUS_BAD_LAYOUT, "RY is reversed already; leave out COMPLEMENT");
    format->mirrored = true;
    return true;
}

bool date_format_compile(DateFormat *format, const char *text, const DateSettings *settings,
                         Error *error) {
    *format = (DateFormat){.settings = *settings};
    if (!copy_text(format, text, error) ||
        !(compile_name(format) || compile_letters(format, error)) ||
        !apply_complement(format, error))
        return FAIL_AT(error, "date format \"%.60s\"", text);
    if (format->settings.year_window < 0)
        format->settings.year_window += os_local_time().year;
    return true;
}

bool date_format_fits(const DateFormat *format, size_t field_size, Error *error) {
    if (date_format_is_raw(format) && field_size != format->width)
        return FAIL(error, STATUS_BAD_LAYOUT,
                    "%s is %zu bytes, but the field has %zu; declare it as PIC X(%zu)",
                    format->text, format->width, field_size, format->width);
    return true;
}

bool date_format_decade(const DateFormat *format, size_t *offset, size_t *digits_after) {
    *digits_after = 0;
    for (size_t i = format->part_count; i-- > 0;) {
        *offset = format->parts[i].offset;
        if (format->parts[i].unit == UNIT_DECADE)
            return true;
        *digits_after += format->parts[i].width;
    }
    return false;
}

const char *date_format_default(size_t digits) {
    if (digits == 6)
        return "YYMMDD";
    return digits == 8 ? "YYYYMMDD" : NULL;
}

static void describe_base(int32_t base, Buffer *out) {
    Moment day_0 = {.kind = MOMENT_DATE};
    if (date_from_day_number(base, &day_0.date)) {
        char text[MOMENT_TEXT_SIZE];
        moment_text(&day_0, text);
        buffer_printf(out, ", day 0 is %s", text);
    } else {
        const Date landmark = {2000, 1, 1};
        buffer_printf(out, ", day %d is 2000-01-01", (int)(date_day_number(landmark) - base));
    }
}

void date_format_describe(const DateFormat *format, Buffer *out) {
    const DateSettings *settings = &format->settings;
    buffer_add_string(out, format->text);
    if (date_format_is_windowed(format))
        buffer_printf(out, ", years %d to %d", settings->year_window, settings->year_window + 99);
    if (has(format, UNIT_JULIAN))
        describe_base(settings->julian_base, out);
    if (settings->complement)
        buffer_add_string(out, ", complemented");
}
