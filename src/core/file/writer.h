/* Records into a new data file: the reverse of reader.h. */
#pragma once

#include "src/core/file/reader.h"

/* Where the file's bytes go. They come a record or a block at a time, so it should buffer them. */
typedef struct {
    bool (*put)(void *context, const void *bytes, size_t length, Error *error);
    void *context;
} Sink;

/* The caller fills in the first part of a zeroed Writer, and owns what that points to. */
typedef struct Writer {
    const Framing *framing; /* whose container is container_is_writable() */
    Sink sink;
    LineNulls line_nulls;
    bool keeps_spaces; /* at the end of a line; it may be changed between records */

    uint64_t records; /* or slots, so far */
    Buffer pending;   /* the container's own: a line, or a block that is not yet full */
} Writer;

bool container_is_writable(const Container *container);

/* The options that choose among the variants of a format. */
typedef struct {
    const char *format;
    const char *dialect; /* may be NULL */
    LineEnd line_end;
    bool ebcdic;
} FileWishes;

/* The container for a new file. NULL, with the formats that can be written in a STATUS_BAD_OPTION,
 * if that one cannot. */
const Container *container_to_write(const FileWishes *wishes, Error *error);

/* Adds a record of at most record_size bytes. Where all have one length, a shorter one is filled
 * with spaces; a line loses its trailing spaces. One that would not read back the same, such as a
 * line with a line end inside it, is STATUS_REFUSED. The caller puts the row in front. */
bool writer_put(Writer *writer, Span record, Error *error);

/* Whether records have numbers of their own, and so there may be gaps: a relative file. */
bool writer_has_slots(const Writer *writer);

/* Leaves slots empty, so that the next record has this number, from 1. Numbers must rise. */
bool writer_skip_to(Writer *writer, uint64_t number, Error *error);

/* Writes what is held back. */
bool writer_finish(Writer *writer, Error *error);

void writer_free(Writer *writer);
