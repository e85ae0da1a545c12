/* The policy on what cannot be read. This is the only place where `on_invalid` decides for a table,
 * so every door gives the same NULLs and the same errors. */
#pragma once

#include "src/core/scan/dataset.h"
#include "src/core/value/batch.h"

/* Whether it is an error. No row may then be passed over on account of one column, if a query would
 * have read another of its columns first. */
static inline bool unreadable_is_error(const Dataset *dataset) {
    return dataset->settings.invalid_is_error;
}

/* True if the value is to be given as NULL. Otherwise it fails with STATUS_BAD_VALUE, naming the
 * file, record, field and bytes. */
bool unreadable_value_allowed(const Dataset *dataset, const Column *column, const Problem *problem,
                              Error *error);

/* The same for a DEPENDING ON count of a child table: true if the record is to give no rows. */
bool unreadable_count_allowed(const Dataset *dataset, const Table *table, const Level *level,
                              const Problem *problem, Error *error);
