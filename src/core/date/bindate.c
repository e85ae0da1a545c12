#include "src/core/date/bindate.h"

#include <stdio.h>
#include <string.h>

#include "src/core/base/ascii.h"

enum {
    FIRST_DAY = 109573, /* the day number of 1901-01-01 */
    LAST_DAY = 182256,  /* 2099-12-31 */
};

enum { YEAR, MONTH, DAY, PART_COUNT };

static const struct {
    char letter;
    uint8_t parts[PART_COUNT];
} ORDERS[] = {
    {'S', {YEAR, MONTH, DAY}},
    {'E', {DAY, MONTH, YEAR}},
    {'A', {MONTH, DAY, YEAR}},
};

static const int FULL_WIDTHS[PART_COUNT] = {[YEAR] = 4, [MONTH] = 2, [DAY] = 2};

/* The parts from left to right; NULL if no order has this letter. */
static const uint8_t *parts_in_order(char letter) {
    for (size_t i = 0; i < COUNT_OF(ORDERS); i++)
        if (ORDERS[i].letter == letter)
            return ORDERS[i].parts;
    return NULL;
}

static bool is_separator(const char *text) {
    unsigned char lead = (unsigned char)text[0];
    size_t character_size = lead < 0xC0 ? 1U : 2U + (lead >= 0xE0) + (lead >= 0xF0);
    return lead != ' ' && !ascii_is_digit(lead) && strlen(text) == character_size;
}

bool bindate_style_parse(const char *text, BindateStyle *style, Error *error) {
    char order = ascii_upper(text[0]);
    if (!parts_in_order(order) || !is_separator(text + 1))
        return FAIL(error, STATUS_BAD_LAYOUT,
                    "'%.40s' is no date style; write S (ccyy-mm-dd), E (dd-mm-ccyy) or A "
                    "(mm-dd-ccyy), then one separator that is not a space or a digit, as in 'E/'",
                    text);
    *style = (BindateStyle){.order = order};
    memcpy(style->separator, text + 1, strlen(text + 1) + 1);
    return true;
}

static int full_year(Bindate bindate) {
    return 100 * bindate.century + bindate.year;
}

static Bindate bindate_of(int year, int month, int day) {
    return (Bindate){(uint8_t)(year / 100), (uint8_t)(year % 100), (uint8_t)month, (uint8_t)day};
}

bool bindate_is_null(Bindate bindate) {
    return (bindate.century | bindate.year | bindate.month | bindate.day) == 0;
}

bool bindate_to_date(Bindate bindate, Date *date) {
    return bindate.year <= 99 &&
           date_from_parts(full_year(bindate), bindate.month, bindate.day, date);
}

typedef struct {
    int values[PART_COUNT], widths[PART_COUNT];
} Numbers;

/* False unless the text is three numbers, none too wide, with the separator between them. */
static bool read_numbers(const char *text, size_t length, const BindateStyle *style,
                         Numbers *numbers) {
    const uint8_t *parts = parts_in_order(style->order);
    size_t at = 0;
    *numbers = (Numbers){0};
    for (size_t i = 0; i < PART_COUNT; i++) {
        size_t gap = i > 0 ? strlen(style->separator) : 0;
        if (length - at <= gap || memcmp(text + at, style->separator, gap) != 0)
            return false;
        int part = parts[i];
        for (at += gap; at < length && ascii_is_digit(text[at]); at++) {
            if (++numbers->widths[part] > FULL_WIDTHS[part])
                return false;
            numbers->values[part] = 10 * numbers->values[part] + (text[at] - '0');
        }
        if (numbers->widths[part] == 0)
            return false;
    }
    return at == length;
}

Bindate bindate_parse(const char *text, size_t length, const BindateStyle *style, int this_year) {
    Numbers numbers;
    trim_span(&text, &length);
    if (!read_numbers(text, length, style, &numbers) || numbers.widths[YEAR] % 2 != 0)
        return (Bindate){0};
    if (numbers.widths[YEAR] == 2)
        numbers.values[YEAR] += this_year / 100 * 100;
    Date date;
    if (!date_from_parts(numbers.values[YEAR], numbers.values[MONTH], numbers.values[DAY], &date))
        return (Bindate){0};
    return bindate_of(date.year, date.month, date.day);
}

bool bindate_from_iso(const char *text, size_t length, Bindate *bindate) {
    BindateStyle iso = bindate_style_default();
    Numbers numbers = {0};
    trim_span(&text, &length);
    if (length > 0 && (!read_numbers(text, length, &iso, &numbers) ||
                       memcmp(numbers.widths, FULL_WIDTHS, sizeof FULL_WIDTHS) != 0))
        return false;
    *bindate = bindate_of(numbers.values[YEAR], numbers.values[MONTH], numbers.values[DAY]);
    return true;
}

bool bindate_format(Bindate bindate, const BindateStyle *style, char out[BINDATE_TEXT_SIZE]) {
    if (bindate_is_null(bindate))
        return snprintf(out, BINDATE_TEXT_SIZE, "%10s", "") > 0;
    if (bindate.century > 99 || bindate.year > 99 || bindate.month > 99 || bindate.day > 99)
        return false;
    const int values[] = {
        [YEAR] = full_year(bindate), [MONTH] = bindate.month, [DAY] = bindate.day};
    const uint8_t *parts = parts_in_order(style->order);
    size_t at = 0;
    for (size_t i = 0; i < PART_COUNT; i++)
        at += (size_t)snprintf(out + at, BINDATE_TEXT_SIZE - at, "%s%0*d",
                               i > 0 ? style->separator : "", FULL_WIDTHS[parts[i]],
                               values[parts[i]]);
    return true;
}

/* Carries months into years and days into months. False outside the calendar, as the null date is.
 */
static bool carried_day_number(Bindate bindate, int32_t *day_number) {
    int months = 12 * full_year(bindate) + bindate.month - 1;
    Date first_of_month;
    if (!date_from_parts(months / 12, months % 12 + 1, 1, &first_of_month))
        return false;
    *day_number = date_day_number(first_of_month) + bindate.day - 1;
    return true;
}

static bool day_number_in_range(Bindate bindate, int32_t *day_number) {
    return carried_day_number(bindate, day_number) && *day_number >= FIRST_DAY &&
           *day_number <= LAST_DAY;
}

int bindate_weekday(Bindate bindate) {
    int32_t day_number;
    return carried_day_number(bindate, &day_number) ? weekday_of(day_number) + 1 : 0;
}

Bindate bindate_add(Bindate bindate, int64_t days) {
    int32_t start;
    Date date;
    if (!day_number_in_range(bindate, &start) || days < FIRST_DAY - start ||
        days > LAST_DAY - start || !date_from_day_number(start + days, &date))
        return (Bindate){0};
    return bindate_of(date.year, date.month, date.day);
}

int32_t bindate_diff(Bindate a, Bindate b) {
    int32_t to;
    int32_t from;
    return day_number_in_range(a, &to) && day_number_in_range(b, &from) ? to - from : 0;
}

bool bindate_is_valid(Bindate bindate) {
    Date date;
    int32_t day_number;
    return bindate_to_date(bindate, &date) && day_number_in_range(bindate, &day_number);
}
