/* The records of a dataset's files, one after another, each made ready in a Row: headers and
 * trailers left out, lines padded, and any that cannot be the layout's refused. */
#pragma once

#include "src/core/scan/dataset.h"
#include "src/core/table/row.h"

typedef struct {
    const Dataset *dataset;
    Row row;
    int64_t number; /* of the current record, from 1 */
    Span stored;    /* its bytes, as the container gave them */
    size_t file;    /* its place in dataset->files */

    Reader reader;
    Run run; /* the records that have been read and not yet given */
    size_t headers_left;
    struct HeldRecord *held; /* a ring of the latest records, which may prove to be the trailers */
    uint64_t held_count;
    uint8_t *padded;
    TextColumns columns;
    uint32_t *starts; /* for a line that counts characters: where in `stored` each one starts */
    struct {
        Buffer expanded;
        int64_t lead; /* this file's lines whose tabs proved to be spaces, less those with data */
        bool is_in_doubt;
    } tabs;
    int64_t first, last;  /* the numbers of the records that are wanted */
    bool gives_all_parts; /* `is_foreign` then marks those of other parts */
    bool is_foreign;
    bool is_uniform; /* the rest of `run` can be given as it is */
    bool has_begun;  /* the first record has been sought */
    bool has_told_of_surplus;
    Stream *sample;
    Error *overlong;

    int64_t before_file; /* the numbers that earlier files have used */
    int64_t last_shown;  /* to the lookouts */
    Buffer latest;       /* a copy of the record that may be the last of its file */
    int64_t latest_number;
} Records;

/* The records must be closed even if this fails. */
bool records_open(Records *records, const Dataset *dataset, Error *error);
void records_close(Records *records);

/* For detection: reads only `stream`, which is borrowed, as the file at that place. The size is not
 * checked, and a record that is too long is given all the same and reported in `overlong`. */
void records_sample(Records *records, size_t file, Stream *stream, Error *overlong);

Step records_next(Records *records, Error *error);
void records_rewind(Records *records);

/* Makes `stored` the current record, as if the container had given it. It is borrowed. */
bool records_show(Records *records, Span stored, Error *error);

/* For a sample: whether records_jump() can find a record's start from any place in the file. */
bool records_can_jump(const Records *records);

/* Goes on from about this offset. `number` stays true only where records_can_seek(). */
bool records_jump(Records *records, uint64_t offset, Error *error);

/* Whether a record's number tells where it is. */
bool records_can_seek(const Dataset *dataset);

/* How many records follow the current one in `run`, wanted and needing no preparation, so that they
 * may be tested in place and passed over with records_pass(). */
static inline size_t records_at_hand(const Records *records) {
    if (!records->is_uniform)
        return 0;
    int64_t wanted = records->last - records->number;
    return wanted < (int64_t)records->run.count ? (size_t)wanted : records->run.count;
}

static inline void records_pass(Records *records, size_t count) {
    records->number += (int64_t)count;
    records->run.count -= count;
    records->run.bytes += records->run.count ? count * records->run.stride : 0;
}

/* records_next(), for when records_at_hand() is not 0. */
static inline void records_take(Records *records) {
    records->stored = (Span){records->run.bytes, records->run.length};
    row_set_record(&records->row, records->run.bytes, records->run.length);
    records_pass(records, 1);
}

/* Reads from the start again, up to the record of that number. */
Step records_read_again(Records *records, int64_t number, Error *error);

void records_swap(Records *a, Records *b);

/* The value of a pseudo-column in a row. */
Value pseudo_value(const Column *column, int64_t rowid, Span stored, const char *path);

/* The share that has been read, taking the files to be of one size; negative if it is unknown. */
double records_fraction(const Records *records);
