#include "src/cli/printer.h"

#include <stdlib.h>

#include "src/cli/console.h"
#include "src/cli/output_lines.h"
#include "src/cli/parcel.h"
#include "src/core/base/os_threads.h"
#include "src/core/base/workers.h"

/* A job's rows and text stay in the processor's cache. JSON can be several times as long as its
 * rows, so only a few jobs may wait. */
enum { PARCEL_SIZE = 256 << 10, HUGE_PARCEL_SIZE = 2 * PARCEL_SIZE, MOST_PENDING = 4 };

typedef struct {
    const LineStyle *style;
    Parcel parcel;
    bool is_first;
    Buffer text;
} Job;

struct Printer {
    Output output;
    Cell *cells; /* of one row, and in the output's arena like their spellings */
    Buffer *spellings;
    Workers *workers;
    Job jobs[MOST_PENDING + 1];
    Job *filling;
};

static void do_job(void *argument) {
    Job *job = argument;
    lines_add_batch(&job->text, job->style, &job->parcel.rows, job->is_first);
}

Printer *printer_open(Output output, const ResultColumn *columns, size_t threads, Error *error) {
    Printer *self = calloc(1, sizeof *self);
    if (!have_memory(self != NULL, error))
        return NULL;
    self->output = output;
    self->filling = self->jobs;
    threads = min_size(threads ? threads : os_processor_count(), MOST_PENDING);
    Arena *arena = &self->output.arena;
    bool ok = (self->spellings = arena_array(arena, output.column_count, sizeof(Buffer), error)) &&
              (self->cells = arena_array(arena, output.column_count, sizeof(Cell), error)) &&
              (self->workers = workers_open(threads, do_job, error));
    for (size_t i = 0; ok && i < output.column_count; i++)
        self->cells[i] = cell_of_string(columns[i].name);
    if (ok && output_begin(&self->output, self->cells, error))
        return self;
    printer_free(self);
    return NULL;
}

void printer_free(Printer *printer) {
    if (!printer)
        return;
    workers_close(printer->workers);
    for (size_t i = 0; i < COUNT_OF(printer->jobs); i++) {
        parcel_free(&printer->jobs[i].parcel);
        buffer_free(&printer->jobs[i].text);
    }
    for (size_t i = 0; printer->spellings && i < printer->output.column_count; i++)
        buffer_free(&printer->spellings[i]);
    output_free(&printer->output);
    free(printer);
}

static bool print_row_by_row(Printer *self, const Batch *batch, Error *error) {
    bool ok = true;
    for (size_t row = 0; ok && row < batch->row_count; row++) {
        for (size_t i = 0; ok && i < batch->column_count; i++) {
            self->cells[i] = vector_cell(&batch->columns[i], row, &self->spellings[i]);
            ok = buffer_ok(&self->spellings[i], error);
        }
        ok = ok && output_row(&self->output, self->cells, error);
    }
    return ok;
}

/* Unless some text is still waiting, the job's is written from where it is. */
static bool print_job(Printer *self, Job *job, Error *error) {
    Buffer *text = &self->output.text;
    if (!buffer_ok(&job->text, error))
        return false;
    if (text->length == 0) {
        Buffer empty = *text;
        *text = job->text;
        job->text = empty;
    } else {
        buffer_add(text, job->text.bytes, job->text.length);
        buffer_truncate(&job->text, 0);
    }
    if (job->parcel.size > HUGE_PARCEL_SIZE)
        buffer_free(&job->text);
    parcel_empty(&job->parcel, PARCEL_SIZE);
    return output_drain(&self->output, error);
}

static bool print_pending(Printer *self, size_t most_left, Error *error) {
    bool ok = true;
    while (ok && workers_pending(self->workers) > most_left)
        ok = print_job(self, workers_take(self->workers), error);
    return ok;
}

/* Its rows are counted here, in their order. */
static Job *seal_job(Printer *self) {
    Job *job = self->filling;
    job->style = self->output.style;
    job->is_first = self->output.row_count == 0;
    self->output.row_count += job->parcel.rows.row_count;
    return job;
}

bool printer_catch_up(Printer *printer, Error *error) {
    if (!print_pending(printer, 0, error))
        return false;
    if (printer->filling->parcel.rows.row_count == 0)
        return true;
    do_job(seal_job(printer));
    return print_job(printer, printer->filling, error);
}

/* Huge rows are printed one at a time, to spare memory. */
static bool give_job(Printer *self, Error *error) {
    size_t room = min_size(workers_room(self->workers), MOST_PENDING);
    if (room == 1 || self->filling->parcel.size > HUGE_PARCEL_SIZE)
        return printer_catch_up(self, error);
    if (!print_pending(self, room - 1, error))
        return false;
    workers_give(self->workers, seal_job(self));
    self->filling = self->filling == self->jobs + room ? self->jobs : self->filling + 1;
    return true;
}

bool printer_add(Printer *printer, const Batch *batch, Error *error) {
    if (!printer->output.style)
        return print_row_by_row(printer, batch, error);
    bool ok = true;
    for (size_t next = 0; ok && next < batch->row_count;) {
        Parcel *parcel = &printer->filling->parcel;
        ok = parcel_fill(parcel, batch, &next, PARCEL_SIZE, error) &&
             (parcel->size < PARCEL_SIZE || give_job(printer, error));
    }
    return ok;
}

bool printer_end(Printer *printer, Error *error) {
    return printer_catch_up(printer, error) && output_end(&printer->output, error);
}

void printer_break_off(Printer *printer) {
    Error ignored; /* the query's failure is the one to tell */
    if (printer_catch_up(printer, &ignored) && printer->output.has_written)
        (void)console_finish(&printer->output.text, &ignored);
}
