/* Records of one length, with nothing between them or with a line end after each. The second kind
 * is no line file: its packed and binary fields may hold line ends of their own. */
#include <inttypes.h>
#include <string.h>

#include "src/core/file/writing.h"

static const char *terminator(const Reader *reader) {
    return reader->framing->container->variant;
}

static size_t stride_of(const Reader *reader) {
    return reader->framing->record_size + strlen(terminator(reader));
}

/* The last record may lack its line end, and then have an end mark instead. */
static bool is_last_record(const Reader *reader, Span rest) {
    size_t size = reader->framing->record_size;
    return rest.length == size ||
           (rest.length > size && is_end_mark((Span){rest.bytes + size, rest.length - size}));
}

static bool check_rest(const Reader *reader, uint64_t size, Span rest, Error *error) {
    if (rest.length == 0 || is_end_mark(rest) || is_last_record(reader, rest))
        return true;
    return FAIL(
        error, STATUS_BAD_FILE,
        "its size, %" PRIu64 " bytes, is not a multiple of the record length, %zu%s (%zu bytes "
        "are left over); check that this is the right copybook, and that the file was "
        "copied whole and in binary mode",
        size, stride_of(reader), *terminator(reader) ? " with the line end" : "", rest.length);
}

static bool check_size(Reader *reader, Error *error) {
    uint64_t size = stream_size(reader->stream);
    size_t left_over = size == STREAM_SIZE_UNKNOWN ? 0 : (size_t)(size % stride_of(reader));
    if (left_over == 0)
        return true;
    Span rest;
    stream_seek(reader->stream, size - left_over);
    return stream_peek(reader->stream, left_over, &rest, error) &&
           check_rest(reader, size, rest, error);
}

static size_t count_terminated(const Run *run, const char *end) {
    size_t count = 0;
    size_t end_size = run->stride - run->length;
    for (const uint8_t *at = run->bytes + run->length; count < run->count;
         at += run->stride, count++)
        if (at[0] != (uint8_t)end[0] || at[end_size - 1] != (uint8_t)end[end_size - 1])
            break;
    return count;
}

static Step next_run(Reader *reader, Run *run, Error *error) {
    size_t stride = stride_of(reader);
    uint64_t offset = stream_offset(reader->stream);
    Span ahead;
    if (!stream_peek(reader->stream, stride + LONGEST_END_MARK + 1, &ahead, error))
        return STEP_FAILED;
    *run = (Run){.bytes = ahead.bytes,
                 .length = reader->framing->record_size,
                 .stride = stride,
                 .count = ahead.length / stride};
    if (*terminator(reader))
        run->count = count_terminated(run, terminator(reader));
    if (run->count == 0 && is_last_record(reader, ahead))
        *run =
            (Run){.bytes = ahead.bytes, .length = run->length, .stride = ahead.length, .count = 1};
    stream_skip(reader->stream, run->count * run->stride);
    if (run->count)
        return STEP_ROW;
    if (ahead.length < stride)
        return check_rest(reader, offset + ahead.length, ahead, error) ? STEP_END : STEP_FAILED;
    return BAD_FILE(error,
                    "record %" PRIu64 ", at byte %" PRIu64
                    ", is not followed by a line end after its %zu "
                    "bytes; set format=line if lines vary in length, or format=cisam if the file "
                    "has deleted records",
                    reader->records + 1, offset, run->length);
}

static size_t cut_records(Cutting *cutting) {
    const char *end = cutting->framing->container->variant;
    Run run = {.bytes = cutting->bytes.bytes, .length = cutting->framing->record_size};
    run.stride = run.length + strlen(end);
    run.count = min_size(cutting->bytes.length / run.stride, cutting->most);
    size_t count = *end ? count_terminated(&run, end) : run.count;
    for (size_t i = 0; i < count; i++)
        cutting->places[i] = (RecordPlace){(uint32_t)(i * run.stride), (uint32_t)run.length};
    cutting->used = count * run.stride;
    return count;
}

/* Writing */

static bool put_record(Writer *writer, Span record, Error *error) {
    if (!writer_add_padded(writer, record, error))
        return false;
    buffer_add_string(&writer->pending, writer->framing->container->variant);
    return writer_flush(writer, error);
}

/* What follows the record stays, unless it is the line end of one that is left out. */
static bool edit_record(Copy *copy, const Span *record, Error *error) {
    const char *end = terminator(&copy->reader);
    size_t size = copy->stored.length;
    Span frame;
    if (!copy_up_to(copy, copy->place.start, error) ||
        !copy_peek(copy, (size_t)(copy->place.end - copy->place.start), &frame, error))
        return false;
    bool drops_end = !record && frame.length - size >= strlen(end) &&
                     memcmp(frame.bytes + size, end, strlen(end)) == 0;
    copy_skip_to(copy, copy->place.start + size + (drops_end ? strlen(end) : 0));
    return !record ||
           (writer_add_padded(&copy->writer, *record, error) && writer_flush(&copy->writer, error));
}

static bool has_wished_end(const Container *container, const FileWishes *wishes) {
    return strcmp(container->variant, line_end_bytes(wishes->line_end, wishes->ebcdic)) == 0;
}

static const Writing WRITING = {.put = put_record, .edit = edit_record, .suits = has_wished_end};

#define FIXED(words, how_proved, end, bytes)                                                       \
    {                                                                                              \
        .name = "fixed", .description = (words), .proof = (how_proved), .has_one_length = true,    \
        .line_end = (end), .variant = (bytes), .stride = stride_of, .check = check_size,           \
        .next = next_run, .cut = cut_records, .writing = &WRITING                                  \
    }

const Container FIXED_CONTAINERS[] = {
    FIXED("records of one length", PROOF_NONE, LINE_END_AUTO, ""),
    FIXED("records of one length, each followed by LF", PROOF_MARKS, LINE_END_LF, "\n"),
    FIXED("records of one length, each followed by CR LF", PROOF_MARKS, LINE_END_CRLF, "\r\n"),
    FIXED("records of one length, each followed by CR", PROOF_MARKS, LINE_END_CR, "\r"),
    FIXED("records of one length, each followed by EBCDIC's NL", PROOF_MARKS, LINE_END_NEL, "\x15"),
    FIXED("records of one length, each followed by EBCDIC's LF", PROOF_MARKS, LINE_END_LF, "\x25"),
    FIXED("records of one length, each followed by EBCDIC's CR LF", PROOF_MARKS, LINE_END_CRLF,
          "\r\x25"),
    FIXED("records of one length, each followed by NEL", PROOF_MARKS, LINE_END_NEL, "\x85"),
    {0},
};
