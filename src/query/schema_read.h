/* Fills an empty Schema with what a connection has opened. Free it whatever the outcome. */
#pragma once

#include "src/query/bind/schema.h"

bool schema_from_source(Schema *schema, const Source *source, sqlite3 *db, Error *error);
bool schema_from_database(Schema *schema, sqlite3 *db, Error *error);
