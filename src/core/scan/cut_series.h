/* A series of cuts, as workers read and cut them.
 *
 * Where records differ in length, a cut's first record starts where the cut before ended. So the
 * workers read side by side, which is most of the work, and take turns to find the records.
 *
 * A series breaks at an unusual record, or where the records are not of the size that was expected.
 * The later cuts of a broken series have no effect, and are to be dropped. So which records share a
 * stretch never depends on how far ahead the workers are. */
#pragma once

#include "src/core/base/workers.h"
#include "src/core/scan/stretch.h"

/* Start it with the first four members. */
typedef struct {
    Workers *workers;
    size_t most_bytes, most_records; /* in a cut */
    size_t usual_size;               /* of a record, in the file */

    bool goes_on;
    bool has_met_unusual; /* the next records are to be taken one by one */
    RecordCut next;
    size_t taken; /* of its cuts */
    uint64_t turns;
    struct {
        CutStart start;
        bool is_broken;
    } relay; /* belongs to the cut whose turn it is */
} CutSeries;

typedef struct {
    CutSeries *series;
    RecordCut range;
    uint64_t turn;
    size_t used; /* the bytes that its records took up */
    enum { CUT_WHOLE, CUT_MISJUDGED, CUT_STOPPED } outcome;
    Error failure; /* of reading, unless its status is STATUS_OK */
} SeriesCut;

/* Whether a series may begin where the records stand; and begins one. No cut may be pending. */
bool cut_series_may_begin(const CutSeries *series, const Records *records);
void cut_series_begin(CutSeries *series, const Records *records);

/* Of a series that goes on. It must be given to the series' workers before another is made. */
SeriesCut cut_series_next(CutSeries *series, const Records *records);

/* For a worker: fills a cleared stretch. */
void cut_run(SeriesCut *cut, Stretch *stretch);

/* Moves the records past those of the oldest cut. False if the series broke there. */
bool cut_series_take(CutSeries *series, const SeriesCut *cut, size_t count, Records *records);
