#include "src/core/scan/read_ahead.h"

#include <stdlib.h>

#include "src/core/base/workers.h"

enum {
    MOST_AHEAD = 8,
    FEW_COLUMNS = 3,
    MOST_CELLS = 20 * 1024, /* in a stretch, since each may be noted as unreadable or foreign */
    LEAST_FOR_THREADS = 2 << 20, /* bytes of data */
};

typedef struct Job {
    Decoding *decoding;
    RecordCut cut; /* if it has a stream, the worker is to read the records */
    bool is_cut;   /* they were not taken one by one, so reading them had no effects */
    Error failure; /* of reading the cut, unless its status is STATUS_OK */
    struct Job *next_spare;
} Job;

struct ReadAhead {
    Records records;
    DecodingPlan plan;
    size_t most_records; /* in a stretch */
    bool may_cut;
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
    if (job->cut.stream)
        stretch_cut(&job->decoding->stretch, &job->cut, &job->failure);
    decoding_run(job->decoding);
}

static void put_by(ReadAhead *self, Job *job) {
    job->next_spare = self->spares;
    self->spares = job;
}

/* Records that the caller has read lie in its processor's cache. To pass them to another costs more
 * than to test or decode a few of their fields. */
static bool is_light_work(const DecodingPlan *plan) {
    const Container *container = plan->dataset->framing.container;
    return !(container->cut && container->stride) &&
           (plan->columns.count <= FEW_COLUMNS || (plan->is_for_preview && plan->filter_count > 0));
}

static size_t threads_for(const DecodingPlan *plan) {
    const Dataset *dataset = plan->dataset;
    double size = dataset->record_estimate * (double)dataset->framing.record_size;
    bool is_small = dataset->has_known_size && size < LEAST_FOR_THREADS;
    return is_small || (dataset->settings.threads == 0 && is_light_work(plan))
               ? 1
               : dataset->settings.threads;
}

static bool start_workers(ReadAhead *self, Error *error) {
    self->spares = self->current = NULL;
    self->cuts_pending = 0;
    for (size_t i = 0; i < MOST_AHEAD; i++)
        put_by(self, &self->jobs[i]);
    self->workers = workers_open(threads_for(&self->plan), do_job, error);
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

/* Neither the records nor their columns should take much more than STRETCH_BYTES. */
static size_t records_in_a_stretch(const DecodingPlan *plan) {
    size_t record_size = plan->dataset->framing.record_size;
    size_t row_size = 2;
    for (size_t i = 0; i < plan->columns.count; i++) {
        const Column *column = plan->columns.items[i];
        row_size += sizeof(int64_t) + column_longest_value(column, record_size);
    }
    size_t most = STRETCH_BYTES / max_size(record_size, row_size / 2);
    most = min_size(most, MOST_CELLS / max_size(plan->columns.count, 1));
    return max_size(min_size(most, STRETCH_RECORDS), 1);
}

ReadAhead *read_ahead_open(Records *records, const DecodingPlan *plan, Error *error) {
    ReadAhead *self = calloc(1, sizeof *self);
    if (!have_memory(self != NULL, error))
        return NULL;
    self->plan = *plan;
    self->most_records = records_in_a_stretch(plan);
    self->may_cut = true;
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

static bool find_cut(const ReadAhead *self, RecordCut *cut) {
    return self->may_cut && records_find_cut(&self->records, self->most_records, cut);
}

/* Where few records can be cut at a time, the rest of the bytes would be read in vain. */
static void cut_records(ReadAhead *self, Job *job, const RecordCut *cut) {
    Stretch *stretch = &job->decoding->stretch;
    if (cut->is_even) {
        job->cut = *cut;
        records_pass_cut(&self->records, cut->most, cut->size);
        return;
    }
    size_t used = stretch_cut(stretch, cut, &job->failure);
    records_pass_cut(&self->records, stretch->count, used);
    self->may_cut = stretch->count == cut->most || used >= cut->size / 4;
}

static void copy_records(ReadAhead *self, Stretch *stretch) {
    Records *records = &self->records;
    RecordCut cut;
    while (stretch->count < self->most_records && stretch_size(stretch) < STRETCH_BYTES) {
        if (records_at_hand(records) > 0)
            records_take(records);
        else if (find_cut(self, &cut) ||
                 (self->end = records_next(records, &self->failure)) != STEP_ROW)
            break;
        stretch_add(stretch, records);
    }
}

/* Taking records one by one may bring warnings, which a scan that is stopped early must give with
 * any number of threads alike. So that runs ahead by a measure of its own. */
static bool has_room(const ReadAhead *self, bool is_cut) {
    size_t pending = workers_pending(self->workers);
    if (pending > self->taken || !self->spares)
        return false;
    return is_cut ? pending < workers_room(self->workers) : self->cuts_pending == 0;
}

static bool give_job(ReadAhead *self, const RecordCut *cut, Error *error) {
    Job *job = self->spares;
    if (!job->decoding && !(job->decoding = decoding_new(&self->plan, error)))
        return false;
    self->spares = job->next_spare;
    *job = (Job){.decoding = job->decoding, .is_cut = cut != NULL};
    stretch_clear(&job->decoding->stretch);
    if (cut)
        cut_records(self, job, cut);
    else
        copy_records(self, &job->decoding->stretch);
    if (!stretch_ok(&job->decoding->stretch, error))
        return false;
    self->cuts_pending += job->is_cut;
    workers_give(self->workers, job);
    return true;
}

static bool give_jobs(ReadAhead *self, Error *error) {
    while (self->end == STEP_ROW) {
        RecordCut cut;
        bool is_cut = find_cut(self, &cut);
        if (!has_room(self, is_cut))
            break;
        if (!give_job(self, is_cut ? &cut : NULL, error))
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
    self->cuts_pending -= self->current->is_cut;
    self->taken++;
    if (self->current->failure.status == STATUS_OK)
        return STEP_ROW;
    /* Starting over would open a glob's file anew, and so miss that it has changed. */
    *error = self->current->failure;
    return STEP_FAILED;
}

static bool has_fallen_short(const Job *job) {
    return job->cut.stream && job->decoding->stretch.count < job->cut.most;
}

Step read_ahead_next(ReadAhead *ahead, const Decoding **decoding, Error *error) {
    Step step = take_job(ahead, error);
    /* The file is not as it should be, and reading it record by record will tell how. */
    if (step == STEP_ROW && has_fallen_short(ahead->current)) {
        ahead->may_cut = false;
        step = stretch_ok(&ahead->current->decoding->stretch, error) && start_over(ahead, error)
                   ? take_job(ahead, error)
                   : STEP_FAILED;
    }
    if (step != STEP_ROW)
        return step;
    Decoding *taken = ahead->current->decoding;
    if (taken->stretch.count > 0)
        ahead->last_number =
            stretch_show(&taken->stretch, taken->stretch.count - 1, &taken->row).number;
    *decoding = taken;
    return decoding_finish(taken, error) ? STEP_ROW : STEP_FAILED;
}
