/* Faults in a query that only its rows can show. */
#include <inttypes.h>

#include "src/query/runtime/topics.h"

#define SEVERAL_ROWS                                                                               \
    "a subquery gives several rows where one value is needed; narrow its WHERE, or use an "        \
    "aggregate such as MAX"

static bool check_one_row(const Call *call, Error *error) {
    sqlite3_result_int(call->context, 1);
    if (sqlite3_value_int64(call->arguments[0]) <= 1)
        return true;
    if (sqlite3_value_int(call->arguments[1])) {
        call->session->tolerated = SEVERAL_ROWS;
        return true;
    }
    int64_t position = sqlite3_value_int64(call->arguments[2]);
    error_set_state(error, "21000", SEVERAL_ROWS " (at position %" PRId64 ")", position);
    error->position = (size_t)position;
    return false;
}

const Function RUNTIME_CHECKS[] = {
    {"one_row", "iii", RETURNS_UNTYPED, FUNCTION_VARYING, check_one_row, 0},
    {0},
};
