/* Line sequential files: each record ends with a line end, and may lack its trailing spaces. */
#include <inttypes.h>

#include "src/file/reader.h"

enum { CTRL_Z = 0x1A, EBCDIC_NL = 0x15, EBCDIC_LF = 0x25, EBCDIC_SPACE = 0x40 };

/* Room for trailing spaces beyond the record, as when a card image holds a shorter one. */
enum { MOST_SPARE_BYTES = 4096 };

static size_t find_line_end(Span ahead, bool ebcdic) {
    uint8_t first = ebcdic ? EBCDIC_NL : '\n';
    uint8_t second = ebcdic ? EBCDIC_LF : '\n';
    size_t at = 0;
    while (at < ahead.length && ahead.bytes[at] != first && ahead.bytes[at] != second)
        at++;
    return at;
}

static size_t content_length(const Framing *framing, Span line, bool is_last) {
    size_t length = line.length;
    if (is_last && length && line.bytes[length - 1] == CTRL_Z)
        length--;
    if (length && line.bytes[length - 1] == '\r')
        length--;
    while (length > framing->record_size &&
           line.bytes[length - 1] == (framing->ebcdic ? EBCDIC_SPACE : ' '))
        length--;
    return length;
}

static Step next_line(Reader *reader, Run *run, Error *error) {
    const Framing *framing = reader->framing;
    size_t longest = framing->record_size + MOST_SPARE_BYTES;
    for (*run = (Run){.count = 1}; run->length == 0;) {
        Span ahead;
        if (!stream_peek(reader->stream, longest + 1, &ahead, error))
            return STEP_FAILED;
        if (ahead.length == 0)
            return STEP_END;
        Span line = {ahead.bytes, find_line_end(ahead, framing->ebcdic)};
        run->bytes = line.bytes;
        run->length = content_length(framing, line, line.length == ahead.length);
        if (run->length > framing->record_size || line.length > longest) {
            error_set(error, STATUS_BAD_FILE,
                      "record %" PRIu64 ", the line at byte %" PRIu64 ", is longer than the "
                      "layout's %zu bytes; check that this is the right copybook",
                      reader->records + 1, stream_offset(reader->stream), framing->record_size);
            return STEP_FAILED;
        }
        stream_skip(reader->stream, min_size(line.length + 1, ahead.length));
    }
    return STEP_ROW;
}

const Container LINE_CONTAINERS[] = {
    {.name = "line", .drops_trailing_spaces = true, .next = next_line}, {0}};
