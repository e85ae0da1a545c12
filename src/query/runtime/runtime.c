#include "src/query/runtime/runtime.h"

#include "src/query/runtime/moments.h"
#include "src/query/runtime/topics.h"

const Function *const RUNTIME_TOPICS[] = {
    RUNTIME_NUMBERS,        RUNTIME_DOUBLES, RUNTIME_MOMENTS, RUNTIME_INTERVALS, RUNTIME_FIELDS,
    RUNTIME_MOMENT_FORMATS, RUNTIME_STRINGS, RUNTIME_CASES,   RUNTIME_CHECKS,    RUNTIME_PADDING,
    RUNTIME_PATTERNS,       RUNTIME_EDITING, RUNTIME_ALGEBRA, RUNTIME_EXTREMES,  NULL};

static const Aggregate *const AGGREGATE_TOPICS[] = {RUNTIME_TOTALS,      RUNTIME_INTERVAL_TOTALS,
                                                    RUNTIME_VARIANCES,   RUNTIME_REGRESSIONS,
                                                    RUNTIME_PERCENTILES, RUNTIME_LISTS};

bool runtime_register(Session *session, Error *error) {
    for (size_t i = 0; RUNTIME_TOPICS[i]; i++)
        if (!functions_add(session, RUNTIME_PREFIX, RUNTIME_TOPICS[i], error))
            return false;
    for (size_t i = 0; i < COUNT_OF(AGGREGATE_TOPICS); i++)
        if (!aggregates_add(session, RUNTIME_PREFIX, AGGREGATE_TOPICS[i], error))
            return false;
    return functions_add(session, RUNTIME_PREFIX, RUNTIME_PARTS, error);
}
