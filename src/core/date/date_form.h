/* The forms in which COBOL's intrinsic functions hold a date in one integer. */
#pragma once

#include "src/core/date/calendar.h"

typedef enum { FORM_YYYYMMDD, FORM_YYYYDDD, FORM_YYYY } DateForm;

const char *date_form_name(DateForm form);

/* False unless the digits name a real day. A year alone names its first. */
bool date_from_form(DateForm form, int64_t digits, Date *date);
int32_t date_in_form(DateForm form, Date date);

/* 0 for a real day from 1601 to 9999; else the first part at fault, counting the year as 1. */
int date_form_fault(DateForm form, int64_t digits);

int32_t date_form_drop_century(DateForm form, int32_t digits);

/* Expands a two-digit year into the 100 years that end at `this_year + offset`. As in COBOL, the
 * month and the day are not checked. False if the digits are negative or past the end of year 99,
 * if `this_year` is not 1601 to 9999, or if the window is not within those years. */
bool date_form_add_century(DateForm form, int64_t digits, int64_t offset, int64_t this_year,
                           int32_t *expanded);
