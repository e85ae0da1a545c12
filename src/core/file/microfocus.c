/* Micro Focus files that have a header, scanned in physical order without their index. */
#include <inttypes.h>

#include "src/core/file/microfocus_header.h"
#include "src/core/file/reader.h"

/* What ends each slot of a relative file. One that was never written may be all zeros. */
enum { MARKER_SIZE = 2, MARKER_PRESENT = 0x0D0A, MARKER_ABSENT = 0x0D00 };

typedef struct {
    bool is_known, is_data;
    bool is_reduced; /* it has shrunk, and a gap follows it */
    bool is_pointer; /* it has grown, and moved to another slot */
    bool is_moved;
    bool is_indexed_only;
} RecordType;

enum { TYPE_DATA = 4, FIRST_TRANSACTION_TYPE = 10 };

static const RecordType TYPES[16] = {
    [1] = {.is_known = true, .is_indexed_only = true}, /* of duplicate keys */
    [2] = {.is_known = true},                          /* deleted */
    [3] = {.is_known = true},                          /* the system's, index nodes too */
    [TYPE_DATA] = {.is_known = true, .is_data = true},
    [5] = {.is_known = true, .is_indexed_only = true, .is_data = true, .is_reduced = true},
    [6] = {.is_known = true, .is_indexed_only = true, .is_pointer = true},
    [7] = {.is_known = true, .is_indexed_only = true, .is_data = true, .is_moved = true},
    [8] = {.is_known = true,
           .is_indexed_only = true,
           .is_data = true,
           .is_reduced = true,
           .is_moved = true},
};

typedef struct {
    MicrofocusHeader header;
    uint64_t pointers, moved;
} Position;

static void advise_unloading(const Reader *reader, Error *error) {
    static const char *const NAMES[] = {[MICROFOCUS_SEQUENTIAL] = "seq",
                                        [MICROFOCUS_INDEXED] = "ind",
                                        [MICROFOCUS_RELATIVE] = "rel"};
    const Position *position = reader->state;
    if (position->header.needs_other_cure)
        return;
    error_append(error, "; unload the records with `rebuild %s,OUT -o:%s,seq` and read OUT instead",
                 reader->path, NAMES[position->header.organization]);
}

/* CBLDC001. The top three bits of a code tell what is repeated, and the others how often. */
static bool expand(Span packed, size_t limit, Buffer *record, Error *error) {
    enum { SPACES = 4, NULS = 5, ZEROS = 6 };
    static const char FILLS[] = {[SPACES] = ' ', [NULS] = '\0', [ZEROS] = '0'};
    buffer_truncate(record, 0);
    for (size_t at = 0; at < packed.length && record->length <= limit;) {
        uint8_t code = packed.bytes[at++];
        unsigned kind = code >> 5U;
        size_t count = (code & 0x1FU) + 1;
        if (code >= 0x20 && code <= 0x7F)
            buffer_add_char(record, (char)code);
        else if (kind >= SPACES && kind <= ZEROS)
            buffer_add_repeated(record, FILLS[kind], count);
        else if (at < packed.length)
            buffer_add_repeated(record, (char)packed.bytes[at++], count);
        else
            return FAIL(error, STATUS_BAD_FILE, "it ends inside a compression code");
    }
    return buffer_ok(record, error);
}

static bool give_record(Reader *reader, Span record, Run *run, Error *error) {
    const MicrofocusHeader *header = &((const Position *)reader->state)->header;
    if (header->is_compressed) {
        if (!expand(record, header->largest, &reader->assembled, error))
            return false;
        record =
            (Span){(const uint8_t *)buffer_string(&reader->assembled), reader->assembled.length};
    }
    if (record.length > header->largest ||
        (header->is_compressed && record.length < header->smallest))
        return FAIL(error, STATUS_BAD_FILE,
                    "it %s %zu bytes, but the file's records have %zu to %zu",
                    header->is_compressed ? "expands to" : "has", record.length, header->smallest,
                    header->largest);
    run->bytes = record.bytes;
    run->length = run->stride = record.length;
    run->count = 1;
    return true;
}

static bool read_slot(Reader *reader, Run *run, Error *error) {
    const MicrofocusHeader *header = &((const Position *)reader->state)->header;
    size_t marker_at = header->prefix_size + header->largest;
    Span slot;
    if (!peek_whole(reader->stream, marker_at + MARKER_SIZE, &slot, error))
        return false;
    stream_skip(reader->stream, marker_at + MARKER_SIZE);
    unsigned marker = (unsigned)big_endian(slot.bytes + marker_at, MARKER_SIZE);
    unsigned type = slot.bytes[0] >> 4U;
    size_t length = microfocus_length(slot.bytes, header->prefix_size);
    if (marker == MARKER_ABSENT || (marker == 0 && type == 0)) {
        run->absent++;
        return true;
    }
    if (marker != MARKER_PRESENT || type != TYPE_DATA || length > header->largest)
        return FAIL(error, STATUS_BAD_FILE,
                    "its slot has type %u, length %zu and marker %04X, so it is neither present "
                    "nor absent",
                    type, length, marker);
    return give_record(reader, (Span){slot.bytes + header->prefix_size, length}, run, error);
}

/* The number at `residue` if it can be the gap after a reduced record; else 0. */
static size_t possible_gap(const MicrofocusHeader *header, const uint8_t *residue) {
    uint64_t gap = big_endian(residue, header->residue_size);
    size_t limit = header->largest * (header->is_compressed ? 2 : 1) + header->alignment;
    return gap % header->alignment == 0 && gap <= limit ? (size_t)gap : 0;
}

/* The vendor's description leaves open whether the number that tells the gap comes before the
 * padding or after it. So both places are read, and they must not tell different gaps. */
static bool find_gap(const MicrofocusHeader *header, const uint8_t *data_end,
                     const uint8_t *padding_end, size_t *gap, Error *error) {
    size_t before = possible_gap(header, data_end);
    size_t after = possible_gap(header, padding_end);
    *gap = max_size(before, after);
    return (*gap != 0 && (before == after || before == 0 || after == 0)) ||
           FAIL(error, STATUS_BAD_FILE, "it has shrunk, and the gap after it cannot be told");
}

static bool check_type(const MicrofocusHeader *header, unsigned type, Error *error) {
    bool is_indexed = header->organization == MICROFOCUS_INDEXED;
    if (is_indexed && type >= FIRST_TRANSACTION_TYPE)
        return FAIL(error, STATUS_BAD_FILE, "it is in the middle of a transaction (type %u)", type);
    return (TYPES[type].is_known && (is_indexed || !TYPES[type].is_indexed_only)) ||
           FAIL(error, STATUS_BAD_FILE, "it has type %u, which no record of this file can have",
                type);
}

/* Leaves `run` empty unless the record is the user's. */
static bool read_record(Reader *reader, Run *run, Error *error) {
    Position *position = reader->state;
    const MicrofocusHeader *header = &position->header;
    Span ahead;
    if (!peek_whole(reader->stream, header->prefix_size, &ahead, error) ||
        !check_type(header, ahead.bytes[0] >> 4U, error))
        return false;
    const RecordType *type = &TYPES[ahead.bytes[0] >> 4U];
    size_t length = microfocus_length(ahead.bytes, header->prefix_size);
    size_t size = header->prefix_size + length;
    size_t padded = (size + header->alignment - 1) / header->alignment * header->alignment;
    size_t gap = 0;
    if (type->is_reduced &&
        !(peek_whole(reader->stream, padded + header->residue_size, &ahead, error) &&
          find_gap(header, ahead.bytes + size, ahead.bytes + padded, &gap, error)))
        return false;
    /* The last record of a file need not be padded. */
    if (!peek_whole(reader->stream, gap ? padded + gap : size, &ahead, error))
        return false;
    stream_skip(reader->stream, padded + gap);
    position->pointers += type->is_pointer;
    position->moved += type->is_moved;
    return !type->is_data ||
           give_record(reader, (Span){ahead.bytes + header->prefix_size, length}, run, error);
}

/* Also run before the first record, when only the size can be wrong. */
static bool check_complete(const Reader *reader, Error *error) {
    const Position *position = reader->state;
    uint64_t size = stream_size(reader->stream);
    uint64_t end =
        position->header.end > position->header.size ? position->header.end : position->header.size;
    if (end > size)
        return FAIL(error, STATUS_BAD_FILE,
                    "it has %" PRIu64 " bytes, but its Micro Focus header says %" PRIu64
                    ", so it was not copied whole",
                    size, end);
    return position->pointers <= position->moved ||
           FAIL(error, STATUS_BAD_FILE,
                "it points to %" PRIu64 " moved records but holds %" PRIu64
                ", so it is damaged or was not copied whole",
                position->pointers, position->moved);
}

static Step next_record(Reader *reader, Run *run, Error *error) {
    const Position *position = reader->state;
    bool has_slots = position->header.organization == MICROFOCUS_RELATIVE;
    while (run->count == 0) {
        uint64_t offset = stream_offset(reader->stream);
        Span ahead;
        if (!stream_peek(reader->stream, LONGEST_END_MARK + 1, &ahead, error))
            return STEP_FAILED;
        if (ahead.length == 0 || is_end_mark(ahead))
            return check_complete(reader, error) ? STEP_END : STEP_FAILED;
        if (!(has_slots ? read_slot(reader, run, error) : read_record(reader, run, error))) {
            error_prefix(error, "the Micro Focus record at byte %" PRIu64, offset);
            return STEP_FAILED;
        }
    }
    return STEP_ROW;
}

static bool read_header(Reader *reader, Error *error) {
    Position *position = reader->state;
    Span head;
    if (!stream_peek(reader->stream, MICROFOCUS_HEAD_SIZE, &head, error) ||
        !microfocus_parse_header(head, &position->header, error) || !check_complete(reader, error))
        return false;
    reader->stated_size = position->header.largest;
    stream_seek(reader->stream, position->header.size);
    return true;
}

const Container MICROFOCUS_CONTAINERS[] = {
    {.name = "microfocus",
     .description = "a Micro Focus variable sequential, relative or indexed file",
     .proof = PROOF_SIGNATURE,
     .header_name = "Micro Focus",
     .dialect = "microfocus",
     .state_size = sizeof(Position),
     .recognises = microfocus_recognises,
     .start = read_header,
     .next = next_record,
     .advise = advise_unloading},
    {0},
};
