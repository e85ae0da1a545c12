/* Creates a source's tables and views in the temp schema. */
#pragma once

#include "sqlite-ext/state/session_state.h"

/* None of their names may be in use there, and each view must be one that SQLite can create.
 * `is_empty` tells that the schema holds nothing yet. */
bool temp_schema_fill(Session *session, const Source *source, bool is_empty, Error *error);
