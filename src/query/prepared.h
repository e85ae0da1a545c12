/* A query of an engine: prepared once, and then run any number of times. See engine.h. */
#pragma once

#include "src/core/file/step.h"
#include "src/core/value/batch.h"
#include "src/query/engine.h"
#include "src/query/schema/result_column.h"

typedef struct PreparedQuery PreparedQuery;

/* Takes the statement that starts `*sql`, and moves `*sql` past it. Standard SQL must be just one
 * query. In SQLite's own, `*query` is NULL if only comments were left. */
bool query_prepare(Engine *engine, const char **sql, PreparedQuery **query, Error *error);
void query_free(PreparedQuery *query); /* accepts NULL */

typedef struct {
    /* In SQLite's own SQL these are known only once a batch has been asked for, and any value may
     * be of another type than its column. A statement that gives no result has none. In standard
     * SQL a run's first batch may change their types, to follow those of the parameters; and
     * after a load has changed the database, the columns themselves. */
    const ResultColumn *columns;
    size_t column_count;
    const SqlType *parameters; /* what each marker's place calls for; NULL in SQLite's own SQL */
    size_t parameter_count;
    const char *native_sql; /* as SQLite would be given it */
} QueryShape;

const QueryShape *query_shape(const PreparedQuery *query);

/* Copies a value for the marker of that number, from 1. It lasts until it is bound again. A number
 * or a moment brings its type: a VALUE_SCALED without places is an integer, and any other exact
 * number a decimal. Text, like NULL, takes the type that the marker's place calls for. */
bool query_bind(PreparedQuery *query, size_t number, const Value *value, Error *error);

/* Asked now and then while a query runs. To stop it, it fails with STATUS_INTERRUPTED. */
typedef struct {
    bool (*may_go_on)(void *context, Error *error);
    void *context;
    bool is_strict; /* a statement that has a warning commits nothing */
} Supervisor;

void query_supervise(PreparedQuery *query, Supervisor supervisor);

/* A query waits for no more rows than are `needed`, since the next could be long in coming. It
 * gives up to `most` where they cost little, and fewer than it needs if they are large. */
typedef struct {
    size_t needed, most;
} Demand;

#define FULL_BATCH ((Demand){BATCH_ROWS, BATCH_ROWS})

/* Runs the query, or goes on with it. A batch has at least one row, and is borrowed until the next
 * call. The rows before a failure are given first. The end or the failure is then given again and
 * again, until query_reset(). */
Step query_next_batch(PreparedQuery *query, Demand demand, const Batch **batch, Error *error);

/* The share of the run that is done, from 0 to 1; negative unless it is a plain scan. */
double query_fraction(const PreparedQuery *query);

/* Ends the run early, and lets go of the files. Its notices stay until query_reset(). */
void query_stop(PreparedQuery *query);

/* Lets go of the files, and makes it ready to run again. */
void query_reset(PreparedQuery *query);

/* Adds the warnings and notes of this run so far: those of the tables that it has read, and those
 * about the query itself. They are complete once it has ended or been stopped. */
bool query_notices(const PreparedQuery *query, Notices *notices, Error *error);
