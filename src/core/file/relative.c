/* Slots of one size, each of which holds a record or is empty. */
#include <inttypes.h>
#include <string.h>

#include "src/core/file/index_file.h"
#include "src/core/file/length_word.h"
#include "src/core/file/writing.h"

/* A slot shows that it is in use by a length before the record, by a marker after it, or, with
 * neither, by not starting with NULs. */
typedef struct {
    LengthWord word;
    size_t marker_size;
    uint8_t present[2], absent[2];
    const char *dialect; /* for which a new file has these slots; NULL for any other */
    bool is_padded;      /* the file grows in steps, so it may end with part of a slot of NULs */
} Slots;

enum { DELETED_NULS = 256 };

#define ADVICE                                                                                     \
    "check that this is the right copybook, and that the file was copied whole and in binary mode"

static const Slots *slots_of(const Reader *reader) {
    return reader->framing->container->variant;
}

static size_t slot_size(const Reader *reader) {
    const Slots *slots = slots_of(reader);
    return slots->word.size + reader->framing->record_size + slots->marker_size;
}

/* `rest` is what follows the last whole slot, where the stream stands. */
static bool check_rest(const Reader *reader, Span rest, Error *error) {
    return rest.length == 0 || is_end_mark(rest) ||
           (slots_of(reader)->is_padded && is_all_nuls(rest)) ||
           FAIL(error, STATUS_BAD_FILE,
                "its size, %" PRIu64 " bytes, is not a multiple of %zu, the size of a slot for the "
                "layout's record length of %zu (%zu bytes are left over); " ADVICE,
                stream_offset(reader->stream) + rest.length, slot_size(reader),
                reader->framing->record_size, rest.length);
}

static bool check_size(Reader *reader, Error *error) {
    uint64_t size = stream_size(reader->stream);
    if (size == STREAM_SIZE_UNKNOWN)
        return true;
    size_t left_over = (size_t)(size % slot_size(reader));
    Span rest;
    stream_seek(reader->stream, size - left_over);
    return stream_peek(reader->stream, left_over, &rest, error) && check_rest(reader, rest, error);
}

/* A cut between two slots shows only against the index, if that lies beside the file. */
static bool check_against_index(Reader *reader, Error *error) {
    CisamIndex index = cisam_index_beside(reader->path);
    uint64_t slots = stream_size(reader->stream) / slot_size(reader);
    if (index.record_size && index.record_size != reader->framing->record_size)
        return FAIL(
            error, STATUS_BAD_FILE,
            "the C-ISAM index beside it gives its records %zu bytes, but the layout has %zu; "
            "check that this is the right copybook, or set record_length=%zu",
            index.record_size, reader->framing->record_size, index.record_size);
    return slots >= index.slots ||
           FAIL(error, STATUS_BAD_FILE,
                "it has %" PRIu64 " slots, but the C-ISAM index beside it counts %" PRIu64
                ", so it was not copied whole; copy both again while they are not in use",
                slots, index.slots);
}

/* Gives the length of the slot's record, or 0 if it has none. False if it is not a slot. */
static bool read_slot(const Slots *slots, size_t record_size, const uint8_t *slot,
                      uint64_t *length) {
    if (slots->word.size)
        return length_word_read(&slots->word, slot, length) && *length <= record_size;
    if (!slots->marker_size) {
        *length = is_all_nuls((Span){slot, min_size(record_size, DELETED_NULS)}) ? 0 : record_size;
        return true;
    }
    bool is_present = memcmp(slot + record_size, slots->present, slots->marker_size) == 0;
    *length = is_present ? record_size : 0;
    return is_present || memcmp(slot + record_size, slots->absent, slots->marker_size) == 0;
}

static Step fail_slot(const Reader *reader, const uint8_t *slot, uint64_t length, Error *error) {
    const Slots *slots = slots_of(reader);
    size_t record_size = reader->framing->record_size;
    uint64_t offset = stream_offset(reader->stream);
    error_set(error, STATUS_BAD_FILE, "record %" PRIu64 ", at byte %" PRIu64 ": ",
              offset / slot_size(reader) + 1, offset);
    if (slots->word.size)
        error_append(error, "it claims %" PRIu64 " bytes", length);
    else
        error_append(error, "its slot's marker cannot be");
    for (size_t i = 0; i < slots->marker_size; i++)
        error_append(error, " %02X", slot[record_size + i]);
    error_append(error, ", and the layout's record length is %zu; " ADVICE, record_size);
    return STEP_FAILED;
}

/* How many slots at the start of `ahead` are like the first, whose record has `length` bytes. */
static size_t count_alike(const Reader *reader, Span ahead, uint64_t length) {
    const Slots *slots = slots_of(reader);
    size_t record_size = reader->framing->record_size;
    size_t stride = slot_size(reader);
    size_t count = 1;
    uint64_t next;
    while ((count + 1) * stride <= ahead.length &&
           read_slot(slots, record_size, ahead.bytes + count * stride, &next) && next == length)
        count++;
    return count;
}

static Step next_run(Reader *reader, Run *run, Error *error) {
    const Slots *slots = slots_of(reader);
    run->stride = slot_size(reader);
    for (;;) {
        Span ahead;
        uint64_t length = 0;
        if (!stream_peek(reader->stream, run->stride, &ahead, error))
            return STEP_FAILED;
        if (ahead.length < run->stride)
            return check_rest(reader, ahead, error) ? STEP_END : STEP_FAILED;
        if (!read_slot(slots, reader->framing->record_size, ahead.bytes, &length))
            return fail_slot(reader, ahead.bytes, length, error);
        size_t count = count_alike(reader, ahead, length);
        stream_skip(reader->stream, count * run->stride);
        if (length) {
            run->bytes = ahead.bytes + slots->word.size;
            run->length = (size_t)length;
            run->count = count;
            return STEP_ROW;
        }
        run->absent += count;
    }
}

/* Writing */

static bool put_slot(Writer *writer, Span record, Error *error) {
    const Slots *slots = writer->framing->container->variant;
    uint8_t word[LONGEST_WORD];
    length_word_write(&slots->word, record.length, false, SEGMENT_WHOLE, word);
    buffer_truncate(&writer->pending, 0);
    buffer_add(&writer->pending, word, slots->word.size);
    if (!writer_add_padded(writer, record, error))
        return false;
    buffer_add(&writer->pending, slots->present, slots->marker_size);
    uint64_t length = 0;
    return buffer_ok(&writer->pending, error) &&
           ((read_slot(slots, writer->framing->record_size, span_of(&writer->pending).bytes,
                       &length) &&
             length > 0) ||
            FAIL(error, STATUS_REFUSED,
                 "the record is empty or starts with NULs, and would be read as an empty slot")) &&
           writer_flush(writer, error);
}

static bool put_empty_slot(Writer *writer, Error *error) {
    const Slots *slots = writer->framing->container->variant;
    buffer_truncate(&writer->pending, 0);
    buffer_add_repeated(&writer->pending, '\0', slots->word.size + writer->framing->record_size);
    buffer_add(&writer->pending, slots->absent, slots->marker_size);
    return writer_flush(writer, error);
}

/* What lies in a slot past a record of unchanged length stays as it is. */
static bool edit_slot(Copy *copy, const Span *record, Error *error) {
    size_t word_size = slots_of(&copy->reader)->word.size;
    if (record && word_size > 0 && record->length == copy->stored.length) {
        if (!copy_up_to(copy, copy->place.start + word_size, error))
            return false;
        copy_skip_to(copy, copy->place.start + word_size + record->length);
        return sink_put(copy->writer.sink, record->bytes, record->length, error);
    }
    if (!copy_up_to(copy, copy->place.start, error))
        return false;
    copy_skip_to(copy, copy->place.end);
    return record ? put_slot(&copy->writer, *record, error) : put_empty_slot(&copy->writer, error);
}

static const Slots LENGTH_OF_8 = {.word = {.size = 8, .width = 8, .is_little_endian = true}};
static const Slots LENGTH_OF_4 = {.word = {.size = 4, .width = 4, .is_little_endian = true}};
static const Slots MARKER_OF_1 = {
    .dialect = "microfocus", .marker_size = 1, .present = {0x0A}, .absent = {0x00}};
static const Slots PADDED = {
    .marker_size = 1, .present = {0x0A}, .absent = {0x00}, .is_padded = true};
static const Slots MARKER_OF_2 = {
    .marker_size = 2, .present = {0x0D, 0x0A}, .absent = {0x0D, 0x00}};
static const Slots UNMARKED = {.dialect = "acucobol"};

static bool is_of_wished_dialect(const Container *container, const FileWishes *wishes) {
    static const Slots *const OWN[] = {&MARKER_OF_1, &UNMARKED};
    for (size_t i = 0; wishes->dialect && i < COUNT_OF(OWN); i++)
        if (strcmp(wishes->dialect, OWN[i]->dialect) == 0)
            return container->variant == OWN[i];
    return true;
}

static const Writing WRITING = {.put = put_slot,
                                .edit = edit_slot,
                                .suits = is_of_wished_dialect,
                                .put_empty_slot = put_empty_slot};

#define SLOTS(format, text, slots)                                                                 \
    .name = (format), .description = (text), .variant = &(slots), .check = check_size,             \
    .next = next_run

const Container RELATIVE_CONTAINERS[] = {
    {SLOTS("cisam", "records followed by 0A, or by 00 if deleted", PADDED),
     .start = check_against_index, .proof = PROOF_MARKS, .has_one_length = true},
    {SLOTS("relative", "GnuCOBOL's slots, each after an 8-byte length", LENGTH_OF_8),
     .writing = &WRITING, .proof = PROOF_MARKS, .dialect = "gnucobol"},
    {SLOTS("relative", "GnuCOBOL's slots, each after a 4-byte length", LENGTH_OF_4),
     .writing = &WRITING, .proof = PROOF_MARKS, .dialect = "gnucobol"},
    {SLOTS("relative", "Micro Focus slots followed by 0A, or by 00 if empty", MARKER_OF_1),
     .writing = &WRITING, .proof = PROOF_MARKS, .has_one_length = true},
    {SLOTS("relative", "Micro Focus slots followed by 0D 0A, or by 0D 00 if empty", MARKER_OF_2),
     .writing = &WRITING, .proof = PROOF_MARKS, .has_one_length = true},
    {SLOTS("relative", "ACUCOBOL's slots, which start with NULs if empty", UNMARKED),
     .writing = &WRITING, .proof = PROOF_NONE, .has_one_length = true, .is_never_guessed = true},
    {0},
};
