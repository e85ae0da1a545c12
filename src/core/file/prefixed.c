/* Records that each follow their own length, alone or in blocks that follow theirs. */
#include "src/core/file/prefixed.h"

#include <inttypes.h>
#include <string.h>

#include "src/core/base/limits.h"

typedef struct {
    uint64_t block_left; /* bytes */
} Position;

/* A record, or one segment of a spanned record, that lies in the stream's window. */
typedef struct {
    Span ahead; /* starts at its length word */
    size_t length;
    Segment segment;
} Piece;

enum { WORD_SIZE = 4, SAMPLING_SLACK = 32 * 1024 };

#define CUT_SHORT "the file was probably cut short; copy it again, whole and in binary mode"
#define OUT_OF_STEP "check the format option, and that the file was copied in binary mode"

static const Prefixes *prefixes_of(const Reader *reader) {
    return reader->framing->container->variant;
}

static bool fail_cut_short(const char *what, uint64_t length, uint64_t left, Error *error) {
    return FAIL(error, STATUS_BAD_FILE,
                "%s needs %" PRIu64 " bytes, but the file has only %" PRIu64 " more; " CUT_SHORT,
                what, length, left);
}

static bool read_word(const LengthWord *word, const char *what, Span ahead, uint64_t *length,
                      Error *error) {
    if (ahead.length < word->size)
        return fail_cut_short(what, word->size, ahead.length, error);
    if (length_word_read(word, ahead.bytes, length))
        return true;
    error_set(error, STATUS_BAD_FILE, "%s cannot be", what);
    for (size_t i = 0; i < word->size; i++)
        error_append(error, " %02X", ahead.bytes[i]);
    error_append(error, "; " OUT_OF_STEP);
    return false;
}

/* Spares reading what the size shows cannot be there. An unknown size passes. */
static bool check_in_file(const Reader *reader, const LengthWord *word, const char *what,
                          uint64_t length, Error *error) {
    uint64_t left = stream_size(reader->stream) - stream_offset(reader->stream) - word->size;
    return length <= left || fail_cut_short(what, length, left, error);
}

static bool check_plausible(const Reader *reader, uint64_t length, Error *error) {
    size_t record_size = reader->framing->record_size;
    size_t limit = reader->is_sampling ? 4 * record_size + SAMPLING_SLACK : MAX_RECORD_SIZE;
    return length <= min_size(limit, MAX_RECORD_SIZE) ||
           FAIL(error, STATUS_BAD_FILE,
                "it claims %" PRIu64 " bytes, and the layout's record length is %zu; " OUT_OF_STEP,
                length, record_size);
}

static bool check_in_block(const Reader *reader, uint64_t size, Error *error) {
    const Position *position = reader->state;
    return !prefixes_of(reader)->block.size || size <= position->block_left ||
           FAIL(error, STATUS_BAD_FILE,
                "it needs %" PRIu64 " bytes, but its block has only %" PRIu64 " more; " OUT_OF_STEP,
                size, position->block_left);
}

/* An empty record is believed only where a whole word of zeros stands just before a word that is
 * not. Otherwise padding, or half of a wider word, would pass as records. */
static bool check_not_padding(const LengthWord *word, Span ahead, Error *error) {
    static const uint8_t ZEROS[WORD_SIZE] = {0};
    if (word->counts_itself || (word->size == WORD_SIZE && ahead.length >= 2 * sizeof ZEROS &&
                                memcmp(ahead.bytes + WORD_SIZE, ZEROS, WORD_SIZE) != 0))
        return true;
    return FAIL(error, STATUS_BAD_FILE,
                "zero bytes stand where its length should be; " OUT_OF_STEP);
}

static bool enter_block(Reader *reader, Span ahead, Error *error) {
    const LengthWord *word = &prefixes_of(reader)->block;
    Position *position = reader->state;
    if (!read_word(word, "its block's length word", ahead, &position->block_left, error) ||
        !check_in_file(reader, word, "its block", position->block_left, error))
        return false;
    stream_skip(reader->stream, word->size);
    return true;
}

static bool read_piece(Reader *reader, Piece *piece, Error *error) {
    const LengthWord *word = &prefixes_of(reader)->record;
    uint64_t length;
    if (!stream_peek(reader->stream, (size_t)2 * WORD_SIZE, &piece->ahead, error) ||
        !read_word(word, "its length word", piece->ahead, &length, error) ||
        (length == 0 && !check_not_padding(word, piece->ahead, error)) ||
        !check_plausible(reader, reader->assembled.length + length, error) ||
        !check_in_block(reader, word->size + length, error) ||
        !check_in_file(reader, word, "its data", length, error) ||
        !stream_peek(reader->stream, word->size + (size_t)length, &piece->ahead, error))
        return false;
    piece->length = (size_t)length;
    piece->segment = length_word_segment(word, piece->ahead.bytes);
    size_t left = piece->ahead.length - word->size;
    return length <= left || fail_cut_short("its data", length, left, error);
}

/* Stops at the piece's length word. */
static Step find_piece(Reader *reader, Piece *piece, Error *error) {
    const Position *position = reader->state;
    if (position->block_left == 0) {
        Span ahead;
        if (!stream_peek(reader->stream, WORD_SIZE, &ahead, error))
            return STEP_FAILED;
        if (ahead.length == 0 || (ahead.length < WORD_SIZE && is_end_mark(ahead)))
            return STEP_END;
        if (prefixes_of(reader)->block.size && !enter_block(reader, ahead, error))
            return STEP_FAILED;
    }
    return read_piece(reader, piece, error) ? STEP_ROW : STEP_FAILED;
}

static void move_on(Reader *reader, size_t count) {
    Position *position = reader->state;
    stream_skip(reader->stream, count);
    if (prefixes_of(reader)->block.size)
        position->block_left -= count;
}

/* Takes a whole record, and with it those just after that have the same length word. */
static Step take_run(Reader *reader, const Piece *piece, Run *run) {
    const Position *position = reader->state;
    const uint8_t *first = piece->ahead.bytes;
    size_t word_size = prefixes_of(reader)->record.size;
    size_t stride = word_size + piece->length;
    size_t room = piece->ahead.length;
    if (position->block_left && position->block_left < room)
        room = (size_t)position->block_left;
    size_t end = stride;
    while (room - end >= stride && memcmp(first, first + end, word_size) == 0)
        end += stride;
    *run = (Run){.bytes = first + word_size,
                 .length = piece->length,
                 .stride = stride,
                 .count = end / stride};
    move_on(reader, end);
    return STEP_ROW;
}

static Step fail_out_of_order(Segment found, const char *expected, Error *error) {
    static const char *const NAMES[] = {"a whole record", "a first segment", "a last segment",
                                        "a middle segment"};
    return BAD_FILE(error,
                    "%s stands where %s should; part of a spanned record is probably missing, so "
                    "copy the file again, whole and in binary mode",
                    NAMES[found], expected);
}

static Step join_segments(Reader *reader, Piece piece, Run *run, Error *error) {
    size_t word_size = prefixes_of(reader)->record.size;
    Buffer *record = &reader->assembled;
    for (;;) {
        buffer_add(record, piece.ahead.bytes + word_size, piece.length);
        if (!buffer_ok(record, error))
            return STEP_FAILED;
        move_on(reader, word_size + piece.length);
        if (piece.segment == SEGMENT_LAST)
            break;
        Step step = find_piece(reader, &piece, error);
        if (step == STEP_FAILED)
            return step;
        if (step == STEP_END)
            return BAD_FILE(error, "the file ends after %zu bytes of a spanned record; " CUT_SHORT,
                            record->length);
        if (piece.segment != SEGMENT_MIDDLE && piece.segment != SEGMENT_LAST)
            return fail_out_of_order(piece.segment, "the record's next segment", error);
    }
    *run = (Run){.bytes = (const uint8_t *)buffer_string(record),
                 .length = record->length,
                 .stride = record->length,
                 .count = 1};
    return STEP_ROW;
}

static Step read_run(Reader *reader, Run *run, Error *error) {
    Piece piece;
    buffer_truncate(&reader->assembled, 0);
    Step step = find_piece(reader, &piece, error);
    if (step != STEP_ROW)
        return step;
    if (piece.segment == SEGMENT_WHOLE)
        return take_run(reader, &piece, run);
    if (piece.segment == SEGMENT_FIRST)
        return join_segments(reader, piece, run, error);
    return fail_out_of_order(piece.segment, "the start of a record", error);
}

static Step next_run(Reader *reader, Run *run, Error *error) {
    Step step = read_run(reader, run, error);
    if (step == STEP_FAILED && error->status == STATUS_BAD_FILE)
        error_prefix(error, "record %" PRIu64 ", at byte %" PRIu64, reader->records + 1,
                     stream_offset(reader->stream));
    return step;
}

/* Moves past a block's length word, if the whole block is in the file. */
static bool cut_block_word(const LengthWord *word, const Cutting *cutting, size_t *at,
                           uint64_t *block_left) {
    if (!length_word_read(word, cutting->bytes.bytes + *at, block_left))
        return false;
    *at += word->size;
    return *block_left <= cutting->left_in_file - *at;
}

static size_t cut_records(Cutting *cutting) {
    const Prefixes *prefixes = cutting->framing->container->variant;
    Position *position = cutting->state;
    PlainLength plain = length_word_plain(&prefixes->record);
    size_t word_size = prefixes->record.size;
    size_t record_size = cutting->framing->record_size;
    bool has_blocks = prefixes->block.size > 0;
    Span bytes = cutting->bytes;
    size_t range = cutting->range;
    size_t used = 0;
    size_t count = 0;
    for (; count < cutting->most && used < range; count++) {
        size_t at = used;
        uint64_t block_left = position->block_left;
        if (has_blocks && block_left == 0 &&
            !cut_block_word(&prefixes->block, cutting, &at, &block_left))
            break;
        size_t length = plain_length(plain, bytes.bytes + at);
        size_t size = word_size + length;
        if (length == 0 || length > record_size || size > bytes.length - at ||
            (has_blocks && size > block_left))
            break;
        cutting->places[count] = (RecordPlace){(uint32_t)(at + word_size), (uint32_t)length};
        used = at + size;
        if (has_blocks)
            position->block_left = block_left - size;
    }
    cutting->used = used;
    return count;
}

/* The parts of a LengthWord. */
#define FIRST_HALF .size = 4, .width = 2
#define SECOND_HALF .size = 4, .offset = 2, .width = 2
#define FOUR_BYTES .size = 4, .width = 4
#define TWO_BYTES .size = 2, .width = 2
#define LITTLE .is_little_endian = true
#define COUNTED .counts_itself = true
#define IBM_RECORD FIRST_HALF, .has_segment_code = true
#define IBM_BLOCK FIRST_HALF, .has_long_form = true

#define PREFIXED(format, text, ...)                                                                \
    .name = (format), .description = (text), .proof = PROOF_MARKS, .next = next_run,               \
    .cut = cut_records, .writing = &PREFIXED_WRITING, .state_size = sizeof(Position),              \
    .variant = &(const Prefixes) {                                                                 \
        __VA_ARGS__                                                                                \
    }

/* Those that are never guessed are left to the varseq format that has the same bytes. */
const Container PREFIXED_CONTAINERS[] = {
    {PREFIXED("rdw", "a big-endian length that counts its own 4 bytes",
              .record = {IBM_RECORD, COUNTED})},
    {PREFIXED("rdw", "2 zero bytes and a big-endian length that counts all 4",
              .record = {SECOND_HALF, COUNTED})},
    {PREFIXED("rdw", "a big-endian length of the data and 2 zero bytes", .record = {IBM_RECORD}),
     .is_never_guessed = true},
    {PREFIXED("rdw", "2 zero bytes and a big-endian length of the data", .record = {SECOND_HALF}),
     .is_never_guessed = true},

    {PREFIXED("bdw", "blocks and records with big-endian lengths that count their own 4 bytes",
              .record = {IBM_RECORD, COUNTED}, .block = {IBM_BLOCK, COUNTED})},
    {PREFIXED("bdw", "blocks and records with big-endian lengths that do not count themselves",
              .record = {IBM_RECORD}, .block = {IBM_BLOCK})},
    {PREFIXED("bdw", "big-endian lengths that count themselves for blocks but not for records",
              .record = {IBM_RECORD}, .block = {IBM_BLOCK, COUNTED})},
    {PREFIXED("bdw", "big-endian lengths that count themselves for records but not for blocks",
              .record = {IBM_RECORD, COUNTED}, .block = {IBM_BLOCK})},
    {PREFIXED("bdw", "blocks and records after a little-endian length that counts its own 4 bytes",
              .record = {FIRST_HALF, LITTLE, COUNTED}, .block = {FIRST_HALF, LITTLE, COUNTED})},
    {PREFIXED("bdw", "blocks and records after a little-endian length of the data and 2 zero bytes",
              .record = {FIRST_HALF, LITTLE}, .block = {FIRST_HALF, LITTLE})},
    {PREFIXED("bdw", "blocks and records after 2 zero bytes and a little-endian length of it all",
              .record = {SECOND_HALF, LITTLE, COUNTED}, .block = {SECOND_HALF, LITTLE, COUNTED})},
    {PREFIXED("bdw", "blocks and records after 2 zero bytes and a little-endian length of the data",
              .record = {SECOND_HALF, LITTLE}, .block = {SECOND_HALF, LITTLE})},

    {PREFIXED("rdw-le", "2 zero bytes and a little-endian length of the data",
              .record = {SECOND_HALF, LITTLE})},
    {PREFIXED("rdw-le", "2 zero bytes and a little-endian length that counts all 4",
              .record = {SECOND_HALF, LITTLE, COUNTED})},
    {PREFIXED("rdw-le", "a little-endian length that counts its own 4 bytes",
              .record = {FIRST_HALF, LITTLE, COUNTED})},
    {PREFIXED("rdw-le", "a little-endian length of the data and 2 zero bytes",
              .record = {FIRST_HALF, LITTLE}),
     .is_never_guessed = true},

    {PREFIXED("varseq0", "a big-endian length of the data and 2 zero bytes",
              .record = {FIRST_HALF}),
     .dialect = "gnucobol"},
    {PREFIXED("varseq1", "a 4-byte big-endian length of the data", .record = {FOUR_BYTES}),
     .dialect = "gnucobol"},
    {PREFIXED("varseq2", "a 4-byte little-endian length of the data",
              .record = {FOUR_BYTES, LITTLE}),
     .dialect = "gnucobol"},
    {PREFIXED("varseq3", "a 2-byte big-endian length of the data", .record = {TWO_BYTES}),
     .dialect = "gnucobol"},
    {PREFIXED("varseq3", "a 2-byte little-endian length of the data",
              .record = {TWO_BYTES, LITTLE}),
     .dialect = "gnucobol"},
    {0},
};
