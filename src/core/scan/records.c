#include "src/core/scan/records.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "src/core/scan/line_marks.h"
#include "src/core/scan/records_watch.h"
#include "src/core/scan/text_columns.h"
#include "src/core/scan/watch.h"
#include "src/core/table/condition.h"

typedef struct HeldRecord {
    Buffer bytes;
    uint64_t absent;
} HeldRecord;

static size_t ring_size(const Records *records) {
    return records->dataset->settings.trailer_records + 1;
}

static bool measure_by_field(Records *records, size_t *length, Error *error) {
    const Settings *settings = &records->dataset->settings;
    Value value;
    row_value(&records->row, records->dataset->layout->length_column, &value);
    size_t stated = 0;
    int64_t total = count_of_value(&value, MAX_RECORD_SIZE, &stated)
                        ? (int64_t)stated + settings->length_addend
                        : 0;
    *length = (size_t)total;
    return total > 0 || FAIL(error, STATUS_BAD_FILE,
                             "its field %s gives no possible length; check record_length, and that "
                             "this is the right copybook",
                             settings->length_field);
}

static bool measure(void *context, Span ahead, size_t *length, Error *error) {
    Records *records = context;
    row_set_record(&records->row, ahead.bytes,
                   min_size(ahead.length, records->dataset->layout->record_size));
    if (records->dataset->layout->length_column)
        return measure_by_field(records, length, error);
    return (row_own_length(&records->row, length) && *length > 0) ||
           FAIL(error, STATUS_BAD_FILE,
                "its length is unknown, since a DEPENDING ON count is bad or no WHEN holds; check "
                "that this is the right copybook");
}

bool records_open(Records *records, const Dataset *dataset, Error *error) {
    *records = (Records){
        .dataset = dataset, .columns = dataset->text_columns, .first = 1, .last = INT64_MAX};
    records->reader = (Reader){.framing = &dataset->framing,
                               .measure = measure,
                               .measure_line = measure_line,
                               .measure_context = records,
                               .line_nulls = dataset->settings.line_nulls};
    records->padded = malloc(dataset->framing.record_size);
    records->held = calloc(ring_size(records), sizeof *records->held);
    return have_memory(records->padded && records->held, error) &&
           row_open(&records->row, dataset->layout, dataset->code_page, error);
}

void records_sample(Records *records, size_t file, Stream *stream, Error *overlong) {
    records->file = file;
    records->sample = stream;
    records->overlong = overlong;
    records->reader.is_sampling = true;
}

static void close_file(Records *records) {
    if (!records->sample)
        stream_close(records->reader.stream);
    records->reader.stream = NULL;
}

void records_close(Records *records) {
    close_file(records);
    reader_finish(&records->reader);
    row_close(&records->row);
    for (size_t i = 0; records->held && i < ring_size(records); i++)
        buffer_free(&records->held[i].bytes);
    free(records->held);
    buffer_free(&records->latest);
    free(records->padded);
    free(records->starts);
    buffer_free(&records->tabs.expanded);
}

static void start_file(Records *records) {
    reader_rewind(&records->reader);
    records->run.count = 0;
    records->headers_left = records->dataset->settings.header_records;
    records->held_count = 0;
    records->tabs.lead = 0;
}

void records_rewind(Records *records) {
    if (records->file > 0)
        close_file(records);
    records->file = 0;
    records->number = records->before_file = records->last_shown = records->latest_number = 0;
    records->first = 1;
    records->last = INT64_MAX;
    records->has_begun = records->is_uniform = false;
    start_file(records);
}

double records_fraction(const Records *records) {
    const Stream *stream = records->reader.stream;
    if (!stream || stream_size(stream) == STREAM_SIZE_UNKNOWN)
        return -1;
    uint64_t offset = stream_offset(stream);
    double share = offset < stream_size(stream) ? (double)offset / (double)stream_size(stream) : 1;
    return ((double)records->file + share) / (double)records->dataset->files.count;
}

static bool open_file(Records *records, Error *error) {
    const Dataset *dataset = records->dataset;
    Reader *reader = &records->reader;
    reader->path = dataset->files.items[records->file];
    reader->stream = records->sample ? records->sample
                                     : stream_open(reader->path, dataset->settings.margins, error);
    start_file(records);
    return reader->stream != NULL;
}

static Step take_record(Records *records, Span *record, uint64_t *absent, Error *error) {
    Run *run = &records->run;
    Step step = run->count ? STEP_ROW : reader_next(&records->reader, run, error);
    if (step != STEP_ROW)
        return step;
    *record = (Span){run->bytes, run->length};
    *absent = run->absent;
    run->absent = 0;
    if (--run->count)
        run->bytes += run->stride;
    return STEP_ROW;
}

/* A record is given only once enough have followed it to be the trailers. */
static Step take_delayed(Records *records, Span *record, uint64_t *absent, Error *error) {
    do {
        HeldRecord *latest = &records->held[records->held_count % ring_size(records)];
        Step step = take_record(records, record, &latest->absent, error);
        if (step != STEP_ROW)
            return step;
        buffer_truncate(&latest->bytes, 0);
        buffer_add(&latest->bytes, record->bytes, record->length);
        if (!buffer_ok(&latest->bytes, error))
            return STEP_FAILED;
    } while (++records->held_count < ring_size(records));
    const HeldRecord *oldest = &records->held[records->held_count % ring_size(records)];
    *record = (Span){(const uint8_t *)oldest->bytes.bytes, oldest->bytes.length};
    *absent = oldest->absent;
    return STEP_ROW;
}

static Step next_in_file(Records *records, Error *error) {
    if (!records->reader.stream && !open_file(records, error))
        return STEP_FAILED;
    uint64_t absent = 0;
    Step step = STEP_ROW;
    for (; step == STEP_ROW && records->headers_left; records->headers_left--)
        step = take_record(records, &records->stored, &absent, error);
    if (step == STEP_ROW)
        step = (ring_size(records) > 1 ? take_delayed : take_record)(records, &records->stored,
                                                                     &absent, error);
    if (step == STEP_ROW)
        records->number += (int64_t)absent + 1;
    return step;
}

static const char *other_cure(const Records *records) {
    const Framing *framing = &records->dataset->framing;
    if (records->number == 1)
        return ", or header_records=1 if this is a heading";
    bool has_nul_for_line_end = framing->container->drops_trailing_spaces &&
                                records->stored.length > framing->record_size &&
                                records->stored.bytes[framing->record_size] == 0;
    return has_nul_for_line_end ? ", or format=cisam if the file has deleted records" : "";
}

static bool refuse_overlong(Records *records, size_t length, Error *error) {
    const Dataset *dataset = records->dataset;
    error_set(
        records->overlong ? records->overlong : error, STATUS_BAD_FILE,
        "%s: record %" PRId64
        " has %zu bytes, so is longer than the layout's %zu bytes; check that this is the right "
        "copybook, or set record_length=%zu if it describes only the start of each record%s",
        records->reader.path, records->number, length, dataset->framing.record_size, length,
        other_cure(records));
    return records->overlong != NULL;
}

static bool has_overhang(const Records *records) {
    for (size_t i = records->dataset->framing.record_size; i < records->stored.length; i++)
        if (records->stored.bytes[i] != records->row.space && records->stored.bytes[i] != 0)
            return true;
    return false;
}

static void present_bytes(Records *records) {
    const Framing *framing = &records->dataset->framing;
    Span stored = records->stored;
    if (stored.length >= framing->record_size || !framing->container->drops_trailing_spaces) {
        row_set_record(&records->row, stored.bytes, min_size(stored.length, framing->record_size));
        return;
    }
    memcpy(records->padded, stored.bytes, stored.length);
    memset(records->padded + stored.length, records->row.space,
           framing->record_size - stored.length);
    row_set_record(&records->row, records->padded, framing->record_size);
    records->row.stored_length = stored.length;
}

/* Lines and slots are often padded. A length word is what the writer's own layout came to. */
static bool has_stated_surplus(const Records *records) {
    const Dataset *dataset = records->dataset;
    const Container *container = dataset->framing.container;
    return records->stored.length > dataset->framing.record_size && !records->has_told_of_surplus &&
           container->proof == PROOF_MARKS && !container->drops_trailing_spaces &&
           !container->is_measured && !dataset->layout->length_column &&
           !dataset->settings.record_length;
}

static bool warn_of_surplus(Records *records, Error *error) {
    const Dataset *dataset = records->dataset;
    records->has_told_of_surplus = true;
    return dataset_warn(dataset, "surplus", error,
                        "%s: it has records of %zu bytes, which is more than the layout's %zu, "
                        "though the rest is blank; "
                        "check that no item is too short, or set record_length=%zu if only a last "
                        "FILLER is missing",
                        dataset_file_label(dataset, records->file), records->stored.length,
                        dataset->framing.record_size, records->stored.length);
}

static bool present(Records *records, Error *error) {
    const Dataset *dataset = records->dataset;
    if (records->reader.has_marks && !apply_line_marks(records, error))
        return false;
    bool is_overlong = has_overhang(records) && !dataset->layout->length_column;
    present_bytes(records);
    if (dataset->framing.container->drops_trailing_spaces) {
        if (records->reader.is_unicode && !records->sample &&
            !code_page_is_utf8(dataset->code_page))
            return FAIL(error, STATUS_BAD_FILE,
                        "%s: this file is Unicode, but the table's encoding is %s; read it as a "
                        "table of its own",
                        records->reader.path, code_page_name(dataset->code_page));
        if (!apply_text_columns(records, present_bytes, &is_overlong, error))
            return false;
    }
    return is_overlong ? refuse_overlong(records, records->stored.length, error)
                       : !has_stated_surplus(records) || warn_of_surplus(records, error);
}

static Step next_in_any_file(Records *records, Error *error) {
    Step step;
    while ((step = next_in_file(records, error)) == STEP_END && !records->sample) {
        if (records->dataset->watchlist && !show_end_of_file(records, error))
            return STEP_FAILED;
        if (records->file + 1 == records->dataset->files.count)
            break;
        close_file(records);
        records->file++;
        records->before_file = records->number;
    }
    return step;
}

bool records_show(Records *records, Span stored, Error *error) {
    records->stored = stored;
    records->reader.has_marks = false; /* they were applied when it was read */
    return present(records, error);
}

bool records_can_jump(const Records *records) {
    const Framing *framing = &records->dataset->framing;
    return stream_size(records->sample) != STREAM_SIZE_UNKNOWN &&
           (framing->container->stride || (framing->container->jump && !framing->binary_end));
}

bool records_jump(Records *records, uint64_t offset, Error *error) {
    Reader *reader = &records->reader;
    records->run.count = 0;
    records->held_count = 0;
    if (reader->framing->container->stride) {
        uint64_t slot = offset / reader->framing->container->stride(reader);
        records->number = (int64_t)slot - (int64_t)records->dataset->settings.header_records;
        return reader_seek(reader, slot, error);
    }
    return reader->framing->container->jump(reader, offset, error);
}

bool records_can_seek(const Dataset *dataset) {
    return dataset->framing.container->stride && dataset->has_known_size &&
           dataset->files.count == 1 && dataset->settings.trailer_records == 0;
}

static bool may_seek(const Records *records) {
    return !records->sample && !records->gives_all_parts && records_can_seek(records->dataset);
}

/* Narrows the wanted numbers to the part's, and goes straight to the first. */
static bool seek_first(Records *records, Error *error) {
    const Settings *settings = &records->dataset->settings;
    Reader *reader = &records->reader;
    if (!records->reader.stream && !open_file(records, error))
        return false;
    /* With none to spare, the last record may lack its line end. */
    size_t stride = reader->framing->container->stride(reader);
    uint64_t slots = (stream_size(reader->stream) + stride - reader->framing->record_size) / stride;
    uint64_t count = slots > settings->header_records ? slots - settings->header_records : 0;
    if (settings->part_count) {
        int64_t first = (int64_t)(count * settings->part / settings->part_count) + 1;
        int64_t last = (int64_t)(count * (settings->part + 1) / settings->part_count);
        records->first = first > records->first ? first : records->first;
        if (last < records->last && settings->part + 1 < settings->part_count)
            records->last = last;
    }
    if (records->first <= 1)
        return true;
    uint64_t passed = (uint64_t)records->first - 1 < count ? (uint64_t)records->first - 1 : count;
    records->number = (int64_t)passed;
    records->headers_left = 0;
    return reader_seek(reader, passed + (slots - count), error);
}

/* Where seeking is impossible, every part reads the whole file and keeps its own records: those
 * that end in its share of the bytes, or else every N-th. */
static bool is_in_part(const Records *records) {
    const Settings *settings = &records->dataset->settings;
    if (!settings->part_count || records->sample || may_seek(records))
        return true;
    if (!records->dataset->has_known_size || records->dataset->files.count > 1)
        return (uint64_t)(records->number - 1) % settings->part_count == settings->part;
    uint64_t end = stream_offset(records->reader.stream) - records->run.count * records->run.stride;
    uint64_t share = stream_size(records->reader.stream) / settings->part_count + 1;
    return (end ? end - 1 : 0) / share == settings->part;
}

static bool is_uniform_run(const Records *records) {
    const Dataset *dataset = records->dataset;
    return records->run.count > 0 && records->run.length == dataset->framing.record_size &&
           ring_size(records) == 1 && (!dataset->settings.part_count || may_seek(records));
}

static bool keep_watch(Records *records, Error *error) {
    const Watchlist *watchlist = records->dataset->watchlist;
    return !watchlist || records->sample ||
           ((!watchlist->inspectors || show_to_lookouts(records, error)) &&
            (!watchlist->wants_last_records || keep_latest_record(records, error)));
}

Step records_next(Records *records, Error *error) {
    if (!scratch_ok(&records->row.scratch, error))
        return STEP_FAILED;
    if (!records->has_begun && may_seek(records) && !seek_first(records, error))
        return STEP_FAILED;
    records->has_begun = true;
    records->is_uniform = false;
    do {
        Step step = records->number < records->last ? next_in_any_file(records, error) : STEP_END;
        if (step != STEP_ROW || records->number > records->last)
            return step == STEP_ROW ? STEP_END : step;
        records->is_foreign = !is_in_part(records);
    } while (records->number < records->first ||
             (records->is_foreign && !records->gives_all_parts));
    records->is_uniform = is_uniform_run(records);
    return present(records, error) && keep_watch(records, error) ? STEP_ROW : STEP_FAILED;
}

Step records_read_again(Records *records, int64_t number, Error *error) {
    Records before = *records;
    records_rewind(records);
    records->first = before.first;
    records->last = before.last;
    records->last_shown = before.last_shown;
    Step step = STEP_ROW;
    while (step == STEP_ROW && records->number < number)
        step = records_next(records, error);
    return step;
}

void records_swap(Records *a, Records *b) {
    Records other = *a;
    *a = *b;
    *b = other;
    a->reader.measure_context = a;
    b->reader.measure_context = b;
}

Value pseudo_value(const Column *column, int64_t rowid, Span stored, const char *path) {
    if (column->role == COLUMN_ROWID)
        return scaled_value(rowid, 0);
    if (column->role == COLUMN_FILE)
        return text_value(path, strlen(path));
    return (Value){.kind = VALUE_BYTES, .text = {(const char *)stored.bytes, stored.length}};
}
