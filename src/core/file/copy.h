/* A copy of a data file in which some records are changed or left out. Every other byte is carried
 * over as it is: margins, blocks, padding, line ends, empty lines and empty slots. A gzip file is
 * copied as what it holds. */
#pragma once

#include "src/core/file/writer.h"

typedef struct Copy Copy;

/* The copy finds the records with a reader of its own, which is set up as the first part of `model`
 * is, but for the stream. Its container is container_is_writable(). Records are numbered as `_id`
 * numbers them: from 1 after `header_records`, and counting empty slots. */
Copy *copy_open(const Reader *model, Margins margins, size_t header_records, Sink sink,
                Error *error);

/* Copies up to the record of this number, and writes `record` in its place. Numbers must rise. The
 * length may differ where the container allows. A line is given as the reader gives one, with or
 * without its trailing spaces; it keeps its own end, and the padding that it had. */
bool copy_replace(Copy *copy, uint64_t number, Span record, Error *error);

/* The same, but the record is left out, or its slot is emptied. */
bool copy_remove(Copy *copy, uint64_t number, Error *error);

/* Copies the rest. */
bool copy_finish(Copy *copy, Error *error);

void copy_close(Copy *copy); /* accepts NULL */
