#include "src/file/stream.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "src/base/os.h"

/* Large enough to make system calls rare, small enough to stay in the processor's cache. */
enum { WINDOW_SIZE = 128 * 1024 };

struct Stream {
    OsFile *file;
    uint64_t size, offset;
    uint8_t *window;
    size_t capacity, filled;
    uint64_t window_offset;
    char path[];
};

Stream *stream_open(const char *path, Margins margins, Error *error) {
    (void)margins;
    size_t path_size = strlen(path) + 1;
    Stream *stream = calloc(1, sizeof *stream + path_size);
    if (!have_memory(stream != NULL, error))
        return NULL;
    memcpy(stream->path, path, path_size);
    stream->file = os_open(path, error);
    if (!stream->file) {
        free(stream);
        return NULL;
    }
    stream->size = os_size(stream->file);
    return stream;
}

void stream_close(Stream *stream) {
    if (!stream)
        return;
    os_close(stream->file);
    free(stream->window);
    free(stream);
}

uint64_t stream_size(const Stream *stream) {
    return stream->size;
}

uint64_t stream_offset(const Stream *stream) {
    return stream->offset;
}

void stream_skip(Stream *stream, size_t count) {
    stream->offset += count;
}

void stream_seek(Stream *stream, uint64_t offset) {
    stream->offset = offset;
}

static Span in_window(const Stream *stream) {
    uint64_t start = stream->offset - stream->window_offset; /* wraps if behind the window */
    if (start >= stream->filled)
        return (Span){stream->window, 0};
    return (Span){stream->window + start, stream->filled - (size_t)start};
}

static bool widen_window(Stream *stream, size_t wanted, Error *error) {
    if (stream->window && wanted <= stream->capacity)
        return true;
    size_t capacity = max_size(wanted * 2, WINDOW_SIZE);
    uint8_t *window = realloc(stream->window, capacity);
    if (!have_memory(window != NULL, error))
        return false;
    stream->window = window;
    stream->capacity = capacity;
    return true;
}

static bool slide_window(Stream *stream, uint64_t left, Error *error) {
    Span kept = in_window(stream);
    memmove(stream->window, kept.bytes, kept.length);
    stream->window_offset = stream->offset;
    stream->filled = kept.length;

    size_t size = (left < stream->capacity ? (size_t)left : stream->capacity) - kept.length;
    size_t got;
    if (!os_read(stream->file, stream->offset + kept.length, stream->window + kept.length, size,
                 &got, error))
        return false;
    if (got < size)
        return FAIL(error, STATUS_IO,
                    "%s: the file had %" PRIu64 " bytes but was cut short while it was being "
                    "read; run the query again when nothing is writing to it",
                    stream->path, stream->size);
    stream->filled += got;
    return true;
}

bool stream_peek(Stream *stream, size_t wanted, Span *ahead, Error *error) {
    *ahead = in_window(stream);
    uint64_t left = stream->offset < stream->size ? stream->size - stream->offset : 0;
    if (ahead->length >= wanted || ahead->length == left)
        return true;
    if (!widen_window(stream, wanted, error) || !slide_window(stream, left, error))
        return false;
    *ahead = in_window(stream);
    return true;
}
