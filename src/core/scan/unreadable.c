#include "src/core/scan/unreadable.h"

#include <inttypes.h>

enum { MOST_BYTES_SHOWN = 40 };

bool unreadable_value_allowed(const Dataset *dataset, const Column *column, const Problem *problem,
                              Error *error) {
    if (!unreadable_is_error(dataset))
        return true;
    error_set(error, STATUS_BAD_VALUE,
              "%s: record %" PRId64 ", field %s (column %s, %s, at offset %zu) holds x'",
              problem->file, problem->record, column->cobol_name, column->name, column->picture,
              problem->offset);
    for (size_t i = 0; i < min_size(problem->length, MOST_BYTES_SHOWN); i++)
        error_append(error, "%02X", problem->raw[i]);
    error_append(error, "%s': %s; set on_invalid=null to read such values as NULL",
                 problem->length > MOST_BYTES_SHOWN ? "..." : "", problem->reason);
    return false;
}

bool unreadable_count_allowed(const Dataset *dataset, const Table *table, const Level *level,
                              const Problem *problem, Error *error) {
    return !unreadable_is_error(dataset) ||
           FAIL(error, STATUS_BAD_VALUE,
                "%s: record %" PRId64
                ": the DEPENDING ON count of table %s is unreadable or more than %zu; set "
                "on_invalid=null to pass over such records",
                problem->file, problem->record, table->name, level->most);
}
