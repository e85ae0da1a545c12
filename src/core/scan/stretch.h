/* Some neighbouring records in memory of their own, so that another thread can work on them. */
#pragma once

#include "src/core/scan/records_cut.h"

/* A stretch of this size stays in the processor's cache, and makes handing it over cost little. */
enum { STRETCH_BYTES = 256 * 1024, STRETCH_RECORDS = 4096 };

/* A zeroed Stretch is empty. A lack of memory is remembered: ask stretch_ok() after adding. */
typedef struct {
    Buffer bytes; /* with COLUMN_LOOP_REACH to spare at each end */
    size_t count;
    RecordPlace places[STRETCH_RECORDS]; /* in `bytes`, of each record as its Row has it */
    size_t plain_length; /* a fixed column that ends within this lies whole in every record */

    /* Records that were cut from a file's bytes follow one another, and are just those bytes. */
    size_t file;
    int64_t first_number;
    /* Those that were added one by one each have an entry here instead. */
    Buffer origins, character_starts;
} Stretch;

void stretch_clear(Stretch *stretch);
void stretch_free(Stretch *stretch);
bool stretch_ok(const Stretch *stretch, Error *error);

/* Copies the current record. There must be fewer than STRETCH_RECORDS. */
void stretch_add(Stretch *stretch, const Records *records);

/* The memory that its records take. */
size_t stretch_size(const Stretch *stretch);

/* Reads a cut's bytes into a cleared stretch. `failure` is filled in unless memory ran out. */
bool stretch_read(Stretch *stretch, const RecordCut *cut, Error *failure);

/* Lists the usual records among those bytes, perhaps none, and moves `start` past them. */
void stretch_cut(Stretch *stretch, const RecordCut *cut, CutStart *start);

static inline const uint8_t *stretch_record(const Stretch *stretch, size_t index) {
    return (const uint8_t *)stretch->bytes.bytes + stretch->places[index].offset;
}

static inline bool stretch_is_cut(const Stretch *stretch) {
    return stretch->origins.length == 0;
}

/* Where a record came from. */
typedef struct {
    int64_t number;
    size_t file;
    Span stored;
} RecordOrigin;

RecordOrigin stretch_show_added(const Stretch *stretch, size_t index, Row *row);

/* Puts a record in the row, as it was when it was read. */
static inline RecordOrigin stretch_show(const Stretch *stretch, size_t index, Row *row) {
    if (!stretch_is_cut(stretch))
        return stretch_show_added(stretch, index, row);
    Span stored = {stretch_record(stretch, index), stretch->places[index].length};
    row_set_record(row, stored.bytes, stored.length);
    return (RecordOrigin){stretch->first_number + (int64_t)index, stretch->file, stored};
}
