/* Records of one length, with nothing between them. */
#include <inttypes.h>
#include <string.h>

#include "src/file/reader.h"

/* Checked before the first row, so that a query with a LIMIT cannot miss a wrong layout. */
static bool check_size(Reader *reader, Error *error) {
    uint64_t size = stream_size(reader->stream);
    size_t record_size = reader->framing->record_size;
    size_t left_over = (size_t)(size % record_size);
    Span rest;
    stream_seek(reader->stream, size - left_over);
    if (!stream_peek(reader->stream, left_over, &rest, error))
        return false;
    stream_seek(reader->stream, 0);
    if (left_over == 0 || is_end_mark(rest))
        return true;
    return FAIL(error, STATUS_BAD_FILE,
                "its size, %" PRIu64 " bytes, is not a multiple of the layout's record length, %zu "
                "(%zu bytes are left over); check that this is the right copybook, and that the "
                "file was copied whole and in binary mode",
                size, record_size, left_over);
}

static Step next_run(Reader *reader, Run *run, Error *error) {
    size_t size = reader->framing->record_size;
    Span ahead;
    if (!stream_peek(reader->stream, size, &ahead, error))
        return STEP_FAILED;
    *run =
        (Run){.bytes = ahead.bytes, .length = size, .stride = size, .count = ahead.length / size};
    stream_skip(reader->stream, run->count * size);
    return run->count ? STEP_ROW : STEP_END;
}

const Container FIXED_CONTAINERS[] = {{.name = "fixed", .check = check_size, .next = next_run},
                                      {0}};
