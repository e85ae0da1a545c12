/* Rows on standard output or in a file, in flat memory, as an aligned table, CSV or JSON. */
#pragma once

#include "src/cli/cell.h"
#include "src/cli/new_file.h"

typedef struct Output Output;
typedef struct LineStyle LineStyle;

/* Each step adds to output->text. */
typedef struct {
    const char *name;
    bool (*begin)(Output *output, const Cell *names, Error *error);
    bool (*row)(Output *output, const Cell *cells, Error *error);
    bool (*end)(Output *output, Error *error); /* may be NULL */
} OutputFormat;

extern const OutputFormat TABLE_FORMAT;
extern const OutputFormat CSV_FORMAT;
extern const OutputFormat JSON_FORMAT;
extern const OutputFormat JSON_LINES_FORMAT; /* for files alone */

/* The caller sets the first part and zeroes the rest. */
struct Output {
    const OutputFormat *format;
    size_t column_count;
    bool raw;      /* CSV without the guard against formulas */
    NewFile *file; /* NULL for standard output */

    uint64_t row_count; /* before the current row */
    Buffer text;        /* not yet written */
    bool has_written;
    Buffer scratch; /* the format's own, as are the next three */
    Arena arena;
    LineStyle *style; /* of a format that output_lines.h serves */
    void *state;
};

/* Every format in turn; NULL past the last. */
const OutputFormat *output_format_at(size_t index);

/* The format of that name; the table for any other, or for NULL. */
const OutputFormat *output_format(const char *name);

bool output_begin(Output *output, const Cell *names, Error *error);

/* The same, for a report whose columns are fixed. It sets the first two members. */
bool output_begin_report(Output *output, const OutputFormat *format, const char *const *names,
                         size_t count, Error *error);

bool output_row(Output *output, const Cell *cells, Error *error);

/* Writes output->text, once that is worth a system call. */
bool output_drain(Output *output, Error *error);

bool output_end(Output *output, Error *error);
void output_free(Output *output);

/* Whether CSV puts an apostrophe before it. */
bool looks_like_formula(const Cell *cell);

/* Adds text as a JSON string, with its quotes. */
void json_add_string(Buffer *out, const char *text, size_t length);
