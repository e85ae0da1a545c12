#include "src/core/scan/stretch.h"

#include <string.h>

#include "src/core/field/column_loop.h"

/* The rest of what Records knew of a record that was added. */
typedef struct {
    int64_t number;
    RecordPlace stored;
    uint32_t file, stored_length; /* the latter as the Row has it */
    size_t starts_end;            /* in `character_starts`; 0 if its columns count bytes */
} Added;

void stretch_clear(Stretch *stretch) {
    buffer_truncate(&stretch->bytes, 0);
    buffer_truncate(&stretch->origins, 0);
    buffer_truncate(&stretch->character_starts, 0);
    buffer_add_repeated(&stretch->bytes, 0, (size_t)2 * COLUMN_LOOP_REACH);
    stretch->count = 0;
    stretch->plain_length = MAX_RECORD_SIZE;
}

void stretch_free(Stretch *stretch) {
    buffer_free(&stretch->bytes);
    buffer_free(&stretch->origins);
    buffer_free(&stretch->character_starts);
}

bool stretch_ok(const Stretch *stretch, Error *error) {
    return buffer_ok(&stretch->bytes, error) && buffer_ok(&stretch->origins, error) &&
           buffer_ok(&stretch->character_starts, error);
}

size_t stretch_size(const Stretch *stretch) {
    return stretch->bytes.length + stretch->character_starts.length;
}

/* Gives room for `length` bytes before the spare ones at the end; NULL if memory ran out. */
static uint8_t *make_room(Stretch *stretch, size_t length, RecordPlace *place) {
    char *end = buffer_extend(&stretch->bytes, length);
    if (!end)
        return NULL;
    memset(end + length - COLUMN_LOOP_REACH, 0, COLUMN_LOOP_REACH);
    *place =
        (RecordPlace){(uint32_t)(end - COLUMN_LOOP_REACH - stretch->bytes.bytes), (uint32_t)length};
    return (uint8_t *)end - COLUMN_LOOP_REACH;
}

static RecordPlace copy_in(Stretch *stretch, const uint8_t *bytes, size_t length) {
    RecordPlace place = {0};
    uint8_t *room = make_room(stretch, length, &place);
    if (room && length > 0)
        memcpy(room, bytes, length);
    return place;
}

static size_t starts_size(const Row *row) {
    return (row->length + 1) * sizeof *row->character_starts;
}

void stretch_add(Stretch *stretch, const Records *records) {
    const Row *row = &records->row;
    Span stored = records->stored;
    RecordPlace place = copy_in(stretch, row->bytes, row->length);
    Added added = {records->number, place, (uint32_t)records->file, (uint32_t)row->stored_length,
                   0};
    /* A padded line starts with the stored one. */
    if (row->character_starts || stored.length > row->length)
        added.stored = copy_in(stretch, stored.bytes, stored.length);
    added.stored.length = (uint32_t)stored.length;
    if (row->character_starts) {
        buffer_add(&stretch->character_starts, row->character_starts, starts_size(row));
        added.starts_end = stretch->character_starts.length;
    }
    buffer_add(&stretch->origins, &added, sizeof added);
    stretch->plain_length =
        min_size(stretch->plain_length, row->character_starts ? 0 : row->length);
    stretch->places[stretch->count++] = place;
}

RecordOrigin stretch_show_added(const Stretch *stretch, size_t index, Row *row) {
    const Added *added = (const Added *)(const void *)stretch->origins.bytes + index;
    Span stored = {(const uint8_t *)stretch->bytes.bytes + added->stored.offset,
                   added->stored.length};
    row_set_record(row, stretch_record(stretch, index), stretch->places[index].length);
    row->stored_length = added->stored_length;
    if (added->starts_end) {
        const void *starts = stretch->character_starts.bytes + added->starts_end - starts_size(row);
        row->line_bytes = stored.bytes;
        row->character_starts = starts;
    }
    return (RecordOrigin){added->number, added->file, stored};
}

bool stretch_read(Stretch *stretch, const RecordCut *cut, Error *failure) {
    RecordPlace all;
    uint8_t *bytes = make_room(stretch, cut->size + cut->overhang, &all);
    return bytes && stream_read(cut->stream, cut->offset, bytes, all.length, failure);
}

void stretch_cut(Stretch *stretch, const RecordCut *cut, CutStart *start) {
    size_t taken = (size_t)(start->offset - cut->offset); /* by the last record of the cut before */
    if (taken >= cut->size)
        return;
    uint32_t first = COLUMN_LOOP_REACH + (uint32_t)taken;
    Cutting cutting = {
        .framing = cut->framing,
        .state = cut->state,
        .bytes = {(const uint8_t *)stretch->bytes.bytes + first, cut->size + cut->overhang - taken},
        .range = cut->size - taken,
        .left_in_file = stream_size(cut->stream) - start->offset,
        .places = stretch->places,
        .most = cut->most};
    size_t count = cut->framing->container->cut(&cutting);
    uint32_t least = MAX_RECORD_SIZE;
    for (size_t i = 0; i < count; i++) {
        stretch->places[i].offset += first;
        least = stretch->places[i].length < least ? stretch->places[i].length : least;
    }
    stretch->count = count;
    stretch->plain_length = least;
    stretch->file = cut->file;
    stretch->first_number = start->number;
    start->offset += cutting.used;
    start->number += (int64_t)count;
}
