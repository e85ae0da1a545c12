#include "src/core/date/date_form.h"

enum { FIRST_COBOL_YEAR = 1601, FIRST_WINDOW_END = FIRST_COBOL_YEAR + 99 };

static const struct {
    const char *name;
    int32_t year_unit;
    int32_t last_without_century;
} FORMS[] = {
    [FORM_YYYYMMDD] = {"YYYYMMDD", 10000, 991231},
    [FORM_YYYYDDD] = {"YYYYDDD", 1000, 99366},
    [FORM_YYYY] = {"YYYY", 1, 99},
};

const char *date_form_name(DateForm form) {
    return FORMS[form].name;
}

bool date_from_form(DateForm form, int64_t digits, Date *date) {
    if (form == FORM_YYYYMMDD)
        return date_from_parts(digits / 10000, digits / 100 % 100, digits % 100, date);
    if (form == FORM_YYYYDDD)
        return date_from_day_of_year(digits / 1000, digits % 1000, date);
    return date_from_parts(digits, 1, 1, date);
}

int32_t date_in_form(DateForm form, Date date) {
    if (form == FORM_YYYYMMDD)
        return 10000 * date.year + 100 * date.month + date.day;
    if (form == FORM_YYYYDDD)
        return 1000 * date.year + date_day_of_year(date);
    return date.year;
}

static bool is_cobol_year(int64_t year) {
    return year >= FIRST_COBOL_YEAR && year <= LAST_YEAR;
}

int date_form_fault(DateForm form, int64_t digits) {
    if (!is_cobol_year(digits / FORMS[form].year_unit))
        return 1;
    Date date;
    if (date_from_form(form, digits, &date))
        return 0;
    int64_t month = digits / 100 % 100;
    return form == FORM_YYYYMMDD && month >= 1 && month <= 12 ? 3 : 2;
}

int32_t date_form_drop_century(DateForm form, int32_t digits) {
    return digits % (100 * FORMS[form].year_unit);
}

bool date_form_add_century(DateForm form, int64_t digits, int64_t offset, int64_t this_year,
                           int32_t *expanded) {
    if (digits < 0 || digits > FORMS[form].last_without_century || !is_cobol_year(this_year) ||
        offset < FIRST_WINDOW_END - this_year || offset > LAST_YEAR - this_year)
        return false;
    int64_t unit = FORMS[form].year_unit;
    int64_t century = (this_year + offset - digits / unit) / 100;
    *expanded = (int32_t)(100 * century * unit + digits);
    return true;
}
