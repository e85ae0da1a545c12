/* round(), for SQLite's own SQL. A newer SQLite rounds the double itself, so 2.675, whose double
 * lies just below that, gives 2.67. An amount must round as the decimal that it is. */
#include <math.h>

#include "src/query/runtime/topics.h"

/* Halves go away from zero. Places beyond the 15 digits that a double is sure of are not judged. */
static double rounded(double real, int places) {
    if (fabs(real) * pow(10, places) >= (double)power_of_ten(DOUBLE_EXACT_DIGITS))
        return places == 0 ? round(real) : real;
    Decimal decimal;
    bool is_tiny = !decimal_from_double(real, &decimal) || !decimal_rescale(&decimal, places);
    return is_tiny ? 0 : decimal_to_double(&decimal);
}

/* It takes its arguments as SQLite's own does. */
static bool round_amount(const Call *call, Error *error) {
    enum { MOST_PLACES = 30 };
    (void)error;
    int64_t asked = call->count > 1 ? sqlite3_value_int64(call->arguments[1]) : 0;
    int places = asked < 0 ? 0 : (int)(asked < MOST_PLACES ? asked : MOST_PLACES);
    sqlite3_result_double(call->context, rounded(sqlite3_value_double(call->arguments[0]), places));
    return true;
}

bool sqlite_round_register(Session *session, Error *error) {
    static const Function ROUND[] = {
        {"round", "f?i", RETURNS_UNTYPED, FUNCTION_PURE, round_amount, 0}, {0}};
    return functions_add(session, "", ROUND, error);
}
