/* Fills an empty Schema with what a connection has opened. Free it whatever the outcome. */
#pragma once

#include "src/query/schema/schema.h"

/* `source` is NULL for a loaded database. */
bool schema_read(Schema *schema, const Source *source, sqlite3 *db, Error *error);
