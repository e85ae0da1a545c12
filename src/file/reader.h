/* Records out of a data file, whatever its container. To add a container, write its functions in a
 * file of its own and list it in reader.c. */
#pragma once

#include "src/file/step.h"
#include "src/file/stream.h"

typedef struct Container Container;

/* All that a reader needs to know to find the records. */
typedef struct {
    const Container *container;
    size_t record_size; /* of the largest record */
    bool ebcdic;        /* decides which bytes end a line */
} Framing;

/* Records of one length, evenly spaced. Handing over many at once keeps the scan's loop tight. */
typedef struct {
    const uint8_t *bytes;
    size_t length, stride, count;
} Run;

typedef struct {
    const Framing *framing;
    const char *path;
    Stream *stream;
    uint64_t records; /* given so far */
    bool started;
} Reader;

/* Each function reports a file that does not fit as STATUS_BAD_FILE, without the file's name. */
struct Container {
    const char *name; /* as the `format` option spells it */
    bool drops_trailing_spaces;
    bool (*start)(Reader *reader, Error *error); /* may be NULL */
    Step (*next)(Reader *reader, Run *run, Error *error);
};

extern const Container FIXED_CONTAINER, LINE_CONTAINER;

/* Every container in turn; NULL past the last. */
const Container *container_at(size_t index);

/* `path` and `framing` must outlive the reader. */
Reader *reader_open(const char *path, const Framing *framing, Error *error);
void reader_close(Reader *reader); /* accepts NULL */

/* The run has at least one record, and is borrowed until the next call. */
Step reader_next(Reader *reader, Run *run, Error *error);

void reader_rewind(Reader *reader);
