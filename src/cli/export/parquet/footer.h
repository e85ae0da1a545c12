/* A file's metadata: its schema, and where each column chunk lies. The numbers of structs' fields
 * are those of parquet.thrift in the format's specification. A zeroed Footer has no row group. */
#pragma once

#include "src/cli/export/parquet/chunk.h"
#include "src/cli/held_output.h"
#include "src/cli/new_file.h"

#define PARQUET_MAGIC "PAR1"

typedef struct {
    HeldOutput groups; /* in a temporary file, since they grow with the data */
    size_t group_count;
    int64_t row_count;
} Footer;

/* The chunks have been written. */
bool footer_add_group(Footer *footer, const Chunk *chunks, size_t count, int64_t row_count,
                      Error *error);

/* Ends the file. */
bool footer_write(const Footer *footer, const Chunk *chunks, size_t count, NewFile *file,
                  Error *error);

void footer_free(Footer *footer);
