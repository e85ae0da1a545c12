/* Taking the usual records of a file many at a time, without a look at each. */
#pragma once

#include "src/core/scan/records.h"

/* Bytes of the current file, from which its container can cut the next records. */
typedef struct {
    const Framing *framing;
    void *state;
    const Stream *stream;
    uint64_t offset;
    size_t size, most;
    bool is_even; /* they should be just `most` records, and any thread may cut them */
    size_t file;
    int64_t first_number;
} RecordCut;

/* False unless up to `most` of the next records need no attention of their own. The last of a file
 * are always left to records_next(). */
bool records_find_cut(const Records *records, size_t most, RecordCut *cut);

/* Moves past records that were cut, and the bytes that they took up. */
void records_pass_cut(Records *records, size_t count, size_t size);
