/* cobolsql inspect: one record field by field, even of a file that detection refuses. */
#include <inttypes.h>
#include <string.h>

#include "src/cli/command.h"
#include "src/cli/inspect/fields.h"
#include "src/cli/inspect/readings.h"
#include "src/core/base/ascii.h"
#include "src/core/scan/records.h"

enum { FLAG_RECORD };

static void add_setting(Buffer *text, const char *option, const char *value) {
    buffer_printf(text, "%-9s ", option);
    add_printable(text, value, strlen(value));
    buffer_add_char(text, '\n');
}

static void add_types(Buffer *text, Row *row) {
    for (size_t i = 0; i < row->layout->tables.count; i++) {
        const Table *table = row->layout->tables.items[i];
        if (table->when && !table->levels.count && row_verdict(row, table->when) == VERDICT_TRUE)
            add_setting(text, "type", table->name);
    }
}

static bool print_record(Records *records, Error *error) {
    const Dataset *dataset = records->dataset;
    Span stored = records->stored;
    Buffer text = {0};
    add_setting(&text, "data", dataset->files.items[records->file]);
    add_setting(&text, "format", dataset->framing.container->name);
    add_setting(&text, "encoding", code_page_name(dataset->code_page));
    add_setting(&text, "dialect", dataset->layout->dialect->name);
    buffer_printf(&text, "record    %" PRId64 ", of %zu byte%s", records->number, stored.length,
                  plural((int64_t)stored.length));
    size_t wanted = dataset->layout->record_size;
    if (stored.length != wanted && !records->row.character_starts &&
        row_own_length(&records->row, &wanted) && stored.length != wanted)
        buffer_printf(&text, "; the layout gives it %zu%s", wanted,
                      records->row.length > stored.length ? ", so it is padded with spaces" : "");
    buffer_add_char(&text, '\n');
    add_types(&text, &records->row);
    return console_finish(&text, error) &&
           print_fields(&records->row, stored.bytes, stored.length, error);
}

/* `number` is 0 for the first record that there is. */
static bool find_record(Records *records, int64_t number, Error *error) {
    records->first = number ? number : 1;
    Step step = records_next(records, error);
    if (step == STEP_FAILED)
        return false;
    const char *data = records->dataset->settings.data;
    if (step == STEP_ROW && number && records->number != number)
        return FAIL(error, STATUS_REFUSED,
                    "%s: there is no record %" PRId64
                    ", since its place is empty; the next is %" PRId64,
                    data, number, records->number);
    if (step == STEP_END && records->number == 0)
        return FAIL(error, STATUS_REFUSED, "%s: it has no records", data);
    return step == STEP_ROW ||
           FAIL(error, STATUS_REFUSED, "%s: there is no record %" PRId64 "; the last is %" PRId64,
                data, number, records->number);
}

/* It reads as a trial does, so neither a wrong size of the file nor a long record stops it. A
 * record that cannot be found is an error only if it was asked for; `head`, if given, then stands
 * in. */
static bool show_record(Dataset dataset, int64_t number, const Span *head, Error *error) {
    dataset.watchlist = NULL;
    dataset.settings.part_count = 0;
    Records records;
    Error overlong = {.status = STATUS_OK};
    bool ok = records_open(&records, &dataset, error);
    records.overlong = &overlong;
    records.reader.is_sampling = true;
    bool is_found = ok && find_record(&records, number, error);
    if (ok && !is_found && number <= 1 && head && head->length > 0) {
        console_warn("no record could be found, so these are just the file's first bytes");
        records.stored = (Span){head->bytes, min_size(head->length, dataset.layout->record_size)};
        records.number = 1;
        records.file = 0;
        row_set_record(&records.row, head->bytes, records.stored.length);
        is_found = true;
    }
    ok = is_found ? print_record(&records, error) : ok && number == 0;
    if (overlong.status != STATUS_OK && !head)
        console_warn("%s", overlong.message);
    records_close(&records);
    return ok;
}

/* The number of the first record of a record type's table; else 0. */
static int64_t first_of_type(const SourceTable *table) {
    Dataset quiet = *table->dataset;
    quiet.notices = NULL;
    quiet.watchlist = NULL;
    Records records;
    Error unused; /* it comes again when the record is shown */
    int64_t number = 0;
    bool is_open = records_open(&records, &quiet, &unused);
    while (is_open && number == 0 && records_next(&records, &unused) == STEP_ROW)
        if (row_verdict(&records.row, table->table->when) == VERDICT_TRUE)
            number = records.number;
    records_close(&records);
    return number;
}

static bool inspect_accepted(const Source *source, int64_t number, Error *error) {
    const SourceTable *table = source->tables.items[0];
    if (source->faults.count > 0 || source_siblings(source, 0) < source->tables.count)
        return FAIL(error, STATUS_BAD_OPTION,
                    "the catalog has several files; choose one with --table, as in --table %s",
                    source->faults.count ? ((const SourceFault *)source->faults.items[0])->name
                                         : table->name);
    bool wants_type = number == 0 && table->table->when && !table->table->levels.count;
    Readings readings = {0};
    bool ok =
        show_record(*table->dataset, wants_type ? first_of_type(table) : number, NULL, error) &&
        (number > 0 ||
         (readings_open(&readings, table->options, "", error) && readings_print(&readings, error)));
    readings_close(&readings);
    console_tell_of(source);
    return ok;
}

/* Unless a record is named, it is the first of the file that was refused. */
static bool show_guess(const Readings *readings, const Trial *best, int64_t number, Error *error) {
    Dataset dataset = trial_dataset(&readings->sample, &best->reading);
    if (number == 0)
        dataset.files = (List){&dataset.files.items[readings->sample.file], 1};
    return show_record(dataset, number, &readings->head, error);
}

/* If the layout or the path is at fault, that is the failure. */
static bool inspect_refused(const Options *options, Error refusal, int64_t number, Error *error) {
    char *pointer = strstr(refusal.message, POINTER_TO_INSPECT);
    if (pointer)
        *pointer = '\0';
    Readings readings = {0};
    bool ok = readings_open(&readings, options, refusal.message, error);
    if (ok && refusal.status == STATUS_BAD_OPTION && !pointer) {
        *error = refusal;
        ok = false;
    }
    const Trial *best = ok ? readings_best(&readings) : NULL;
    if (ok)
        console_warn("other commands refuse this file%s: %s",
                     best ? ", so what follows is only the best guess" : "", refusal.message);
    bool is_shown = !best || show_guess(&readings, best, number, error);
    ok = ok && readings_print(&readings, error) && is_shown;
    readings_close(&readings);
    return ok;
}

static bool inspect(const Options *given, int64_t number, Error *error) {
    Source *source = source_open(given, error);
    if (source) {
        bool ok = inspect_accepted(source, number, error);
        source_close(source);
        return ok;
    }
    if (!options_get(given, "catalog"))
        return inspect_refused(given, *error, number, error);
    Options options = {0};
    Error ignored;
    bool ok = source_section_options(given, &options, &ignored) &&
              inspect_refused(&options, *error, number, error);
    options_free(&options);
    return ok;
}

static bool run_inspect(const Invocation *invocation, const Source *source, Error *error) {
    (void)source;
    const char *text = invocation->flags[FLAG_RECORD];
    int64_t number = 0;
    if (text)
        (void)parse_integer(text, strlen(text), &number);
    return inspect(&invocation->options, number, error);
}

const Command INSPECT_COMMAND = {
    .name = "inspect",
    .summary = "show one record field by field, with its bytes and what is wrong",
    .usage = "SOURCE [--record N]",
    .details = "Shows each field's offset, bytes and value, even in a file that other commands\n"
               "refuse. For such a file, and without --record, it also shows what each code page\n"
               "and format makes of the first bytes.\n",
    .examples = "  cobolsql inspect --layout orders.cpy --data orders.dat --record 17\n"
                "  cobolsql inspect --catalog shop --table orders\n",
    .flags = {[FLAG_RECORD] = {"record", "N", .help = "its number, from 1, as check gives it",
                               .is_count = true}},
    .opens_own_source = true,
    .run = run_inspect,
};
