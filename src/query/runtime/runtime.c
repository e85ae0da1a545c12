/* Registers the topics' tables, and carries a SQLSTATE through SQLite's error message. */
#include "src/query/runtime/runtime.h"

#include <string.h>

#include "sqlite-ext/sql/sql_value.h"
#include "src/query/runtime/topics.h"

static const Function *const TOPICS[] = {RUNTIME_NUMBERS, RUNTIME_DOUBLES, RUNTIME_MOMENTS,
                                         RUNTIME_STRINGS, RUNTIME_CASES};

const char *runtime_state(const char **message) {
    static const char *const STATES[] = {"22001", "22003", "22007", "22008",
                                         "22011", "22012", "22018", "22023"};
    const char *text = strstr(*message, ": [");
    if (!text || strncmp(*message, "odbc_", strlen("odbc_")) != 0)
        return NULL;
    text += strlen(": ");
    for (size_t i = 0; i < COUNT_OF(STATES); i++) {
        size_t length = strlen(STATES[i]);
        if (strncmp(text + 1, STATES[i], length) == 0 && strncmp(text + 1 + length, "] ", 2) == 0) {
            *message = text + length + strlen("[] ");
            return STATES[i];
        }
    }
    return NULL;
}

bool runtime_register(sqlite3 *db, Error *error) {
    sql_print_decimals_exactly(db);
    for (size_t i = 0; i < COUNT_OF(TOPICS); i++)
        if (!functions_add(db, NULL, TOPICS[i], error))
            return false;
    return aggregates_add(db, NULL, RUNTIME_TOTALS, error);
}
