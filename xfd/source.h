/* The way in: options that name layouts and data become tables that are ready to scan. */
#pragma once

#include "src/core/scan/dataset.h"

/* How a refusal by detection ends. */
#define POINTER_TO_INSPECT "; `cobolsql inspect` shows how its bytes read"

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
    const char *section;    /* of cobolsql.ini, that gives them; NULL outside a catalog */
    bool is_paired;         /* by its files' names, since that section is not written */
} SourceTable;

typedef struct {
    const char *name;
    const char *definition; /* what follows the name in its CREATE VIEW */
    int line;
} SourceView;

typedef enum { FAULT_OF_TABLE, FAULT_OF_VIEW } FaultKind;

/* A part of a catalog that cannot be used, and does not hide the rest. */
typedef struct {
    FaultKind kind;
    const char *name; /* NULL for a statement that is no view */
    const char *message;
} SourceFault;

/* Every table that a command line or a connection string names. */
typedef struct {
    Arena arena;
    List tables;            /* of SourceTable */
    const char *views_path; /* of a catalog's views.sql, or NULL */
    List views;             /* of SourceView; empty until a layer that knows SQL has read them */
    List faults;            /* of SourceFault */
    List warnings;          /* of messages: the catalog's own, and one for each fault */
    const char *note;       /* on layouts that have no data; or NULL */
    Options shared;         /* the settings that also govern SQL functions: no paths */
} Source;

/* How many tables, from the one at `first` on, are of its dataset. Those of one come together. */
static inline size_t source_siblings(const Source *source, size_t first) {
    const SourceTable *table = source->tables.items[first];
    size_t end = first + 1;
    while (end < source->tables.count &&
           ((const SourceTable *)source->tables.items[end])->dataset == table->dataset)
        end++;
    return end - first;
}

/* Opens `layout` with `data`, or else `catalog`. */
Source *source_open(const Options *options, Error *error);

/* Opens the `catalog`. The other options rank between its sections and its top, and `connection`
 * below them all. With `table`, the source has that table alone, and no views. */
Source *source_open_catalog(const Options *options, const Options *connection, Error *error);

/* Fills empty `options` with those of the catalog's section that `table` names, or of its only one.
 * It opens no layout and no data. */
bool source_section_options(const Options *given, Options *options, Error *error);

/* Keeps the failure in `error` as a fault and a warning. False if memory ran out. */
bool source_add_fault(Source *source, FaultKind kind, const char *name, Error *error);

/* Fails with the first table that is broken, for a job that needs them all. */
bool source_require_tables(const Source *source, Error *error);

void source_close(Source *source); /* accepts NULL */
