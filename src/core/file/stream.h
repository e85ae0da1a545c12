/* The bytes of a data file, through a window that slides along it.
 *
 * A stream ends where the file ended when it was opened. What is appended later is not seen, and a
 * file that is cut short or rewritten meanwhile is an error. */
#pragma once

#include "src/core/base/error.h"

typedef struct {
    const uint8_t *bytes;
    size_t length;
} Span;

typedef struct Stream Stream;

/* Bytes to leave out at each end. Offsets and the size count only what lies between. */
typedef struct {
    uint64_t head, tail;
} Margins;

/* A gzip file is read as what it holds. */
Stream *stream_open(const char *path, Margins margins, Error *error);
void stream_close(Stream *stream); /* accepts NULL */

bool stream_is_gzipped(const Stream *stream);

/* STREAM_SIZE_UNKNOWN for a gzip file whose end has not been reached. */
#define STREAM_SIZE_UNKNOWN UINT64_MAX
uint64_t stream_size(const Stream *stream);
uint64_t stream_offset(const Stream *stream);

/* Shows what lies ahead without moving on: at least `wanted` bytes, unless the file ends first.
 * They stay in place until the next peek. */
bool stream_peek(Stream *stream, size_t wanted, Span *ahead, Error *error);

void stream_skip(Stream *stream, size_t count);
void stream_seek(Stream *stream, uint64_t offset);

/* Reads bytes that lie within a file that is not gzipped, past the window. Any thread may call it.
 */
bool stream_read(const Stream *stream, uint64_t offset, uint8_t *into, size_t size, Error *error);
