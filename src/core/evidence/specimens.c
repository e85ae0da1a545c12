#include "src/core/evidence/specimens.h"

enum {
    STRETCHES = 16,
    READ_THROUGH_BYTES = 1024 * 1024, /* of a file in which a record cannot be found by its place */
    SEARCHED_BYTES = 8 * 1024 * 1024,
    KEPT_BYTES = 6 * 1024 * 1024, /* so a sample of huge records is only the file's first few */
};

typedef struct {
    Specimens *specimens;
    Records *records;
    Stream *stream;
    uint64_t span; /* how much of the file the stretches are spread over */
    uint64_t bytes_read, records_read, bytes_kept;
    bool has_gap, has_lost_count;
    size_t unbroken; /* how many have been kept since one was last passed over */
} Walk;

size_t specimens_affordable(const Layout *layout) {
    enum { FEWEST = 2 * STRETCHES, MOST = 384, VALUES = 12000, BYTES = 1024 * 1024 };
    const Table *base = layout->tables.items[0];
    size_t count = min_size(VALUES / (base->columns.count + 1), BYTES / (layout->record_size + 1));
    return max_size(FEWEST, min_size(count, MOST));
}

static uint64_t position(const Walk *walk) {
    const Run *run = &walk->records->run;
    return stream_offset(walk->stream) - run->count * run->stride;
}

static Step read_one(Walk *walk) {
    Step step = records_next(walk->records, &walk->specimens->ignored);
    walk->bytes_read += step == STEP_ROW ? walk->records->stored.length + 1 : 0;
    walk->records_read += step == STEP_ROW;
    return step;
}

static void leave_gap(Walk *walk) {
    walk->has_gap = true;
    walk->unbroken = 0;
}

static bool keep(Walk *walk, Error *error) {
    Specimens *specimens = walk->specimens;
    Span stored = walk->records->stored;
    stored.bytes = (const uint8_t *)arena_text(
        &specimens->arena, stored.length ? (const char *)stored.bytes : "", stored.length, error);
    Specimen specimen = {stored, walk->has_lost_count ? 0 : walk->records->number};
    const Specimen *copy = arena_copy(&specimens->arena, &specimen, sizeof specimen, error);
    specimens->head_count += !walk->has_gap;
    walk->unbroken++;
    walk->bytes_kept += stored.length;
    return stored.bytes && copy && list_add(&specimens->items, &specimens->arena, copy, error);
}

/* STEP_END if no more can be read or kept, and STEP_FAILED only if memory ran out. */
static Step take_stretch(Walk *walk, size_t quota, Error *error) {
    const Interest *interest = &walk->specimens->interest;
    uint64_t limit = interest->wants ? walk->bytes_read + SEARCHED_BYTES / STRETCHES : UINT64_MAX;
    while (quota > 0 && walk->bytes_read < limit) {
        Step step = read_one(walk);
        if (step != STEP_ROW || walk->bytes_kept >= KEPT_BYTES) {
            walk->specimens->tail_count = step == STEP_END ? walk->unbroken : 0;
            return STEP_END;
        }
        if (interest->wants && !interest->wants(interest->context, &walk->records->row))
            leave_gap(walk);
        else if (keep(walk, error))
            quota--;
        else
            return STEP_FAILED;
    }
    return STEP_ROW;
}

static bool go_to(Walk *walk, uint64_t offset) {
    Records *records = walk->records;
    uint64_t record_size = records->dataset->framing.record_size;
    if (position(walk) + 2 * record_size >= offset)
        return true;
    leave_gap(walk);
    if (records_can_jump(records)) {
        walk->has_lost_count = !records->dataset->framing.container->stride;
        return records_jump(records, offset, &walk->specimens->ignored);
    }
    Step step = STEP_ROW;
    while (step == STEP_ROW && position(walk) < offset && walk->bytes_read < 2 * walk->span)
        step = read_one(walk);
    return step == STEP_ROW;
}

static uint64_t usual_length(const Walk *walk) {
    return walk->bytes_read / (walk->records_read ? walk->records_read : 1);
}

static bool take_all(Walk *walk, Error *error) {
    size_t quota = max_size(walk->specimens->most / STRETCHES, 1);
    Step step = take_stretch(walk, 4 * quota + 4, error);
    for (uint64_t i = 1; step == STEP_ROW && i < STRETCHES; i++)
        step =
            go_to(walk, walk->span / STRETCHES * i) ? take_stretch(walk, quota, error) : STEP_END;
    /* The last records may be shorter than the usual one, so more of them are allowed for. */
    uint64_t tail =
        usual_length(walk) * (quota + 4 + walk->records->dataset->settings.trailer_records);
    if (step == STEP_ROW && go_to(walk, walk->span > tail ? walk->span - tail : 0))
        step = take_stretch(walk, 4 * quota + 16, error);
    return step != STEP_FAILED;
}

bool specimens_take(Specimens *specimens, Stream *stream, Error *error) {
    Records *records = &specimens->records;
    if (!records_open(records, specimens->dataset, error))
        return false;
    records_sample(records, specimens->file, stream, &specimens->ignored);
    uint64_t size = stream_size(stream);
    uint64_t reach = specimens->interest.wants ? SEARCHED_BYTES : READ_THROUGH_BYTES;
    Walk walk = {.specimens = specimens,
                 .records = records,
                 .stream = stream,
                 .span = records_can_jump(records) || size < reach ? size : reach};
    bool ok = take_all(&walk, error);
    specimens->record_estimate =
        (double)size / (double)(usual_length(&walk) + (walk.bytes_read == 0));
    return ok;
}

void specimens_free(Specimens *specimens) {
    if (specimens->records.dataset)
        records_close(&specimens->records);
    arena_free(&specimens->arena);
}

Row *specimen_row(Specimens *specimens, size_t index) {
    records_show(&specimens->records, specimen_at(specimens, index)->stored, &specimens->ignored);
    return &specimens->records.row;
}

Sighting specimen_sighting(Specimens *specimens, size_t index) {
    return (Sighting){specimens->dataset, specimens->file, specimen_at(specimens, index)->number,
                      specimen_row(specimens, index)};
}
