#include "src/core/date/ibm_pattern.h"

#include <stdio.h>

#include "src/core/base/ascii.h"

static size_t run_of(char letter, const char *text, size_t length) {
    size_t count = 0;
    while (count < length && ascii_upper(text[count]) == letter)
        count++;
    return count;
}

bool ibm_pattern_parse(IbmPattern *pattern, const char *text, size_t length, Error *error) {
    size_t before = run_of('X', text, length);
    size_t year = run_of('Y', text + before, length - before);
    size_t after = length - before - year;
    if ((year != 2 && year != 4) || (before && after) || before + after > IBM_MOST_XS ||
        run_of('X', text + before + year, after) != after)
        return FAIL(error, STATUS_BAD_LAYOUT,
                    "'%.*s' is no DATE FORMAT pattern; write YY or YYYY, with up to four Xs either "
                    "after it or before it",
                    (int)min_size(length, 60), text);
    *pattern = (IbmPattern){(int)year, (int)(before + after), before > 0};
    return true;
}

/* Puts `rest` where the pattern has its Xs. */
static void spell(IbmPattern pattern, const char *rest, char out[IBM_FORMAT_SIZE]) {
    const char *year = ibm_is_windowed(pattern) ? "YY" : "YYYY";
    (void)snprintf(out, IBM_FORMAT_SIZE, "%.4s%.4s", pattern.year_last ? rest : year,
                   pattern.year_last ? year : rest);
}

bool ibm_date_format(IbmPattern pattern, DateOrder order, char format[IBM_FORMAT_SIZE]) {
    static const char *const MEANINGS[IBM_MOST_XS + 1] = {"", "", "MM", "EEE", "MMDD"};
    bool needs_order = pattern.year_last && pattern.xs == IBM_MOST_XS;
    spell(pattern, needs_order && order == DATE_ORDER_DMY ? "DDMM" : MEANINGS[pattern.xs], format);
    return !needs_order || order != DATE_ORDER_UNSET;
}

bool ibm_compatible_in_procedure(IbmPattern a, IbmPattern b) {
    return a.xs == b.xs && a.year_last == b.year_last;
}

static bool is_year_and_month_of(IbmPattern part, IbmPattern whole) {
    return part.xs == 2 && whole.xs == IBM_MOST_XS && !part.year_last && !whole.year_last;
}

bool ibm_compatible_in_data(IbmPattern a, IbmPattern b) {
    return a.year_digits == b.year_digits &&
           (ibm_compatible_in_procedure(a, b) || a.xs == 0 || b.xs == 0 ||
            is_year_and_month_of(a, b) || is_year_and_month_of(b, a));
}

bool year_expander_init(YearExpander *expander, IbmPattern pattern, const DateSettings *settings,
                        Error *error) {
    DateSettings plain = *settings;
    plain.complement = false; /* it covers the Xs too, so it is undone before the window */
    *expander = (YearExpander){.pattern = pattern, .complement = settings->complement};
    return date_format_compile(&expander->window, "YY", &plain, error);
}

bool year_expand(const YearExpander *expander, int64_t stored, int64_t *expanded,
                 const char **reason) {
    IbmPattern pattern = expander->pattern;
    int64_t nines = (int64_t)power_of_ten(ibm_digits(pattern)) - 1;
    if (stored < 0 || stored > nines) {
        *reason = stored < 0 ? "it is negative" : "it has more digits than the date format";
        return false;
    }
    int64_t number = *expanded = expander->complement ? nines - stored : stored;
    if (!ibm_is_windowed(pattern))
        return true;
    int64_t shift = (int64_t)power_of_ten(pattern.xs);
    int64_t year = pattern.year_last ? number % 100 : number / shift;
    Moment moment;
    if (date_from_integer(&expander->window, year, &moment, reason) != DATE_READ)
        return false;
    *expanded = pattern.year_last ? number / 100 * 10000 + moment.date.year
                                  : moment.date.year * shift + number % shift;
    return true;
}

int64_t year_contract(const YearExpander *expander, int64_t expanded) {
    IbmPattern pattern = expander->pattern;
    int64_t limit = (int64_t)power_of_ten(ibm_digits(pattern));
    int64_t number = pattern.year_last && ibm_is_windowed(pattern)
                         ? expanded / 10000 * 100 + expanded % 100
                         : expanded % limit;
    return expander->complement ? limit - 1 - number : number;
}

bool year_expand_date(const YearExpander *expander, Date date, int64_t *expanded,
                      const char **reason) {
    IbmPattern pattern = expander->pattern;
    DateOrder order = expander->window.settings.date_order;
    bool needs_order = pattern.year_last && pattern.xs == IBM_MOST_XS;
    if (pattern.xs == 1 || (needs_order && order == DATE_ORDER_UNSET)) {
        *reason = needs_order ? "date_order must say whether the day or the month is first"
                              : "a lone X is no part of a date";
        return false;
    }
    const int rests[IBM_MOST_XS + 1] = {0, 0, date.month, date_day_of_year(date),
                                        needs_order && order == DATE_ORDER_DMY
                                            ? 100 * date.day + date.month
                                            : 100 * date.month + date.day};
    int64_t rest = rests[pattern.xs];
    *expanded = pattern.year_last ? rest * 10000 + date.year
                                  : date.year * (int64_t)power_of_ten(pattern.xs) + rest;
    return true;
}

void year_expander_describe(const YearExpander *expander, Buffer *out) {
    char text[IBM_FORMAT_SIZE];
    spell(expander->pattern, &"XXXX"[IBM_MOST_XS - expander->pattern.xs], text);
    buffer_add_string(out, text);
    int first = expander->window.settings.year_window;
    if (ibm_is_windowed(expander->pattern))
        buffer_printf(out, ", years %d to %d", first, first + 99);
    no_dates_describe(expander->no_dates, out);
    if (expander->complement)
        buffer_add_string(out, ", complemented");
}
