/* The one way to query: open an engine, prepare a query, take its batches, and ask for warnings.
 * The driver and the program run their queries through this and prepared.h alone.
 *
 *     Engine *engine = engine_open(&options, NULL, LANGUAGE_STANDARD, &error);
 *     query_prepare(engine, &sql, &query, &error);
 *     while (query_next_batch(query, FULL_BATCH, &batch, &error) == STEP_ROW)
 *         ...
 *
 * An engine and its queries serve one thread at a time. error_state() gives a failure's SQLSTATE.
 */
#pragma once

#include "src/query/schema/schema.h"

typedef struct Engine Engine;

typedef enum {
    LANGUAGE_STANDARD, /* typed and exact; one query at a time, on the engine's own tables */
    /* The same, but for two things that the first driver's programs rely on: LIKE ignores the case
     * of ASCII letters, and a query that it ran is not refused but warned of. */
    LANGUAGE_COMPATIBLE,
    LANGUAGE_CHANGES, /* an UPDATE or a DELETE, run as the query that sql_parse_change() makes */
    LANGUAGE_SQLITE,  /* SQLite's own SQL, as it is, with all that it allows */
} Language;

/* On the files that `options` name; or, unless it is NULL, on a `database` that
 * `load` made. The option sql_mode=standard overrules LANGUAGE_COMPATIBLE. */
Engine *engine_open(const Options *options, const char *database, Language language, Error *error);

/* On a source that is open already, and that outlives the engine. */
Engine *engine_open_source(const Source *source, Language language, Error *error);

/* Free its queries first. Accepts NULL. */
void engine_close(Engine *engine);

/* The option `threads`, for work on its results. */
size_t engine_threads(const Engine *engine);

/* Empty for SQLite's own SQL, which can make and drop tables as it goes. */
const Schema *engine_schema(const Engine *engine);

/* Reads a loaded database's schema again if it has changed, as each query does when it is prepared
 * or run. That frees the tables and columns of the old one. */
bool engine_refresh(Engine *engine, Error *error);

/* Adds the warnings and notes that opening the files brought, for all the tables. */
bool engine_notices(const Engine *engine, Notices *notices, Error *error);
