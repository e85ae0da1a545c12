#include "src/core/detect/trial.h"

#include "src/core/base/characters.h"
#include "src/core/base/utf8.h"
#include "src/core/scan/records.h"

/* Within the stream's first window, so that trials after the first read nothing from the file. */
enum { SAMPLE_BYTES = 96 * 1024, SAMPLE_RECORDS = 400, SAMPLE_VALUES = 20000, FEWEST_RECORDS = 4 };

/* Once so many records have nearly all failed, more would tell nothing. */
enum { HOPELESS_RECORDS = 40 };

void reading_apply(const Reading *reading, Dataset *dataset) {
    dataset->layout = reading->layout;
    dataset->framing = reading->framing;
    dataset->code_page = reading->code_page;
    dataset->text_columns = reading->text_columns;
    layout_bind(reading->layout, reading->code_page);
}

static void note_controls(Trial *trial, Span record) {
    bool has_line_end = false;
    for (size_t i = 0; i < record.length && !trial->holds_other_controls; i++) {
        uint8_t byte = record.bytes[i];
        uint32_t code = trial->reading.framing.ebcdic
                            ? code_page_character(trial->reading.code_page, byte)
                            : byte;
        bool is_line_end =
            code == '\n' || code == '\r' || (code == NEL && trial->reading.framing.ebcdic);
        has_line_end |= is_line_end;
        trial->holds_other_controls =
            code < ' ' && !is_line_end && code != '\t' && code != '\f' && code != CTRL_Z;
    }
    trial->line_end_records += has_line_end;
}

static bool ends_with_an_item(const Layout *layout, size_t length) {
    for (size_t i = 0; i < layout->entries.count; i++) {
        const Entry *entry = layout->entries.items[i];
        if (entry->offset + entry->size == length)
            return true;
    }
    return false;
}

static bool has_data_after(const Row *row, size_t end) {
    for (; end < row->length; end++)
        if (row->bytes[end] != row->space && row->bytes[end] != 0)
            return true;
    return false;
}

static void measure_record(Trial *trial, Records *records, bool follows_gap, bool allows_more) {
    const Framing *framing = &trial->reading.framing;
    const Layout *layout = trial->reading.layout;
    size_t length = records->stored.length;
    size_t own = 0;
    bool is_known = row_own_length(&records->row, &own);
    bool is_framed =
        !framing->container->has_one_length && !framing->container->drops_trailing_spaces;
    bool has_odd_length = is_framed && length != own && length != framing->record_size &&
                          !ends_with_an_item(layout, length);
    /* By the wrong measure, a line that was padded to its full length falls short of it. */
    bool is_nearly_full = records->row.character_starts && length == framing->record_size;
    bool overhangs = is_known && !allows_more && has_data_after(&records->row, own);
    trial->overhanging_records += overhangs;
    /* Stray line-end bytes in a fixed file make lines that start well but hold several records. */
    trial->fit.faults.records += length > 2 * framing->record_size && framing->binary_end;
    trial->longest = max_size(trial->longest, length);
    note_controls(trial, records->stored);
    fit_add_record(&trial->fit, &records->row,
                   (size_t)has_odd_length + follows_gap + is_nearly_full + overhangs);
}

static bool has_enough(const Trial *trial) {
    const Fit *fit = &trial->fit;
    if (fit->records >= HOPELESS_RECORDS && fit->faults.count * 2 > fit->values)
        return true;
    return fit->records >= FEWEST_RECORDS &&
           (fit->records >= SAMPLE_RECORDS || fit->values >= SAMPLE_VALUES ||
            fit->records * (trial->longest + 1) >= SAMPLE_BYTES);
}

/* Gives false with a failure of any kind. */
static bool read_sample(Trial *trial, Records *records, bool allows_more, Error *error) {
    Step step = STEP_ROW;
    for (int64_t previous = 0;
         !has_enough(trial) && (step = records_next(records, error)) == STEP_ROW;
         previous = records->number)
        measure_record(trial, records, records->number > previous + 1, allows_more);
    trial->is_unicode = records->reader.is_unicode;
    bool is_unmarked = trial->fit.records == 1 && trial->longest == stream_size(records->sample);
    trial->proof = is_unmarked ? PROOF_NONE : trial->reading.framing.container->proof;
    trial->stated_size = records->reader.stated_size;
    if (step == STEP_FAILED && !(trial->reading.framing.container->has_one_length &&
                                 trial->reading.framing.container->proof == PROOF_NONE))
        return false;
    trial->has_wrong_size = !reader_check(&records->reader, error);
    return step != STEP_FAILED && !trial->has_wrong_size;
}

Trial *trial_run(const Sample *sample, Reading reading, Error *error) {
    Trial *trial = arena_copy(sample->arena, &(Trial){.reading = reading}, sizeof *trial, error);
    if (!trial)
        return NULL;
    Dataset supposed = *sample->dataset;
    reading_apply(&reading, &supposed);
    Records records;
    Error overlong = {.status = STATUS_OK};
    bool holds = records_open(&records, &supposed, error);
    if (holds) {
        records_sample(&records, sample->file, sample->stream, &overlong);
        holds = read_sample(trial, &records, sample->allows_more, error);
    }
    records_close(&records);
    if (holds && overlong.status == STATUS_OK)
        return trial;
    if (!holds && error->status != STATUS_BAD_FILE)
        return NULL;
    trial->failure =
        arena_string(sample->arena, overlong.status ? overlong.message : error->message, error);
    return trial->failure ? trial : NULL;
}
