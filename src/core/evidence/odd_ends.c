/* Header and trailer records that are read as data. A trailer's control total then doubles a sum.
 */
#include <stdio.h>

#include "src/core/evidence/habits.h"
#include "src/core/evidence/signs.h"
#include "src/core/evidence/survey.h"

enum { MOST_AT_AN_END = 3 };

typedef struct {
    Lookout lookout;
    Habits habits;
    size_t file;
} TrailerLookout;

static bool warn_of_end(const Dataset *dataset, size_t file, EndPlace place, size_t count,
                        const Error *evidence, Error *error) {
    const Settings *settings = &dataset->settings;
    const char *kind = place.is_last ? "trailer" : "header";
    OddEnd *odd = &dataset->odd_ends[place.is_last];
    *odd = (OddEnd){count, evidence->status == STATUS_BAD_VALUE, ""};
    snprintf(odd->evidence, sizeof odd->evidence, "in the %s record, %.100s",
             place.is_last ? "last" : "first", evidence->message);
    return warn_of_file(
        dataset, file, (Topic){kind, NULL}, error,
        "its %s record is unlike the rest, and may be a %s: %s; if so, set %s_records=%zu",
        place.is_last ? "last" : "first", kind, evidence->message, kind,
        (place.is_last ? settings->trailer_records : settings->header_records) + count);
}

static bool inspect_last(Lookout *lookout, const Sighting *record, Error *error) {
    const TrailerLookout *self = (TrailerLookout *)lookout;
    EndPlace place = {true, (double)record->number - 1};
    Error evidence;
    return record->file != self->file ||
           !is_stranger(&self->habits, record->row, place, &evidence) ||
           warn_of_end(record->dataset, record->file, place, 1, &evidence, error);
}

/* The sample did not reach the file's end, so a scan must. */
static bool watch_for_trailer(const Specimens *specimens, const Habits *habits, Error *error) {
    TrailerLookout lookout = {{.inspect_last = inspect_last}, *habits, specimens->file};
    Lookout *copy = arena_copy(&specimens->dataset->arena, &lookout, sizeof lookout, error);
    return copy && watch_add(specimens->dataset, copy, error);
}

/* How many of the records at one end, up to `most`, are strangers. */
static size_t count_strangers(Specimens *specimens, const Habits *habits, EndPlace place,
                              size_t most, Error *evidence) {
    size_t count = 0;
    for (Error inner; count < most; count++) {
        size_t index = place.is_last ? specimen_count(specimens) - 1 - count : count;
        if (!is_stranger(habits, specimen_row(specimens, index), place, count ? &inner : evidence))
            break;
        if (count && inner.status != STATUS_OK)
            evidence->status = inner.status;
    }
    return count;
}

typedef struct {
    size_t counts[2]; /* of headers and trailers */
    Error evidence[2];
    Habits habits;
} Ends;

/* The body is what lies within the margins. A total must be of exactly that, if the sample is
 * whole. */
static void find_ends(Specimens *specimens, size_t head_margin, size_t tail_margin, Ends *ends) {
    habits_learn(&ends->habits, specimens, head_margin, specimen_count(specimens) - tail_margin);
    double others = specimens_are_whole_file(specimens) ? (double)ends->habits.records
                                                        : specimens->record_estimate;
    size_t margins[] = {min_size(head_margin, specimens->head_count),
                        min_size(tail_margin, specimens->tail_count)};
    for (size_t end = 0; end < COUNT_OF(margins); end++) {
        Error evidence;
        size_t count = count_strangers(specimens, &ends->habits, (EndPlace){end, others},
                                       margins[end], &evidence);
        if (count > ends->counts[end]) {
            ends->counts[end] = count;
            ends->evidence[end] = evidence;
        }
    }
}

bool warn_of_odd_ends(Specimens *specimens, Error *error) {
    enum { FEWEST_BETWEEN_PAIRS = 3, ENOUGH_FOR_WIDE_MARGINS = 16 };
    static const size_t PAIRS[][2] = {{0, 2}, {1, 2}, {2, 1}, {2, 2}}; /* at either end, or both */
    Dataset *dataset = specimens->dataset;
    size_t count = specimen_count(specimens);
    if (count < 2 || dataset->layout->organization == ORGANIZATION_INDEXED)
        return true;
    if (!dataset->odd_ends &&
        !(dataset->odd_ends = arena_array(&dataset->arena, 2, sizeof(OddEnd), error)))
        return false;
    Ends ends = {0};
    if (specimens_are_whole_file(specimens)) {
        find_ends(specimens, 0, 1, &ends);
        find_ends(specimens, 1, count > 2, &ends);
        for (size_t i = 0; i < COUNT_OF(PAIRS); i++)
            if (count >= PAIRS[i][0] + PAIRS[i][1] + FEWEST_BETWEEN_PAIRS)
                find_ends(specimens, PAIRS[i][0], PAIRS[i][1], &ends);
    }
    if (count >= ENOUGH_FOR_WIDE_MARGINS)
        find_ends(specimens, MOST_AT_AN_END, MOST_AT_AN_END, &ends);
    for (size_t end = 0; end < COUNT_OF(ends.counts); end++)
        if (ends.counts[end] && !warn_of_end(dataset, specimens->file, (EndPlace){end, 0},
                                             ends.counts[end], &ends.evidence[end], error))
            return false;
    return specimens->tail_count > 0 || watch_for_trailer(specimens, &ends.habits, error);
}
