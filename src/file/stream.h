/* The bytes of a data file, through a window that slides along it.
 *
 * A stream ends where the file ended when it was opened. What is appended later is not seen, and a
 * file that is cut short meanwhile is an error. */
#pragma once

#include "src/base/error.h"

typedef struct {
    const uint8_t *bytes;
    size_t length;
} Span;

typedef struct Stream Stream;

Stream *stream_open(const char *path, Error *error);
void stream_close(Stream *stream); /* accepts NULL */

uint64_t stream_size(const Stream *stream);
uint64_t stream_offset(const Stream *stream);

/* Shows what lies ahead without moving on: at least `wanted` bytes, unless the file ends first.
 * They stay in place until the next peek. */
bool stream_peek(Stream *stream, size_t wanted, Span *ahead, Error *error);

void stream_skip(Stream *stream, size_t count);
void stream_seek(Stream *stream, uint64_t offset);
