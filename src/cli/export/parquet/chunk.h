/* A column chunk: one column of a row group, encoded and compressed a page at a time. Different
 * chunks may be worked on side by side, each with a PageCoder of its own. */
#pragma once

#include <zstd.h>

#include "src/cli/export/parquet/bounds.h"
#include "src/cli/export/parquet/dictionary.h"

typedef enum { ENCODING_PLAIN = 0, ENCODING_RLE = 3, ENCODING_RLE_DICTIONARY = 8 } PageEncoding;

/* Scratch space. A zeroed one is ready. */
typedef struct {
    ZSTD_CCtx *compressor;
    Buffer body, numbers;
} PageCoder;

void page_coder_free(PageCoder *coder);

/* The caller sets the first two members, and zeroes the rest. */
typedef struct {
    const char *name;
    SqlType type; /* as a Conformer gives it */

    Buffer page_header, page;       /* the latest, until it is taken */
    int64_t raw_size, stored_size;  /* of all its pages and their headers */
    int64_t start, first_data_page; /* in the file, once the caller has written it */
    Bounds bounds;
    Dictionary dictionary;
    bool uses_dictionary; /* in some page, so that a dictionary page must come first */
    bool has_gone_plain;  /* for the rest of the chunk */
} Chunk;

void chunk_make_data_page(Chunk *chunk, const Vector *vector, int64_t earlier_rows,
                          PageCoder *coder);
void chunk_make_dictionary_page(Chunk *chunk, PageCoder *coder);

/* Moves the page that was just made to the end of `out`, where any lack of memory then shows. */
void chunk_take_page(Chunk *chunk, Buffer *out);

/* Frees its memory, and makes it ready for the next row group. */
void chunk_reset(Chunk *chunk);
