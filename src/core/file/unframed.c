/* Records of varying length with nothing between them: only their own fields tell where each ends.
 */
#include <inttypes.h>

#include "src/core/file/writing.h"

static Step next_record(Reader *reader, Run *run, Error *error) {
    uint64_t offset = stream_offset(reader->stream);
    Span ahead;
    if (!stream_peek(reader->stream, reader->framing->record_size + LONGEST_END_MARK + 1, &ahead,
                     error))
        return STEP_FAILED;
    if (ahead.length == 0 || is_end_mark(ahead))
        return STEP_END;
    if (!reader->measure(reader->measure_context, ahead, &run->length, error)) {
        error_prefix(error, "record %" PRIu64 ", at byte %" PRIu64, reader->records + 1, offset);
        return STEP_FAILED;
    }
    if (!stream_peek(reader->stream, run->length, &ahead, error))
        return STEP_FAILED;
    if (ahead.length < run->length)
        return BAD_FILE(error,
                        "the file ends inside record %" PRIu64 ", at byte %" PRIu64
                        ", which needs %zu bytes and has "
                        "%zu; check that this is the right copybook, and that the file was copied "
                        "whole; if its "
                        "records all have one length, set format=fixed, and perhaps odo=padded",
                        reader->records + 1, offset, run->length, ahead.length);
    run->bytes = ahead.bytes;
    run->count = 1;
    stream_skip(reader->stream, run->length);
    return STEP_ROW;
}

static bool put_record(Writer *writer, Span record, Error *error) {
    return sink_put(writer->sink, record.bytes, record.length, error);
}

static bool edit_record(Copy *copy, const Span *record, Error *error) {
    if (!copy_up_to(copy, copy->place.start, error))
        return false;
    copy_skip_to(copy, copy->place.end);
    return !record || put_record(&copy->writer, *record, error);
}

static const Writing WRITING = {.put = put_record, .edit = edit_record};

const Container UNFRAMED_CONTAINERS[] = {
    {.name = "unframed",
     .description = "each record is as long as its own fields make it",
     .is_measured = true,
     .next = next_record,
     .writing = &WRITING},
    {0},
};
