#include "src/core/file/stream.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "src/core/file/gzip.h"

enum {
    /* Large enough to make system calls rare, small enough to stay in the processor's cache. */
    FULL_REACH = 128 * 1024,
    /* After a far seek, the next is likely to come soon. */
    LEAST_REACH = 4 * 1024,
    END_SIZE = 512,
};

/* The bytes at each end of the file, by which growth is told from a longer replacement. */
typedef struct {
    uint8_t first[END_SIZE], last[END_SIZE];
} Ends;

struct Stream {
    uint64_t size, offset;
    uint8_t *window;
    uint64_t window_offset;
    size_t shown;  /* the bytes of the window that are known to lie before the tail */
    size_t filled; /* those, and any after them */
    size_t capacity;
    size_t reach; /* how far ahead the window is filled; 0 before the first time */
    Margins margins;
    OsFile *file;
    Gzip *gzip; /* NULL for a plain file */
    Ends ends;
    char path[];
};

static size_t at_most(uint64_t count, size_t limit) {
    return count < limit ? (size_t)count : limit;
}

static bool read_ends(const Stream *stream, Ends *ends, Error *error) {
    uint64_t size = os_size(stream->file);
    size_t length = at_most(size, END_SIZE);
    size_t got = 0;
    return os_read(stream->file, 0, ends->first, length, &got, error) &&
           os_read(stream->file, size - length, ends->last, length, &got, error);
}

static bool refuse_change(const Stream *stream, const char *change, Error *error) {
    return FAIL(error, STATUS_IO,
                "%s: the file had %" PRIu64 " bytes but was %s while it was being read; run the "
                "query again when nothing is writing to it",
                stream->path, os_size(stream->file), change);
}

static bool check_unchanged(const Stream *stream, Error *error) {
    OsChange change = os_change(stream->file);
    if (change == OS_UNCHANGED)
        return true;
    if (change != OS_GROWN)
        return refuse_change(stream, change == OS_SHRUNK ? "cut short" : "changed", error);
    Ends ends = {0};
    return read_ends(stream, &ends, error) && (memcmp(&ends, &stream->ends, sizeof ends) == 0 ||
                                               refuse_change(stream, "changed", error));
}

static bool set_size(Stream *stream, uint64_t whole, Error *error) {
    Margins margins = stream->margins;
    if (margins.head > whole || margins.tail > whole - margins.head)
        return FAIL(error, STATUS_BAD_FILE,
                    "%s: skip_head=%" PRIu64 " and skip_tail=%" PRIu64
                    " leave out more than the %" PRIu64
                    " bytes that the file holds; both options count bytes",
                    stream->path, margins.head, margins.tail, whole);
    stream->size = whole - margins.head - margins.tail;
    return true;
}

static bool read_gzip(Stream *stream, uint64_t offset, uint8_t *into, size_t size, size_t *got,
                      Error *error) {
    uint64_t head = stream->margins.head;
    offset = offset < UINT64_MAX - head ? offset + head : UINT64_MAX;
    bool ok = gzip_read(stream->gzip, offset, into, size, got, error);
    /* A change would be the cause of any damage, so it is the better message. */
    return check_unchanged(stream, error) && ok &&
           (*got == size || set_size(stream, gzip_position(stream->gzip), error));
}

bool stream_read(const Stream *stream, uint64_t offset, uint8_t *into, size_t size, Error *error) {
    size_t got = 0;
    return os_read(stream->file, stream->margins.head + offset, into, size, &got, error) &&
           (got == size || refuse_change(stream, "cut short", error)) &&
           check_unchanged(stream, error);
}

static bool read_uncompressed(Stream *stream, uint64_t offset, uint8_t *into, size_t size,
                              size_t *got, Error *error) {
    *got = size;
    return stream_read(stream, offset, into, size, error);
}

static uint64_t left_after(const Stream *stream, uint64_t offset) {
    return offset < stream->size ? stream->size - offset : 0;
}

/* Until the size is known, a byte is shown only when a tail's worth has been seen after it. */
static size_t held_back(const Stream *stream) {
    return stream->size == STREAM_SIZE_UNKNOWN ? (size_t)stream->margins.tail + 1 : 0;
}

static bool widen_window(Stream *stream, size_t capacity, Error *error) {
    if (capacity <= stream->capacity)
        return true;
    uint8_t *window = realloc(stream->window, capacity);
    if (!have_memory(window != NULL, error))
        return false;
    stream->window = window;
    stream->capacity = capacity;
    return true;
}

/* Keeps what the window already has from `start` on. */
static void slide_window(Stream *stream, uint64_t start) {
    uint64_t dropped = start - stream->window_offset; /* wraps if behind the window */
    stream->filled -= at_most(dropped, stream->filled);
    if (stream->filled > 0 && dropped > 0)
        memmove(stream->window, stream->window + dropped, stream->filled);
    stream->window_offset = start;
    stream->shown = 0;
}

/* Detection goes over the start of a file again and again, so that stays in the window. */
static bool keeps_start(const Stream *stream) {
    return stream->offset == 0 ||
           (stream->offset < FULL_REACH && (stream->gzip || stream->window_offset == 0));
}

static size_t next_reach(const Stream *stream) {
    if (stream->gzip || keeps_start(stream))
        return FULL_REACH;
    bool reads_on = stream->offset - stream->window_offset <= stream->filled + LEAST_REACH;
    return reads_on ? min_size(max_size(stream->reach * 2, LEAST_REACH), FULL_REACH) : LEAST_REACH;
}

static bool fill_window(Stream *stream, size_t wanted, Error *error) {
    if (!have_memory(wanted < SIZE_MAX / 4 || stream->size < SIZE_MAX / 4, error))
        return false;
    stream->reach = next_reach(stream);
    slide_window(stream, keeps_start(stream) ? 0 : stream->offset);

    uint64_t start = stream->window_offset;
    /* Twice what is wanted, so that a run of large peeks does not move the window for each. */
    size_t ahead = max_size(min_size(wanted, SIZE_MAX / 4) * 2, stream->reach);
    size_t length = at_most(left_after(stream, start),
                            (size_t)(stream->offset - start) + ahead + held_back(stream));
    size_t got = 0;
    if (length > stream->filled &&
        !(widen_window(stream, length, error) &&
          (stream->gzip ? read_gzip : read_uncompressed)(stream, start + stream->filled,
                                                         stream->window + stream->filled,
                                                         length - stream->filled, &got, error)))
        return false;
    stream->filled += got;
    stream->shown = at_most(left_after(stream, start), stream->filled - held_back(stream));
    return true;
}

static bool start_reading(Stream *stream, Error *error) {
    uint64_t size = os_size(stream->file);
    if (!read_ends(stream, &stream->ends, error) || !widen_window(stream, LEAST_REACH, error))
        return false;
    if (!gzip_recognise(stream->ends.first, at_most(size, END_SIZE)))
        return set_size(stream, size, error);

    stream->size = STREAM_SIZE_UNKNOWN;
    stream->gzip = gzip_open(stream->file, stream->path, error);
    size_t got = 0;
    /* A tail too long to hold back takes a first pass, to find the size. */
    return stream->gzip &&
           (stream->margins.tail <= FULL_REACH ||
            read_gzip(stream, UINT64_MAX, stream->window, 1, &got, error)) &&
           fill_window(stream, 0, error);
}

Stream *stream_open(const char *path, Margins margins, Error *error) {
    size_t path_size = strlen(path) + 1;
    Stream *stream = calloc(1, sizeof *stream + path_size);
    if (!have_memory(stream != NULL, error))
        return NULL;
    memcpy(stream->path, path, path_size);
    stream->margins = margins;
    stream->file = os_open(path, error);
    if (stream->file && start_reading(stream, error))
        return stream;
    stream_close(stream);
    return NULL;
}

void stream_close(Stream *stream) {
    if (!stream)
        return;
    gzip_close(stream->gzip);
    os_close(stream->file);
    free(stream->window);
    free(stream);
}

bool stream_is_gzipped(const Stream *stream) {
    return stream->gzip != NULL;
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
    if (start >= stream->shown)
        return (Span){stream->window, 0};
    return (Span){stream->window + start, stream->shown - (size_t)start};
}

bool stream_peek(Stream *stream, size_t wanted, Span *ahead, Error *error) {
    *ahead = in_window(stream);
    if (ahead->length >= wanted || ahead->length == left_after(stream, stream->offset))
        return true;
    bool ok = fill_window(stream, wanted, error);
    *ahead = in_window(stream);
    return ok;
}
