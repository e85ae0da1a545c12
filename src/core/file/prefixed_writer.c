/* Records after their length words, and blocks after theirs. */
#include <inttypes.h>

#include "src/core/file/prefixed.h"

/* With its word, half a track of a 3390 disk, which is what z/OS chooses by itself. */
enum { USUAL_BLOCK = 27998 - 4 };

static const Prefixes *prefixes_of(const Writer *writer) {
    return writer->framing->container->variant;
}

static bool put_word(Sink sink, const LengthWord *word, size_t length, bool is_long,
                     Segment segment, Error *error) {
    uint8_t bytes[LONGEST_WORD];
    length_word_write(word, length, is_long, segment, bytes);
    return sink_put(sink, bytes, word->size, error);
}

static bool put_piece(const Writer *writer, Sink sink, Span piece, Segment segment, Error *error) {
    const Prefixes *prefixes = prefixes_of(writer);
    const LengthWord *block = &prefixes->block;
    uint64_t most = length_word_limit(&prefixes->record, false);
    if (block->size > 0 && !block->has_long_form)
        most = length_word_limit(block, false) - prefixes->record.size;
    if (piece.length > most)
        return FAIL(error, STATUS_REFUSED,
                    "the record has %zu bytes, and format=%s allows %" PRIu64
                    "; write format=varseq1 or format=fixed",
                    piece.length, writer->framing->container->name, most);
    if (piece.length == 0 && !prefixes->record.counts_itself)
        return FAIL(error, STATUS_REFUSED, "the record is empty, and would be read as padding");
    return put_word(sink, &prefixes->record, piece.length, false, segment, error) &&
           sink_put(sink, piece.bytes, piece.length, error);
}

static bool put_block(const Writer *writer, Sink sink, Span pieces, bool is_long, Error *error) {
    const LengthWord *word = &prefixes_of(writer)->block;
    is_long |= pieces.length > length_word_limit(word, false);
    return pieces.length == 0 ||
           (put_word(sink, word, pieces.length, is_long, SEGMENT_WHOLE, error) &&
            sink_put(sink, pieces.bytes, pieces.length, error));
}

static bool add_to_buffer(void *buffer, const void *bytes, size_t length, Error *error) {
    buffer_add(buffer, bytes, length);
    return buffer_ok(buffer, error);
}

/* New files */

static bool finish_block(Writer *writer, Error *error) {
    bool done = put_block(writer, writer->sink, span_of(&writer->pending), false, error);
    buffer_truncate(&writer->pending, 0);
    return done;
}

static bool put_record(Writer *writer, Span record, Error *error) {
    const Prefixes *prefixes = prefixes_of(writer);
    if (prefixes->block.size == 0)
        return put_piece(writer, writer->sink, record, SEGMENT_WHOLE, error);
    bool fits = writer->pending.length + prefixes->record.size + record.length <= USUAL_BLOCK;
    return (fits || finish_block(writer, error)) &&
           put_piece(writer, (Sink){add_to_buffer, &writer->pending}, record, SEGMENT_WHOLE, error);
}

/* Copies. A block in which something changes is gathered, since its length comes first. */

/* The whole pieces at the start that fit `limit`, and at least one. */
static size_t fitting_length(const LengthWord *word, Span pieces, uint64_t limit) {
    size_t end = 0;
    for (uint64_t length; end < pieces.length; end += word->size + (size_t)length)
        if (!length_word_read(word, pieces.bytes + end, &length) ||
            (end > 0 && end + word->size + length > limit))
            break;
    return end > 0 && end < pieces.length ? end : pieces.length;
}

/* A block that is left empty goes, and one that has grown too large is split. */
static bool close_block(Copy *copy, Error *error) {
    if (copy->writer.sink.context != &copy->block)
        return true;
    if (!copy_up_to(copy, copy->block_end, error))
        return false;
    copy->writer.sink = copy->file;
    uint64_t limit = copy->block_size > USUAL_BLOCK ? copy->block_size : USUAL_BLOCK;
    for (Span rest = span_of(&copy->block); rest.length > 0;) {
        size_t length = fitting_length(&prefixes_of(&copy->writer)->record, rest, limit);
        if (!put_block(&copy->writer, copy->file, (Span){rest.bytes, length}, copy->has_long_block,
                       error))
            return false;
        rest = (Span){rest.bytes + length, rest.length - length};
    }
    buffer_truncate(&copy->block, 0);
    return true;
}

/* Goes to the word at this offset. */
static bool read_word_at(Copy *copy, const LengthWord *word, uint64_t offset, Span *bytes,
                         uint64_t *length, Error *error) {
    return copy_up_to(copy, offset, error) && copy_peek(copy, word->size, bytes, error) &&
           (length_word_read(word, bytes->bytes, length) || copy_fail_changed(copy, error));
}

/* Starts to gather the block that holds `*at`, which is moved past the block's own word. */
static bool open_block(Copy *copy, uint64_t *at, Error *error) {
    const LengthWord *word = &prefixes_of(&copy->writer)->block;
    uint64_t start = 0;
    if (word->size == 0 || *at < copy->block_end)
        return true;
    if (!close_block(copy, error))
        return false;
    while (*at >= copy->block_end) {
        Span bytes;
        if (!read_word_at(copy, word, copy->block_end, &bytes, &copy->block_size, error))
            return false;
        copy->has_long_block = length_word_is_long(word, bytes.bytes);
        start = copy->block_end + word->size;
        copy->block_end = start + copy->block_size;
    }
    copy_skip_to(copy, start);
    copy->writer.sink = (Sink){add_to_buffer, &copy->block};
    *at = *at > start ? *at : start;
    return true;
}

/* A spanned record keeps its segments. The last takes what it has gained, and those that it no
 * longer reaches go. */
static bool edit_record(Copy *copy, const Span *record, Error *error) {
    static const Segment SEGMENTS[2][2] = {{SEGMENT_MIDDLE, SEGMENT_LAST},
                                           {SEGMENT_FIRST, SEGMENT_WHOLE}};
    const LengthWord *word = &prefixes_of(&copy->writer)->record;
    Span rest = record ? *record : (Span){NULL, 0};
    bool is_first = true;
    bool is_done = !record;
    for (uint64_t at = copy->place.start, length = 0; at < copy->place.end; is_first = false) {
        Span bytes;
        if (!open_block(copy, &at, error) || !read_word_at(copy, word, at, &bytes, &length, error))
            return false;
        at += word->size + length;
        copy_skip_to(copy, at);
        if (is_done)
            continue;
        is_done = at >= copy->place.end || rest.length <= length;
        Span piece = {rest.bytes, is_done ? rest.length : (size_t)length};
        if (!put_piece(&copy->writer, copy->writer.sink, piece, SEGMENTS[is_first][is_done], error))
            return false;
        rest = (Span){rest.bytes + piece.length, rest.length - piece.length};
    }
    return true;
}

const Writing PREFIXED_WRITING = {
    .put = put_record, .edit = edit_record, .finish = finish_block, .finish_copy = close_block};
