/* A new data file from the rows of a CSV file or a database. */
#include <inttypes.h>

#include "src/cli/progress.h"
#include "src/cli/write/choices.h"
#include "src/cli/write/write.h"
#include "src/core/base/os_program.h"
#include "src/core/value/batch.h"

/* In a relative file, a row's number is its key. */
static bool find_slot(Job *job, Writer *writer, Error *error) {
    Value *id = &job->rows.id;
    if (!writer_has_slots(writer) || id->kind == VALUE_NULL)
        return true;
    if (!notation_convert(id, pseudo_column(COLUMN_ROWID)->type, &job->notation,
                          &job->rows.row_arena, error))
        return FAIL_AT(error, "column _id");
    if (id->kind != VALUE_SCALED || id->scaled.scale ||
        id->scaled.units <= (int64_t)writer->records || id->scaled.units > INT32_MAX)
        return FAIL(
            error, STATUS_REFUSED,
            "its _id is its slot in a relative file, and so must be a whole number from %" PRIu64
            " to %d; sort the rows, or leave that column out",
            writer->records + 1, INT32_MAX);
    return writer_skip_to(writer, (uint64_t)id->scaled.units, error);
}

static bool write_rows(Job *job, NewFile *file, Error *error) {
    const Dataset *dataset = job->dataset;
    Writer writer = {&dataset->framing, sink_of_file(file),
                     .line_nulls = dataset->settings.line_nulls};
    Progress progress = progress_begin();
    progress_stage(&progress, job->table->name);
    Step step = STEP_ROW;
    bool ok = true;
    while (ok && (step = rows_next(&job->rows, error)) == STEP_ROW) {
        Span record;
        ok = job_make_record(job, &record, error) && find_slot(job, &writer, error);
        writer.keeps_spaces = job->has_old;
        ok = (ok && writer_put(&writer, record, error)) ||
             (error->status != STATUS_IO && rows_fail(&job->rows, error));
        ok = ok && (++progress.rows % BATCH_ROWS || progress_poll(&progress, -1, error));
    }
    ok = ok && step == STEP_END && writer_finish(&writer, error);
    progress_erase(&progress);
    writer_free(&writer);
    return ok;
}

static void warn_of_missing(const Job *job) {
    enum { MOST_NAMED = 10 };
    const Layout *layout = job->dataset->layout;
    Buffer names = {0};
    size_t count = 0;
    for (size_t t = 0; t < layout->tables.count; t++) {
        const Table *table = layout->tables.items[t];
        for (size_t c = 0; c < table->columns.count; c++) {
            const Column *column = table_column(table, c);
            if (job->assembler.gaps[t].is_missing[c] && !column_governs(layout, column) &&
                count++ < MOST_NAMED)
                buffer_printf(&names, "%s%s", count > 1 ? ", " : "", column->name);
        }
    }
    if (count)
        console_warn("%s: it gives no value for %s%s, so zero or spaces were written; add what is "
                     "missing, or the column _record",
                     job->path, buffer_string(&names), count > MOST_NAMED ? " and others" : "");
    buffer_free(&names);
}

static void tell_of_rows(const Job *job) {
    const List *doubts = &job->dataset->layout->warnings;
    for (size_t i = 0; i < doubts->count; i++)
        console_warn("%s", (const char *)doubts->items[i]);
    for (size_t i = 0; i < job->rows.notes.count; i++)
        console_note("%s: %s", job->path, (const char *)job->rows.notes.items[i]);
    for (size_t i = 0; i < job->rows.warnings.count; i++)
        console_warn("%s: %s", job->path, (const char *)job->rows.warnings.items[i]);
    const Settings *settings = &job->dataset->settings;
    if (settings->margins.head || settings->margins.tail || settings->header_records ||
        settings->trailer_records)
        console_warn(
            "rows give no header or trailer, so the new file has none; leave out skip_head, "
            "skip_tail, header_records and trailer_records, here and when you read it");
    if (job->lost_zeros)
        console_warn("%s: text of %s lacks the leading zeros that it has in _record, as if a "
                     "spreadsheet had dropped them; put them back, or give --raw if that is meant",
                     job->path, job->lost_zeros->name);
    warn_of_missing(job);
}

static void tell_of_file(const Job *job, const char *path) {
    const Dataset *dataset = job->dataset;
    int64_t count = job->rows.number - 1;
    console_note("%s: %" PRId64 " record%s, with format=%s, encoding=%s and dialect=%s%s", path,
                 count, plural(count), dataset->framing.container->name,
                 code_page_name(dataset->code_page), dataset->layout->dialect->name,
                 dataset->layout->organization == ORGANIZATION_INDEXED
                     ? "; it is sequential, since indexed files cannot be written"
                     : "");
}

bool write_from_rows(const Invocation *invocation, const Source *source, Error *error) {
    const char *from = invocation->flags[WRITE_FROM];
    const char *to = invocation->flags[WRITE_TO];
    bool is_piped = os_is_piped(from);
    Job job = {invocation, is_piped ? OS_STANDARD_INPUT : from,
               .table_name = options_get(&invocation->options, "table")};
    Inputs inputs = {0};
    NewFile *file = NULL;
    bool ok = (!is_piped || os_spool(from, error)) && choose_and_open(&job, source, error) &&
              inputs_add_source(&inputs, &invocation->options, source, error) &&
              inputs_add_layout(&inputs, job.dataset->layout, error) &&
              (job.rows.is_csv ? inputs_add : inputs_add_database)(&inputs, job.path, error) &&
              (file = new_file_open(to, invocation->flags[WRITE_REPLACE], &inputs, error)) &&
              write_rows(&job, file, error);
    if (ok)
        tell_of_rows(&job);
    ok = ok && console_verdict(NULL, error) && new_file_publish(file, error);
    if (ok)
        tell_of_file(&job, to);
    new_file_free(file);
    inputs_free(&inputs);
    job_close(&job);
    return ok;
}
