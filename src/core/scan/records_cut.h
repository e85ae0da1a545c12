/* Taking the usual records of a file many at a time, without a look at each.
 *
 * A series of cuts divides what follows in the file into ranges of bytes, which can be read side by
 * side. Each cut takes the records that start in its range. */
#pragma once

#include "src/core/scan/records.h"

typedef struct {
    const Framing *framing;
    void *state;
    const Stream *stream;
    size_t file;
    uint64_t offset;
    size_t size;
    size_t overhang;      /* how far its last record may reach past the range */
    size_t most;          /* records */
    bool is_even;         /* they should be just `most`, so it needs nothing from the cut before */
    int64_t first_number; /* unless it is even or the first of its series, only an upper bound */
} RecordCut;

/* Where a cut's first record is. */
typedef struct {
    uint64_t offset;
    int64_t number;
} CutStart;

static inline CutStart cut_start(const RecordCut *cut) {
    return (CutStart){cut->offset, cut->first_number};
}

/* Begins a series. False unless the next records need no attention of their own; the last of a file
 * are always left to records_next(). Uneven records are expected to take `usual_size` bytes each.
 */
bool records_find_cut(const Records *records, size_t most, size_t usual_size, RecordCut *cut);

/* Makes it the next of its series. False if the series ends. */
bool records_follow_cut(const Records *records, RecordCut *cut);

/* Moves past records that were cut, and the bytes that they took up. */
void records_pass_cut(Records *records, size_t count, size_t size);
