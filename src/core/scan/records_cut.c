#include "src/core/scan/records_cut.h"

#include "src/core/scan/watch.h"

static bool needs_each_record(const Records *records) {
    const Dataset *dataset = records->dataset;
    return dataset->settings.trailer_records > 0 || records->headers_left > 0 ||
           watch_inspects(dataset) ||
           (dataset->settings.part_count && !records_can_seek(dataset)) ||
           records->number + 1 < records->first;
}

bool records_find_cut(const Records *records, size_t most, RecordCut *cut) {
    const Reader *reader = &records->reader;
    const Container *container = reader->framing->container;
    if (!container->cut || !reader->started || !reader->stream || records->run.count > 0 ||
        records->number >= records->last || stream_is_gzipped(reader->stream) ||
        needs_each_record(records))
        return false;
    if (records->last - records->number < (int64_t)most)
        most = (size_t)(records->last - records->number);
    size_t each =
        container->stride ? container->stride(reader) : reader->framing->record_size + CUT_MARGIN;
    *cut = (RecordCut){reader->framing,
                       reader->state,
                       reader->stream,
                       stream_offset(reader->stream),
                       most * each,
                       most,
                       container->stride != NULL,
                       records->file,
                       records->number + 1};
    return cut->offset + cut->size + each + CUT_MARGIN <= stream_size(reader->stream);
}

void records_pass_cut(Records *records, size_t count, size_t size) {
    records->number += (int64_t)count;
    records->reader.records += count;
    records->is_uniform = false;
    stream_skip(records->reader.stream, size);
}
