#include "src/query/runtime/runtime.h"

#include "src/query/runtime/topics.h"

const Function *const RUNTIME_TOPICS[] = {RUNTIME_NUMBERS,
                                          RUNTIME_DOUBLES,
                                          RUNTIME_MOMENTS,
                                          RUNTIME_INTERVALS,
                                          RUNTIME_FIELDS,
                                          RUNTIME_MOMENT_FORMATS,
                                          RUNTIME_STRINGS,
                                          RUNTIME_CASES,
                                          RUNTIME_CHECKS,
                                          RUNTIME_PADDING,
                                          NULL};

bool runtime_register(Session *session, Error *error) {
    for (size_t i = 0; RUNTIME_TOPICS[i]; i++)
        if (!functions_add(session, RUNTIME_PREFIX, RUNTIME_TOPICS[i], error))
            return false;
    return aggregates_add(session, RUNTIME_PREFIX, RUNTIME_TOTALS, error);
}
