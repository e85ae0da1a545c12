#include "src/file/reader.h"

#include <stdlib.h>

static const Container *const CONTAINERS[] = {&FIXED_CONTAINER, &LINE_CONTAINER};

const Container *container_at(size_t index) {
    return index < COUNT_OF(CONTAINERS) ? CONTAINERS[index] : NULL;
}

Reader *reader_open(const char *path, const Framing *framing, Error *error) {
    Reader *reader = calloc(1, sizeof *reader);
    if (!have_memory(reader != NULL, error))
        return NULL;
    *reader = (Reader){.framing = framing, .path = path, .stream = stream_open(path, error)};
    if (reader->stream)
        return reader;
    free(reader);
    return NULL;
}

void reader_close(Reader *reader) {
    if (reader)
        stream_close(reader->stream);
    free(reader);
}

Step reader_next(Reader *reader, Run *run, Error *error) {
    const Container *container = reader->framing->container;
    if (!reader->started)
        reader->started = !container->start || container->start(reader, error);
    Step step = reader->started ? container->next(reader, run, error) : STEP_FAILED;
    if (step == STEP_ROW)
        reader->records += run->count;
    else
        run->count = 0;
    if (step == STEP_FAILED && error->status == STATUS_BAD_FILE)
        error_prefix(error, "%s", reader->path);
    return step;
}

void reader_rewind(Reader *reader) {
    stream_seek(reader->stream, 0);
    reader->records = 0;
    reader->started = false;
}
