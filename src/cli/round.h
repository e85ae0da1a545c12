/* round(), for the program's own connection. A newer SQLite rounds the double itself, so 2.675,
 * whose double lies just below that, gives 2.67. An amount must round as the decimal that it is. */
#pragma once

#include "sqlite-ext/sql/sqlite.h"
#include "src/core/base/error.h"

bool round_register(sqlite3 *db, Error *error);
