/* A catalog's views.sql. The file may come from anyone, and a TEMP view may do all that its user
 * may, so each view is first tried on a connection that has nothing but the catalog's tables. */
#pragma once

#include "sqlite-ext/session.h"

/* Fills `source->views` with those that pass, if the source has such a file. Each of the others,
 * and any statement that is no CREATE VIEW, becomes a fault of the source. */
bool views_read(Source *source, Error *error);

/* `opening` is such as "CREATE TEMP VIEW". */
bool view_create(sqlite3 *db, const char *opening, const SourceView *view, Error *error);

/* Compiles a query of the view, since SQLite looks at its names only then. */
bool view_check(sqlite3 *db, const SourceView *view, Error *error);
