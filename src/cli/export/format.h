/* A format of `export` is a row of functions that take batches. They are called in this order:
 *
 *     open, then for each table (begin_table, add_batch..., end_table), then finish, then free
 *
 * After a failure only `free` follows. A format that does not hold many tables is given just one.
 * To add a format, define its row and list it in formats.c. */
#pragma once

#include "src/cli/new_file.h"
#include "src/cli/progress.h"
#include "src/query/prepared.h"

/* A table, a view or a query's result. It lasts until the format is freed. */
typedef struct {
    const char *name;
    const ResultColumn *columns; /* at least one; a query may repeat a name */
    size_t column_count;
    const SchemaTable *origin; /* NULL for a query */
    bool fits_types;           /* it is proved that no decimal passes its precision */
} ExportTable;

/* One file on its way out. */
typedef struct {
    NewFile *file;
    const char *path; /* for messages */
    bool raw;         /* CSV without the guard against formulas */
    size_t threads;   /* the option of that name */
    Engine *engine;   /* for a format that has questions of its own about the data */
    Progress *progress;
    const ExportTable *table; /* the current one */
    int64_t row_count;        /* of that table, before the current batch */
    Notices *notices;         /* for the format's warnings, which --strict makes a failure */
    Arena arena;              /* the format's own, as is `state`; freed after `free` */
    void *state;
} Export;

/* Each function but add_batch may be NULL. */
typedef struct {
    const char *name; /* its extension, and its value of --as */
    bool holds_many_tables;
    bool declares_keys; /* so it needs the `_id` of every parent, in case its key is not unique */
    bool fixes_types;   /* before it has seen the values, and so widens any that they may pass */
    bool (*open)(Export *export, Error *error);
    bool (*begin_table)(Export *export, Error *error);
    /* The batch is borrowed for the call. Its vectors have the columns' types, but any may be
     * VECTOR_MIXED, with values that pass the type's digits or places. */
    bool (*add_batch)(Export *export, const Batch *batch, Error *error);
    bool (*end_table)(Export *export, Error *error);
    bool (*finish)(Export *export, Error *error);
    void (*free)(Export *export); /* `state` may be NULL or half built */
} ExportFormat;

extern const ExportFormat PARQUET_EXPORT;
extern const ExportFormat CSV_EXPORT;
extern const ExportFormat JSON_LINES_EXPORT;
extern const ExportFormat EXCEL_EXPORT;
extern const ExportFormat POSTGRES_EXPORT;

/* The format of that name, or that of the path's extension. NULL if there is none such. */
const ExportFormat *export_format_named(const char *name);
const ExportFormat *export_format_of(const char *path);

/* Puts the place of a value of the current batch in front of the message. */
void export_blame(const Export *export, size_t row, size_t column, Error *error);

/* Runs the query as far as its first row, and frees its text. `stage` is shown as progress. */
bool export_finds_row(const Export *export, const char *stage, Buffer *question, bool *is_found,
                      Error *error);
