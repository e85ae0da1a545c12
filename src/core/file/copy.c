#include "src/core/file/copy.h"

#include <inttypes.h>
#include <stdlib.h>

#include "src/core/file/writing.h"

Copy *copy_open(const Reader *model, Margins margins, size_t header_records, Sink sink,
                Error *error) {
    Copy *copy = calloc(1, sizeof *copy);
    if (!have_memory(copy != NULL, error))
        return NULL;
    copy->reader = (Reader){.framing = model->framing,
                            .path = model->path,
                            .measure = model->measure,
                            .measure_line = model->measure_line,
                            .measure_context = model->measure_context,
                            .line_nulls = model->line_nulls};
    copy->writer = (Writer){.framing = model->framing, .sink = sink};
    copy->file = sink;
    copy->margin = margins.head;
    copy->headers_left = header_records;
    if ((copy->reader.stream = stream_open(model->path, margins, error)) &&
        (copy->source = stream_open(model->path, (Margins){0}, error)))
        return copy;
    copy_close(copy);
    return NULL;
}

void copy_close(Copy *copy) {
    if (!copy)
        return;
    stream_close(copy->reader.stream);
    stream_close(copy->source);
    reader_finish(&copy->reader);
    writer_free(&copy->writer);
    buffer_free(&copy->block);
    free(copy);
}

bool copy_fail_changed(const Copy *copy, Error *error) {
    return FAIL(error, STATUS_BAD_FILE, "%s: it changed while it was being copied; try again",
                copy->reader.path);
}

/* Stops early at the end of the file. */
static bool carry_over(Copy *copy, uint64_t end, Error *error) {
    for (uint64_t at; (at = stream_offset(copy->source)) < end;) {
        Span ahead;
        if (!stream_peek(copy->source, 1, &ahead, error))
            return false;
        if (ahead.length == 0)
            break;
        size_t size = end - at < ahead.length ? (size_t)(end - at) : ahead.length;
        if (!sink_put(copy->writer.sink, ahead.bytes, size, error))
            return false;
        stream_skip(copy->source, size);
    }
    return true;
}

bool copy_up_to(Copy *copy, uint64_t offset, Error *error) {
    return carry_over(copy, copy->margin + offset, error) &&
           (stream_offset(copy->source) == copy->margin + offset || copy_fail_changed(copy, error));
}

bool copy_peek(Copy *copy, size_t size, Span *ahead, Error *error) {
    if (!stream_peek(copy->source, size, ahead, error))
        return false;
    if (ahead->length < size)
        return copy_fail_changed(copy, error);
    ahead->length = size;
    return true;
}

/* The records of a run lie evenly before where the stream stands. One that was cut out or joined
 * comes alone, and has all that the reader moved over. */
static Step take_record(Copy *copy, Error *error) {
    Reader *reader = &copy->reader;
    Run *run = &copy->run;
    uint64_t before = stream_offset(reader->stream);
    Step step = run->count > 0 ? STEP_ROW : reader_next(reader, run, error);
    if (step != STEP_ROW)
        return step;
    uint64_t end = stream_offset(reader->stream) - (uint64_t)--run->count * run->stride;
    bool is_alone = run->stride == 0 || run->bytes == (const uint8_t *)reader->assembled.bytes;
    copy->place = (ByteRange){is_alone ? before : end - run->stride, end};
    copy->stored = (Span){run->bytes, run->length};
    if (copy->headers_left > 0)
        copy->headers_left--;
    else
        copy->number += run->absent + 1;
    run->absent = 0;
    run->bytes += run->count > 0 ? run->stride : 0;
    return STEP_ROW;
}

static bool edit(Copy *copy, uint64_t number, const Span *record, Error *error) {
    Step step;
    do
        step = take_record(copy, error);
    while (step == STEP_ROW && copy->number < number);
    if (step == STEP_FAILED)
        return false;
    if (step == STEP_END || copy->number != number)
        return FAIL(error, STATUS_BAD_FILE, "%s: it has no record %" PRIu64 " to change",
                    copy->reader.path, number);
    return copy->reader.framing->container->writing->edit(copy, record, error);
}

bool copy_replace(Copy *copy, uint64_t number, Span record, Error *error) {
    return edit(copy, number, &record, error);
}

bool copy_remove(Copy *copy, uint64_t number, Error *error) {
    return edit(copy, number, NULL, error);
}

bool copy_finish(Copy *copy, Error *error) {
    const Writing *writing = copy->reader.framing->container->writing;
    return (!writing->finish_copy || writing->finish_copy(copy, error)) &&
           carry_over(copy, UINT64_MAX, error);
}
