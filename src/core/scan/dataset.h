/* A data file joined to its layout, with its format and code page settled. It holds no file open
 * and only its notices change, so any number of scans can share it, on one thread at a time. */
#pragma once

#include "src/core/base/os_stamp.h"
#include "src/core/options/settings.h"
#include "src/core/scan/notices.h"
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
    const char *pattern;    /* the option `data`, made absolute */
    List matches;           /* its paths, with those that hold no records */
    OsStamp *stamps;        /* of each, from before detection read it */
    List findings;          /* of Finding */
    Notices *notices;       /* NULL in a copy made for a trial, whose scans are to say nothing */
    struct Watchlist *watchlist; /* what scans are to look out for, in the arena; or NULL */
    struct OddEnd *odd_ends;     /* its first and last records, as evidence finds them; or NULL */
    List rival_layouts;          /* of Layout: those that detection could not rule out */
    int references;
} Dataset;

/* Starts a dataset from its options. The caller reads the layout, and detect() does the rest. */
Dataset *dataset_create(const Options *options, const Options *connection, Error *error);

Dataset *dataset_retain(Dataset *dataset);
void dataset_release(Dataset *dataset); /* accepts NULL */

/* Whether the same files are there, unchanged. It costs a stat for each, and for a pattern a
 * listing of its folders. If it cannot tell, it says no. */
bool dataset_is_current(const Dataset *dataset);

/* Each replaces what was last said on `topic`, a short string that is copied. With a NULL topic the
 * message is its own. Doors collect these when a table opens, and after each query. */
bool dataset_warn(const Dataset *dataset, const char *topic, Error *error, const char *format, ...)
    PRINTF_LIKE(4, 5);
bool dataset_note(const Dataset *dataset, const char *topic, Error *error, const char *format, ...)
    PRINTF_LIKE(4, 5);

/* Takes back what was said on `topic`, when later evidence has cleared it. */
void dataset_retract(const Dataset *dataset, const char *topic);

/* The table that the `table` option names, or else the base table. */
const Table *dataset_table(const Dataset *dataset, Error *error);
