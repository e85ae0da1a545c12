/* TO_DATE and TO_TIMESTAMP: text that a template describes. */
#include <string.h>

#include "src/core/base/ascii.h"
#include "src/query/runtime/template.h"

enum { ABSENT = -1, MOST_DIGITS = 9 };

typedef struct {
    const char *next;
    int64_t parts[PART_UNKNOWN]; /* or ABSENT */
    int64_t picoseconds;
    bool has_12_hours, is_afternoon;
} Reading;

static bool is_alphanumeric(char c) {
    return ascii_is_letter(c) || ascii_is_digit(c);
}

/* A part may come twice only with the same value. */
static bool set_part(Reading *r, TimePart part, int64_t value) {
    bool agrees = r->parts[part] == ABSENT || r->parts[part] == value;
    r->parts[part] = value;
    return agrees;
}

/* Any separator stands for any other, or for none. */
static bool read_literal(Reading *r, const Pattern *pattern) {
    char c = *r->next;
    if (pattern->is_quoted || is_alphanumeric(pattern->literal)) {
        r->next += c != '\0';
        return !c || ascii_upper(c) == ascii_upper(pattern->literal);
    }
    r->next += c && !is_alphanumeric(c);
    return true;
}

static bool take_word(Reading *r, const char *word, size_t most) {
    size_t length = min_size(strlen(word), most);
    for (size_t i = 0; i < length; i++)
        if (ascii_upper(r->next[i]) != ascii_upper(word[i]))
            return false;
    r->next += length;
    return true;
}

static bool read_name(Reading *r, const Pattern *pattern) {
    bool is_month = pattern->part == PART_MONTH;
    size_t count = is_month ? COUNT_OF(MONTH_NAMES) : COUNT_OF(DAY_NAMES);
    for (size_t i = 0; i < count; i++)
        if (take_word(r, is_month ? MONTH_NAMES[i] : DAY_NAMES[i], (size_t)pattern->width))
            return set_part(r, pattern->part, (int64_t)i + is_month);
    return false;
}

static bool read_meridiem(Reading *r, const Pattern *pattern) {
    bool has_points = pattern->width > 2;
    r->has_12_hours = true;
    r->is_afternoon = take_word(r, has_points ? "P.M." : "PM", SIZE_MAX);
    return r->is_afternoon || take_word(r, has_points ? "A.M." : "AM", SIZE_MAX);
}

/* A short year is the one nearest to 2020. */
static int64_t full_year(int64_t year, int digits) {
    if (digits >= 4)
        return year;
    if (year < 100)
        return year + (year < 70 ? 2000 : 1900);
    return year + (year < 520 ? 2000 : 1000);
}

static bool store_number(Reading *r, const Pattern *pattern, int64_t number, int digits) {
    switch (pattern->form) {
    case FORM_LAST_DIGITS:
        return set_part(r, pattern->part, full_year(number, digits));
    case FORM_FRACTION:
        r->picoseconds = number * (int64_t)power_of_ten(MAX_FRACTION_DIGITS - digits);
        return digits <= pattern->width;
    case FORM_SECOND_OF_DAY:
        return set_part(r, PART_HOUR, number / 3600) &&
               set_part(r, PART_MINUTE, number / 60 % 60) && set_part(r, PART_SECOND, number % 60);
    case FORM_FROM_ONE:
        return number >= 1 && number <= 7 && set_part(r, pattern->part, number - 1);
    default:
        r->has_12_hours |= pattern->form == FORM_HOUR_OF_12;
        return set_part(r, pattern->part, number);
    }
}

/* Only its width can tell where a number ends if another follows at once. */
static bool read_number(Reading *r, const Pattern *pattern, bool is_fixed) {
    int64_t number = 0;
    int digits = 0;
    for (; digits < (is_fixed ? pattern->width : MOST_DIGITS) && ascii_is_digit(*r->next); digits++)
        number = number * 10 + (*r->next++ - '0');
    if (digits < (is_fixed ? pattern->width : 1))
        return false;
    for (int i = 0; pattern->is_ordinal && i < 2; i++)
        r->next += ascii_is_letter(*r->next);
    return store_number(r, pattern, number, digits);
}

static bool is_word(PatternForm form) {
    return form == FORM_NAME || form == FORM_MERIDIEM;
}

static bool number_follows(Template rest) {
    Pattern next;
    Error unused;
    return template_next(&rest, &next, &unused) == TEMPLATE_PATTERN &&
           (next.form == FORM_LITERAL ? ascii_is_digit(next.literal) : !is_word(next.form));
}

/* The text may stop short of the time of day. */
static bool read_pattern(Reading *r, const Pattern *pattern, Template rest) {
    if (pattern->form == FORM_LITERAL)
        return read_literal(r, pattern);
    r->next = skip_spaces(r->next);
    if (!*r->next)
        return pattern->part < PART_DAY;
    if (is_word(pattern->form))
        return (pattern->form == FORM_NAME ? read_name : read_meridiem)(r, pattern);
    return read_number(r, pattern,
                       !pattern->is_unpadded && !pattern->is_ordinal && number_follows(rest));
}

static bool is_readable(const Pattern *pattern) {
    return pattern->form != FORM_ROMAN && pattern->form != FORM_WEEK_COUNT &&
           pattern->form != FORM_ISO_DAY_OF_YEAR && pattern->part != PART_CENTURY &&
           pattern->part != PART_QUARTER;
}

static int64_t part_or(const Reading *r, TimePart part, int64_t otherwise) {
    return r->parts[part] == ABSENT ? otherwise : r->parts[part];
}

/* The fourth of January is always in week 1. */
static bool iso_date(const Reading *r, Date *date) {
    int64_t week = part_or(r, PART_WEEK, 1);
    int64_t day = part_or(r, PART_ISODOW, 1);
    return day >= 1 && day <= 7 && date_from_parts(r->parts[PART_ISOYEAR], 1, 4, date) &&
           date_from_day_number(
               date_day_number(*date) - iso_week_date(*date).day + (week - 1) * 7 + day, date);
}

static bool find_date(const Reading *r, Date *date) {
    const int64_t *parts = r->parts;
    if (parts[PART_JULIAN] != ABSENT)
        return date_from_day_number(parts[PART_JULIAN] + JULIAN_DAY_ZERO, date);
    if (parts[PART_ISOYEAR] != ABSENT)
        return iso_date(r, date);
    if (parts[PART_DOY] != ABSENT)
        return date_from_day_of_year(parts[PART_YEAR], parts[PART_DOY], date);
    return date_from_parts(parts[PART_YEAR], part_or(r, PART_MONTH, 1), part_or(r, PART_DAY, 1),
                           date);
}

/* Every part that was read must be true of the result, but for the name of the day. */
static bool find_moment(Reading *r, Moment *moment) {
    int64_t *hour = &r->parts[PART_HOUR];
    if (r->has_12_hours && *hour != ABSENT) {
        if (*hour < 1 || *hour > 12)
            return false;
        *hour = *hour % 12 + (r->is_afternoon ? 12 : 0);
    }
    if (!find_date(r, &moment->date))
        return false;
    add_to_clock(moment,
                 part_or(r, PART_HOUR, 0) * 3600 + part_or(r, PART_MINUTE, 0) * 60 +
                     part_or(r, PART_SECOND, 0),
                 r->picoseconds);
    for (int part = PART_SECOND; part <= PART_JULIAN; part++)
        if (part != PART_DOW && r->parts[part] != ABSENT &&
            r->parts[part] != moment_part(moment, (TimePart)part))
            return false;
    return true;
}

static bool read_text(Reading *r, const char *format, Error *error) {
    const char *text = r->next;
    Template template = {format, false};
    Pattern pattern;
    TemplateStep step = TEMPLATE_END;
    bool matches = true;
    r->next = skip_spaces(text);
    while (matches && (step = template_next(&template, &pattern, error)) == TEMPLATE_PATTERN) {
        if (!is_readable(&pattern))
            return FAIL_STATE(error, "22007", "the pattern %s is only for TO_CHAR", pattern.name);
        matches = read_pattern(r, &pattern, template);
    }
    if (step == TEMPLATE_FAULT)
        return false;
    if (!matches || *skip_spaces(r->next))
        return FAIL_STATE(error, "22007", "'%.100s' does not match the format '%.100s'", text,
                          format);
    return r->parts[PART_YEAR] != ABSENT || r->parts[PART_ISOYEAR] != ABSENT ||
           r->parts[PART_JULIAN] != ABSENT ||
           FAIL_STATE(error, "22007", "the format '%.100s' needs a year", format);
}

bool parse_moment(const Call *call, Error *error) {
    const char *text = call_text(call, 0, error);
    const char *format = text ? call_text(call, 1, error) : NULL;
    Reading reading = {.next = text};
    for (size_t i = 0; i < COUNT_OF(reading.parts); i++)
        reading.parts[i] = ABSENT;
    MomentType type;
    if (!format || !argument_moment_type(call, &type, error) || !read_text(&reading, format, error))
        return false;
    Moment moment = {0};
    if (!find_moment(&reading, &moment))
        return FAIL_STATE(error, "22008", "'%.100s' as '%.100s' is no real date or time", text,
                          format);
    return result_moment(call, moment, type);
}
