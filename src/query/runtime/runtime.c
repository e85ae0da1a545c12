#include "src/query/runtime/runtime.h"

#include "src/query/runtime/topics.h"

static const Function *const TOPICS[] = {RUNTIME_NUMBERS, RUNTIME_DOUBLES, RUNTIME_MOMENTS,
                                         RUNTIME_STRINGS, RUNTIME_CASES};

bool runtime_register(Session *session, Error *error) {
    for (size_t i = 0; i < COUNT_OF(TOPICS); i++)
        if (!functions_add(session, TOPICS[i], error))
            return false;
    return aggregates_add(session, RUNTIME_TOTALS, error);
}
