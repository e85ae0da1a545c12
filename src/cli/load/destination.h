/* The ordinary table that a load fills: created, replaced, or checked before rows are added. */
#pragma once

#include "src/query/schema/loaded.h"

/* What to do when the table exists already. */
typedef enum { EXISTING_REFUSE, EXISTING_REPLACE, EXISTING_APPEND } Existing;

typedef struct {
    const Source *whole; /* that it is a table of */
    const SourceTable *source;
    List columns;       /* of Column, as stored: the hidden ones last */
    int64_t last_rowid; /* 0 if it has no rows */
} Destination;

/* Makes the table ready for the source's rows, inside the caller's transaction. */
bool destination_prepare(Destination *destination, Arena *arena, sqlite3 *db, const Source *whole,
                         const SourceTable *source, Existing existing, Error *error);
