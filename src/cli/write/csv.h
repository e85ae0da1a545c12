/* The rows of a CSV file as people save it: UTF-8, UTF-16 or Windows-1252, with any line ends. */
#pragma once

#include "src/core/base/buffer.h"
#include "src/core/base/utf8.h"
#include "src/core/field/code_page.h"
#include "src/core/file/step.h"
#include "src/core/file/stream.h"

typedef struct {
    const char *text; /* UTF-8, followed by a NUL */
    size_t length;
    bool is_quoted;
} CsvCell;

typedef struct {
    char separator;
    bool is_spaced;    /* a space follows each separator */
    int64_t line;      /* on which the latest row starts */
    size_t cell_count; /* of that row */
    bool has_met_1252;

    Stream *stream;
    TextForm form;
    CodePage *fallback; /* for a cell that is not UTF-8 */
    Buffer window;      /* of the file, as bytes or else as UTF-8 */
    size_t at;
    int64_t next_line;
    Buffer text, cells, converted;
    Error *error; /* of the call in progress */
    bool has_failed;
} Csv;

/* It must be closed even if this fails. */
bool csv_open(Csv *csv, const char *path, Error *error);
void csv_close(Csv *csv);

void csv_rewind(Csv *csv, char separator);

/* Passes over empty rows. A failure does not name the file or the line. */
Step csv_next(Csv *csv, Error *error);

/* Borrowed until the next row. */
CsvCell csv_cell(const Csv *csv, size_t index);
