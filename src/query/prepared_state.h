/* What prepare.c, arguments.c and run.c share. */
#pragma once

#include "src/query/engine_state.h"
#include "src/query/plan/plan.h"
#include "src/query/prepared.h"
#include "src/query/sieve.h"

/* One run of a query. Zeroed, it has not begun. */
typedef struct {
    bool has_begun;
    Arena arena;
    Sieve *scan;             /* NULL if the rows come from SQLite, */
    sqlite3_stmt *statement; /* and then from this one of the compiled query's */
    Visit *visit;            /* of a scan plan */
    size_t scan_rows;        /* the most that a batch of the scan should hold */
    uint64_t scanned;        /* rows that the scan has given, which SQLite skips if it takes over */
    Batch partial_rows;      /* of a plan with totals */
    Batch batch;
    Batch explanation; /* all the rows of an EXPLAIN, of which so many have been given: */
    size_t explained;
    Step state; /* STEP_ROW until the source has ended or failed */
    QueryLog log;
    const char *tolerated; /* the first fault for which standard SQL would refuse the query */
} QueryRun;

/* A query, compiled for certain types of its parameters. */
typedef struct {
    Arena arena;
    QueryPlan plan; /* zeroed in SQLite's own SQL */
    sqlite3_stmt *statement;
    sqlite3_stmt *operands; /* of the scan plan, if it has any */
    sqlite3_stmt *totals;   /* and of its totals */
} Compiled;

typedef struct {
    Value value;
    Buffer bytes;    /* that the value points to */
    bool needs_type; /* its place does not give it one */
} Argument;

struct PreparedQuery {
    Engine *engine;
    Arena arena;
    const char *sql;
    Compiled compiled;
    QueryShape shape;
    ResultColumn *columns;  /* those of the shape, in standard SQL */
    Argument *arguments;    /* one for each marker, */
    SqlType *given;         /* and the type that each brought to the last run */
    bool is_outdated;       /* it has yet to be compiled for those */
    const SqlType *assumed; /* of the markers when it was prepared; NULL if it needed none */
    uint64_t schema_number; /* of the engine, when the query last looked */
    Supervisor supervisor;
    QueryLog log; /* of preparing it */
    QueryRun run;
    Error failure; /* that ended the run */
};

/* Compiles the query again, for the types in `given`. */
bool query_recompile(PreparedQuery *query, Error *error);

/* If the schema has changed, forgets the columns, which the next query_recompile() describes. */
bool query_follow_schema(PreparedQuery *query, Error *error);

/* Hands the arguments to SQLite, once the query has been compiled for their types. */
bool query_apply_arguments(PreparedQuery *query, Error *error);
