/* The way in: options that name layouts and data become tables that are ready to scan. */
#pragma once

#include "src/table/dataset.h"

/* Reads the layout and examines the data. `connection` holds settings of lower precedence, and may
 * be NULL. Give the result to dataset_release(). */
Dataset *dataset_open(const Options *options, const Options *connection, Error *error);

/* Reads the layout alone, in the given dialect or else the first. Give it to layout_free(). */
Layout *layout_open(const Options *options, const Options *connection, Error *error);

typedef struct {
    const char *name; /* in SQL */
    Dataset *dataset;
    const Table *table;
    const Options *options; /* those that open this one table */
} SourceTable;

/* Every table that a command line or a connection string names. */
typedef struct {
    Arena arena;
    List tables;    /* of SourceTable */
    List warnings;  /* of messages, from all of them */
    Options shared; /* the settings that also govern SQL functions: no paths */
} Source;

Source *source_open(const Options *options, Error *error);
void source_close(Source *source); /* accepts NULL */
