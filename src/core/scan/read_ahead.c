#include "src/core/scan/read_ahead.h"

#include <stdlib.h>

#include "src/core/scan/cut_series.h"

enum {
    MOST_AHEAD = 8,
    FEW_COLUMNS = 3,
    MOST_CELLS = 20 * 1024, /* in a stretch, since each may be noted as unreadable or foreign */
    LEAST_FOR_THREADS = 2 << 20, /* bytes of data */
};

typedef struct Job {
    Decoding *decoding;
    SeriesCut cut; /* if it has a series, the worker is to read the records */
    struct Job *next_spare;
} Job;

struct ReadAhead {
    Records records;
    DecodingPlan plan;
    size_t most_records; /* of full length, in a stretch */
    CutSeries series;
    Step end; /* STEP_ROW until the reading has ended */
    Error failure;

    Workers *workers;
    Job jobs[MOST_AHEAD];
    Job *spares, *current;
    size_t taken, cuts_pending;
    int64_t last_number; /* of the records that have been given back */
};

bool read_ahead_suits(const Dataset *dataset, const Table *table) {
    return table->levels.count == 0 && !table->parent &&
           dataset->framing.record_size <= STRETCH_BYTES / 4;
}

static void do_job(void *argument) {
    Job *job = argument;
    if (job->cut.series)
        cut_run(&job->cut, &job->decoding->stretch);
    decoding_run(job->decoding);
}

static void put_by(ReadAhead *self, Job *job) {
    job->next_spare = self->spares;
    self->spares = job;
}

/* Records that the caller has read lie in its processor's cache. To pass them to another costs more
 * than to test or decode a few of their fields. */
static bool is_light_work(const DecodingPlan *plan) {
    return !plan->dataset->framing.container->cut &&
           (plan->columns.count <= FEW_COLUMNS || (plan->is_for_preview && plan->filter_count > 0));
}

static size_t threads_for(const DecodingPlan *plan) {
    const Dataset *dataset = plan->dataset;
    double size = dataset->record_estimate * (double)dataset->framing.record_size;
    bool is_small = dataset->has_known_size && size < LEAST_FOR_THREADS;
    if (is_small || (dataset->settings.threads == 0 && is_light_work(plan)))
        return 1;
    return max_size(threads_allowed(dataset->settings.threads) - plan->spares_a_thread, 1);
}

static size_t most_short_records(const DecodingPlan *plan) {
    return min_size(MOST_CELLS / max_size(plan->columns.count, 1), STRETCH_RECORDS);
}

/* Neither the records nor their columns should take much more than STRETCH_BYTES. */
static size_t most_full_records(const DecodingPlan *plan) {
    size_t row_size = decoded_row_size(&plan->columns, plan->dataset);
    size_t most = STRETCH_BYTES / max_size(plan->dataset->framing.record_size, row_size / 2);
    return max_size(min_size(most, most_short_records(plan)), 1);
}

static bool start_workers(ReadAhead *self, Error *error) {
    self->spares = self->current = NULL;
    self->cuts_pending = 0;
    for (size_t i = 0; i < MOST_AHEAD; i++)
        put_by(self, &self->jobs[i]);
    self->workers = workers_open(threads_for(&self->plan), do_job, error);
    size_t record_size = self->plan.dataset->framing.record_size;
    self->series = (CutSeries){.workers = self->workers,
                               .most_bytes = self->most_records * record_size,
                               .most_records = most_short_records(&self->plan),
                               .usual_size = record_size};
    return self->workers != NULL;
}

/* After a fork, the decodings may be half changed, and are given up. */
static void stop_workers(ReadAhead *self) {
    bool are_lost = self->workers && workers_are_lost(self->workers);
    workers_close(self->workers);
    self->workers = NULL;
    for (size_t i = 0; are_lost && i < MOST_AHEAD; i++)
        self->jobs[i].decoding = NULL;
}

ReadAhead *read_ahead_open(Records *records, const DecodingPlan *plan, Error *error) {
    ReadAhead *self = calloc(1, sizeof *self);
    if (!have_memory(self != NULL, error))
        return NULL;
    self->plan = *plan;
    self->most_records = most_full_records(plan);
    self->end = STEP_ROW;
    self->last_number = records->number;
    bool ok = records_open(&self->records, plan->dataset, error) && start_workers(self, error);
    records_swap(records, &self->records);
    if (ok)
        return self;
    read_ahead_close(self, records);
    return NULL;
}

void read_ahead_close(ReadAhead *ahead, Records *records) {
    if (!ahead)
        return;
    stop_workers(ahead);
    for (size_t i = 0; i < MOST_AHEAD; i++)
        decoding_free(ahead->jobs[i].decoding);
    records_swap(records, &ahead->records);
    records_close(&ahead->records);
    free(ahead);
}

double read_ahead_fraction(const ReadAhead *ahead) {
    return records_fraction(&ahead->records);
}

/* ---- Filling stretches ---- */

static void copy_records(ReadAhead *self, Stretch *stretch) {
    Records *records = &self->records;
    while (stretch->count < self->most_records && stretch_size(stretch) < STRETCH_BYTES) {
        if (records_at_hand(records) > 0)
            records_take(records);
        else if (cut_series_may_begin(&self->series, records) ||
                 (self->end = records_next(records, &self->failure)) != STEP_ROW)
            break;
        stretch_add(stretch, records);
    }
    self->series.has_met_unusual = false;
}

/* Taking records one by one may bring warnings, which a scan that is stopped early must give with
 * any number of threads alike. So that runs ahead by a measure of its own. Cuts run ahead only as
 * their series proves to last. */
static bool has_room(const ReadAhead *self) {
    size_t pending = workers_pending(self->workers);
    if (pending > self->taken || !self->spares)
        return false;
    return self->series.goes_on
               ? pending < workers_room(self->workers) && self->cuts_pending <= self->series.taken
               : self->cuts_pending == 0;
}

static bool give_job(ReadAhead *self, Error *error) {
    Job *job = self->spares;
    if (!job->decoding && !(job->decoding = decoding_new(&self->plan, error)))
        return false;
    Stretch *stretch = &job->decoding->stretch;
    stretch_clear(stretch);
    if (!self->series.goes_on)
        copy_records(self, stretch);
    if (!stretch_ok(stretch, error))
        return false;
    self->spares = job->next_spare;
    job->cut.series = NULL;
    if (self->series.goes_on) {
        job->cut = cut_series_next(&self->series, &self->records);
        self->cuts_pending++;
    }
    workers_give(self->workers, job);
    return true;
}

static bool give_jobs(ReadAhead *self, Error *error) {
    while (self->end == STEP_ROW) {
        if (!self->series.goes_on && self->cuts_pending == 0)
            cut_series_begin(&self->series, &self->records);
        if (!has_room(self))
            break;
        if (!give_job(self, error))
            return false;
    }
    return true;
}

/* ---- Taking them back ---- */

/* Forgets what is pending, and reads up to the same place again. */
static bool start_over(ReadAhead *self, Error *error) {
    stop_workers(self);
    self->end = records_read_again(&self->records, self->last_number, &self->failure);
    return start_workers(self, error);
}

/* A lone file stays open, and its stream tells of any change. */
static bool may_open_again(const ReadAhead *self, Error *error) {
    const Dataset *dataset = self->plan.dataset;
    return dataset->files.count == 1 || dataset_is_current(dataset) ||
           FAIL(error, STATUS_IO,
                "%s: a file was changed while it was being read; run the query again when nothing "
                "is writing to it",
                dataset->settings.data);
}

static bool take_cut(ReadAhead *self, const Job *job, Error *error) {
    const Stretch *stretch = &job->decoding->stretch;
    self->cuts_pending--;
    if (!cut_series_take(&self->series, &job->cut, stretch->count, &self->records))
        for (; self->cuts_pending > 0; self->cuts_pending--)
            put_by(self, workers_take(self->workers));
    if (job->cut.failure.status == STATUS_OK)
        return stretch_ok(stretch, error);
    *error = job->cut.failure;
    return false;
}

static Step take_job(ReadAhead *self, Error *error) {
    if (workers_are_lost(self->workers) &&
        !(may_open_again(self, error) && start_over(self, error)))
        return STEP_FAILED;
    if (self->current)
        put_by(self, self->current);
    self->current = NULL;
    if (!give_jobs(self, error))
        return STEP_FAILED;
    if (workers_pending(self->workers) == 0) {
        if (self->end != STEP_FAILED)
            return STEP_END;
        *error = self->failure;
        return STEP_FAILED;
    }
    self->current = workers_take(self->workers);
    self->taken++;
    return !self->current->cut.series || take_cut(self, self->current, error) ? STEP_ROW
                                                                              : STEP_FAILED;
}

Step read_ahead_next(ReadAhead *ahead, const Decoding **decoding, Error *error) {
    Step step = take_job(ahead, error);
    if (step != STEP_ROW)
        return step;
    Decoding *taken = ahead->current->decoding;
    if (taken->stretch.count > 0)
        ahead->last_number =
            stretch_show(&taken->stretch, taken->stretch.count - 1, &taken->row).number;
    *decoding = taken;
    return decoding_finish(taken, error) ? STEP_ROW : STEP_FAILED;
}
