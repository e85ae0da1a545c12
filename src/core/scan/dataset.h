/* A data file joined to its layout, with its format and code page settled. It holds no file open
 * and does not change, so any number of scans can share it. */
#pragma once

#include "src/core/options/settings.h"
#include "src/core/table/layout.h"

/* One thing that was given or detected, for `describe`. */
typedef struct {
    const char *option; /* the option that would override it: "encoding" */
    const char *value;  /* "cp037" */
    const char *reason; /* "given", or the evidence */
} Finding;

typedef struct {
    Arena arena;
    Settings settings;
    Layout *layout;
    Framing framing;
    CodePage *code_page;
    TextColumns text_columns;
    double record_estimate; /* in all its files */
    bool has_known_size;    /* its first file is not a large gzip one */
    List files;             /* the absolute paths of the data files */
    List findings;          /* of Finding */
    List warnings;          /* of messages: the layout's, then the data's */
    int references;
} Dataset;

/* Starts a dataset from its options. The caller reads the layout, and detect() does the rest. */
Dataset *dataset_create(const Options *options, const Options *connection, Error *error);

Dataset *dataset_retain(Dataset *dataset);
void dataset_release(Dataset *dataset); /* accepts NULL */

/* The table that the `table` option names, or else the base table. */
const Table *dataset_table(const Dataset *dataset, Error *error);
