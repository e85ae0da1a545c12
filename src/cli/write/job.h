/* Turns rows into the records of one layout, code page and container. */
#pragma once

#include "src/cli/command.h"
#include "src/cli/write/assembler.h"
#include "src/cli/write/rows.h"

/* The caller fills in the first part of a zeroed Job. */
typedef struct {
    const Invocation *invocation;
    const char *path;       /* of the rows */
    const char *table_name; /* as the user gave it, or NULL */
    Dataset *dataset;       /* which the job releases */
    const Table *table;

    Rows rows;
    Assembler assembler;
    Records old; /* at the latest row's `_record` */
    bool has_old;
    Notation notation;
    const Column *lost_zeros; /* the first whose text differs from the old only by leading zeros */
} Job;

/* The job must be closed even if this fails. */
bool job_open(Job *job, Error *error);
void job_close(Job *job);

/* Goes back to before the first row. */
bool job_rewind(Job *job, Error *error);

/* Each is for the latest of job->rows, and does not name it in a failure. */

bool job_take_old_record(Job *job, Error *error);
bool job_convert(Job *job, Assignment *assignment, Error *error);

/* Does both, and makes the record. */
bool job_make_record(Job *job, Span *record, Error *error);
