/* The local date and time, as FUNCTION CURRENT-DATE and ACCEPT give them.
 *
 *     SELECT cobol_current_date();       -- 2024022923595912+0100
 *     SELECT accept_day('YYYYDDD');      -- 2024060 */
#include "sqlite-ext/functions/topics.h"

#include <stdlib.h>

#include "src/core/base/ascii.h"
#include "src/core/base/os.h"
#include "src/core/date/date_form.h"

enum { NANOSECONDS_IN_HUNDREDTH = 10000000 };

static bool current_date(const Call *call, Error *error) {
    LocalTime now = os_local_time();
    int minutes = abs(now.minutes_east);
    char *text = sqlite3_mprintf("%04d%02d%02d%02d%02d%02d%02d%c%02d%02d", now.year, now.month,
                                 now.day, now.hour, now.minute, now.second,
                                 (int)(now.nanosecond / NANOSECONDS_IN_HUNDREDTH),
                                 now.minutes_east < 0 ? '-' : '+', minutes / 60, minutes % 60);
    if (!have_memory(text != NULL, error))
        return false;
    sqlite3_result_text(call->context, text, -1, sqlite3_free);
    return true;
}

static bool check_form_argument(const Call *call, DateForm form, Error *error) {
    const char *name = call_text(call, 0, error);
    if (!name)
        return false;
    return same_word(name, date_form_name(form)) ||
           FAIL(error, STATUS_BAD_OPTION,
                "the argument must be '%s', not '%.40s'; leave it out for a two-digit year",
                date_form_name(form), name);
}

static bool accept_today(const Call *call, Error *error) {
    DateForm form = (DateForm)call->variant;
    bool with_century = call->count > 0;
    if (with_century && !check_form_argument(call, form, error))
        return false;
    LocalTime now = os_local_time();
    Date today;
    if (!date_from_parts(now.year, now.month, now.day, &today))
        return FAIL(error, STATUS_IO, "the system's clock gives the year %d; set it", now.year);
    int32_t digits = date_in_form(form, today);
    sqlite3_result_int(call->context, with_century ? digits : date_form_drop_century(form, digits));
    return true;
}

const Function CLOCK_FUNCTIONS[] = {
    {"cobol_current_date", "", RETURNS_SHORT_TEXT, FUNCTION_VARYING, current_date, 0},
    {"accept_date", "?t", RETURNS_INTEGER, FUNCTION_VARYING, accept_today, FORM_YYYYMMDD},
    {"accept_day", "?t", RETURNS_INTEGER, FUNCTION_VARYING, accept_today, FORM_YYYYDDD},
    {0},
};
