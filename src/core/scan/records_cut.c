#include "src/core/scan/records_cut.h"

#include "src/core/scan/watch.h"

static bool needs_each_record(const Records *records) {
    const Dataset *dataset = records->dataset;
    return dataset->settings.trailer_records > 0 || records->headers_left > 0 ||
           watch_inspects(dataset) ||
           (dataset->settings.part_count && !records_can_seek(dataset)) ||
           records->number + 1 < records->first;
}

static bool stops_before_last_record(const RecordCut *cut) {
    size_t after = cut->overhang + cut->framing->record_size + 2 * (size_t)CUT_MARGIN;
    return cut->offset + cut->size + after <= stream_size(cut->stream);
}

bool records_find_cut(const Records *records, size_t most, size_t usual_size, RecordCut *cut) {
    const Reader *reader = &records->reader;
    const Container *container = reader->framing->container;
    if (!container->cut || !reader->started || !reader->stream || records->run.count > 0 ||
        records->number >= records->last || stream_is_gzipped(reader->stream) ||
        needs_each_record(records))
        return false;
    if (records->last - records->number < (int64_t)most)
        most = (size_t)(records->last - records->number);
    *cut = (RecordCut){.framing = reader->framing,
                       .state = reader->state,
                       .stream = reader->stream,
                       .file = records->file,
                       .offset = stream_offset(reader->stream),
                       .most = most,
                       .is_even = container->stride != NULL,
                       .first_number = records->number + 1};
    /* An uneven range leaves room for records that are somewhat shorter than usual. */
    cut->size =
        container->stride ? most * container->stride(reader) : most * usual_size * 7 / 8 + 1;
    cut->overhang = cut->is_even ? 0 : reader->framing->record_size + CUT_MARGIN;
    return stops_before_last_record(cut);
}

bool records_follow_cut(const Records *records, RecordCut *cut) {
    cut->offset += cut->size;
    cut->first_number += (int64_t)cut->most;
    return records->last - cut->first_number >= (int64_t)cut->most - 1 &&
           stops_before_last_record(cut);
}

void records_pass_cut(Records *records, size_t count, size_t size) {
    records->number += (int64_t)count;
    records->reader.records += count;
    records->is_uniform = false;
    stream_skip(records->reader.stream, size);
}
