#include "src/core/scan/cut_series.h"

static bool find_first(const CutSeries *series, const Records *records, RecordCut *first) {
    size_t most =
        max_size(min_size(series->most_bytes / series->usual_size, series->most_records), 1);
    return !series->has_met_unusual && records_find_cut(records, most, series->usual_size, first);
}

bool cut_series_may_begin(const CutSeries *series, const Records *records) {
    RecordCut first;
    return find_first(series, records, &first);
}

void cut_series_begin(CutSeries *series, const Records *records) {
    series->goes_on = find_first(series, records, &series->next);
    series->taken = 0;
    series->relay.start = cut_start(&series->next);
    series->relay.is_broken = false;
}

SeriesCut cut_series_next(CutSeries *series, const Records *records) {
    SeriesCut cut = {series, series->next, series->turns, .outcome = CUT_STOPPED};
    series->turns += !cut.range.is_even;
    series->goes_on = records_follow_cut(records, &series->next);
    return cut;
}

static void find_records(SeriesCut *cut, Stretch *stretch, CutStart *start) {
    const RecordCut *range = &cut->range;
    uint64_t first_offset = start->offset;
    stretch_cut(stretch, range, start);
    cut->used = (size_t)(start->offset - first_offset);
    if (start->offset >= range->offset + range->size)
        cut->outcome = stretch->count * 4 >= range->most ? CUT_WHOLE : CUT_MISJUDGED;
    else
        cut->outcome = stretch->count == range->most ? CUT_MISJUDGED : CUT_STOPPED;
}

static void take_turn(SeriesCut *cut, Stretch *stretch, bool is_read) {
    CutSeries *series = cut->series;
    workers_await_turn(series->workers, cut->turn);
    if (is_read && !series->relay.is_broken)
        find_records(cut, stretch, &series->relay.start);
    series->relay.is_broken = cut->outcome != CUT_WHOLE;
    workers_end_turn(series->workers);
}

void cut_run(SeriesCut *cut, Stretch *stretch) {
    bool is_read = stretch_read(stretch, &cut->range, &cut->failure);
    CutStart start = cut_start(&cut->range);
    if (!cut->range.is_even)
        take_turn(cut, stretch, is_read);
    else if (is_read)
        find_records(cut, stretch, &start);
}

bool cut_series_take(CutSeries *series, const SeriesCut *cut, size_t count, Records *records) {
    records_pass_cut(records, count, cut->used);
    series->taken++;
    if (cut->outcome == CUT_WHOLE)
        return true;
    if (cut->outcome == CUT_MISJUDGED && count > 0)
        series->usual_size = cut->used / count;
    series->has_met_unusual = cut->outcome == CUT_STOPPED;
    series->goes_on = false;
    return false;
}
