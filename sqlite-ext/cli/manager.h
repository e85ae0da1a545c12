/* The ODBC driver manager and its installer API, for the user's own data sources. They are loaded
 * on demand, so that every other command runs where they are not installed. */
#pragma once

#include "src/table/options.h"

typedef struct Manager Manager;

/* The result lives in `arena`, and so does all that the functions below give. */
Manager *manager_open(Arena *arena, Error *error);

bool manager_has_driver(const Manager *manager, const char *driver);

/* Adds an Option for each key of the data source; none if there is no such source. */
bool manager_read(const Manager *manager, const char *name, List *pairs, Error *error);

/* Makes `pairs` the whole of the data source. With none, it is removed. */
bool manager_write(const Manager *manager, const char *name, const List *pairs, Error *error);

/* Connects with the string, and disconnects. A failure has the driver's message. */
bool manager_try(const Manager *manager, const char *connection, Error *error);

/* Keys ignore case. NULL if there is none such. */
const char *pair_value(const List *pairs, const char *key);
bool pair_add(List *pairs, Arena *arena, const char *key, const char *value, Error *error);
