#include "src/core/field/date_number.h"

#include <string.h>

typedef enum { YEAR_IN_FULL, YEAR_IN_WINDOW, YEAR_FROM_1900 } YearForm;

static const struct {
    const char *format;
    YearForm year;
    bool is_ordinal;
} FORMATS[] = {
    {"YYYYMMDD", YEAR_IN_FULL, false},  {"YYYYEEE", YEAR_IN_FULL, true},
    {"YYMMDD", YEAR_IN_WINDOW, false},  {"YYEEE", YEAR_IN_WINDOW, true},
    {"CYYMMDD", YEAR_FROM_1900, false}, {"CYYEEE", YEAR_FROM_1900, true},
};

static DateNumber form_of(YearForm year, bool is_ordinal, uint32_t window) {
    uint32_t one_year = is_ordinal ? 1000 : 10000;
    if (year == YEAR_IN_FULL)
        return (DateNumber){10000 * one_year, .is_ordinal = is_ordinal};
    if (year == YEAR_FROM_1900)
        return (DateNumber){1000 * one_year, 1900 * one_year, .is_ordinal = is_ordinal};
    return (DateNumber){100 * one_year, window / 100 * 100 * one_year, window % 100 * one_year,
                        100 * one_year, is_ordinal};
}

DateNumber date_number_of(const DateFormat *format) {
    for (size_t i = 0; i < COUNT_OF(FORMATS) && date_format_is_literal(format); i++)
        if (strcmp(format->text, FORMATS[i].format) == 0)
            return form_of(FORMATS[i].year, FORMATS[i].is_ordinal,
                           (uint32_t)format->settings.year_window);
    return (DateNumber){0};
}
