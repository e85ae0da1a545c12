/* COBOL's integer-date functions.
 *
 *     SELECT date_of_integer(integer_of_date(20240229) + 1);    -- 20240301
 *     SELECT integer_of_date(15821015, 'LILIAN');               -- 1
 *
 * As in COBOL, an argument that names no day is no error: it gives 0, or -1 for a weekday. */
#include "sqlite-ext/function.h"

#include "src/base/ascii.h"
#include "src/date/calendar.h"

/* The forms in which one integer can name a day. */
enum { YYYYMMDD, YYYYDDD };

static const struct {
    const char *name;
    int32_t day_0; /* as a day number */
} NUMBERINGS[] = {
    {"ANSI", 0},       /* day 1 is 1601-01-01 */
    {"LILIAN", -6653}, /* day 1 is 1582-10-15 */
};

static bool numbering_argument(const Call *call, int32_t *day_0, Error *error) {
    const char *name = call->count > 1 ? call_text(call, 1, error) : NUMBERINGS[0].name;
    if (!name)
        return false;
    for (size_t i = 0; i < COUNT_OF(NUMBERINGS); i++) {
        if (same_word(name, NUMBERINGS[i].name)) {
            *day_0 = NUMBERINGS[i].day_0;
            return true;
        }
    }
    return FAIL(error, STATUS_BAD_OPTION, "the numbering must be 'ANSI' or 'LILIAN', not '%.40s'",
                name);
}

/* False unless the first argument is an integer day from 1 to that of 9999-12-31. */
static bool day_argument(const Call *call, int32_t day_0, int32_t *day_number) {
    int64_t day;
    if (!call_integer(call, 0, &day) || day < 1 || day > LAST_DAY_NUMBER - day_0)
        return false;
    *day_number = day_0 + (int32_t)day;
    return true;
}

static bool date_from_form(int form, int64_t digits, Date *date) {
    if (form == YYYYDDD)
        return date_from_day_of_year(digits / 1000, digits % 1000, date);
    return date_from_parts(digits / 10000, digits / 100 % 100, digits % 100, date);
}

static int date_in_form(int form, Date date) {
    if (form == YYYYDDD)
        return 1000 * date.year + date_day_of_year(date);
    return 10000 * date.year + 100 * date.month + date.day;
}

static bool integer_of_form(const Call *call, Error *error) {
    int32_t day_0;
    if (!numbering_argument(call, &day_0, error))
        return false;
    int64_t digits;
    Date date;
    bool valid = call_integer(call, 0, &digits) && date_from_form(call->variant, digits, &date);
    int32_t day = valid ? date_day_number(date) - day_0 : 0;
    sqlite3_result_int(call->context, day > 0 ? day : 0);
    return true;
}

static bool form_of_integer(const Call *call, Error *error) {
    int32_t day_0;
    int32_t day_number;
    if (!numbering_argument(call, &day_0, error))
        return false;
    Date date;
    bool valid = day_argument(call, day_0, &day_number) && date_from_day_number(day_number, &date);
    sqlite3_result_int(call->context, valid ? date_in_form(call->variant, date) : 0);
    return true;
}

static bool day_of_week(const Call *call, Error *error) {
    int32_t day_0;
    int32_t day_number;
    if (!numbering_argument(call, &day_0, error))
        return false;
    bool valid = day_argument(call, day_0, &day_number);
    sqlite3_result_int(call->context, valid ? weekday_of(day_number) : -1);
    return true;
}

const Function CALENDAR_FUNCTIONS[] = {
    {"integer_of_date", 1, 2, FUNCTION_PURE, integer_of_form, YYYYMMDD},
    {"integer_of_day", 1, 2, FUNCTION_PURE, integer_of_form, YYYYDDD},
    {"date_of_integer", 1, 2, FUNCTION_PURE, form_of_integer, YYYYMMDD},
    {"day_of_integer", 1, 2, FUNCTION_PURE, form_of_integer, YYYYDDD},
    {"day_of_week", 1, 2, FUNCTION_PURE, day_of_week, 0},
    {0},
};
