/* The header of a Micro Focus variable sequential, variable relative or indexed data file. */
#pragma once

#include "src/file/stream.h"

enum { MICROFOCUS_HEAD_SIZE = 512 };

typedef enum { MICROFOCUS_SEQUENTIAL = 1, MICROFOCUS_INDEXED, MICROFOCUS_RELATIVE } Organization;

typedef struct {
    Organization organization;
    size_t size;              /* of this header */
    uint64_t end;             /* of the records, where the header says; else 0 */
    size_t smallest, largest; /* record */
    size_t prefix_size;       /* of the type and length before each record */
    size_t alignment;         /* of each prefix */
    size_t residue_size;      /* of the number that tells the gap after a reduced record */
    bool is_compressed;
} MicrofocusHeader;

/* Every number of the format is big-endian. */
static inline uint64_t microfocus_number(const uint8_t *bytes, size_t width) {
    uint64_t number = 0;
    for (size_t i = 0; i < width; i++)
        number = number << 8 | bytes[i];
    return number;
}

/* A record's type is in the first four bits of its prefix, and its length in the others. */
size_t microfocus_length(const uint8_t *prefix, size_t prefix_size);

/* Also true of an index, and of files that microfocus_parse_header() refuses. */
bool microfocus_recognises(Span head);

/* `head` is the start of a file that microfocus_recognises(). Sets the organization even where it
 * fails. */
bool microfocus_parse_header(Span head, MicrofocusHeader *header, Error *error);
