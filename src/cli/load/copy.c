/* While the rows of one delivery are inserted, a second thread decodes the next. */
#include "src/cli/load/copy.h"

#include "src/cli/load/inserter.h"
#include "src/core/base/workers.h"

enum { CACHE_LINE = 128, DELIVERIES_IN_A_FLUSH = 32 };

typedef struct {
    Ledger ledger;
    Inserter inserter;
} Writer;

/* The second thread's. */
typedef struct {
    Decoder decoder;
    const OsFile *database;
    size_t deliveries;
} Supplier;

typedef struct {
    _Alignas(
        CACHE_LINE) Siblings siblings; /* sharing a line with the other thread would slow both */
    Writer *writers;                   /* one for each of them */
    const List *slices;
    Progress *progress;
} Copier;

static bool open_writer(Writer *writer, sqlite3 *db, const Destination *destination, Error *error) {
    const SourceTable *source = destination->source;
    writer->inserter =
        (Inserter){db, source->name, &destination->columns, .last_rowid = destination->last_rowid};
    return ledger_open(&writer->ledger, db, source, destination->rowid_offset, error);
}

static bool store_table(const Copier *copier, const Decoded *decoded, size_t main_slice,
                        Error *error) {
    size_t table = ((const Slice *)copier->slices->items[main_slice])->table;
    Destination *destination = &copier->siblings.items[table];
    Writer *writer = &copier->writers[table];
    const Batch *batch = &decoded->delivery.batches[main_slice];
    for (size_t i = 0; i < batch_unreadable_count(batch); i++) {
        UnreadableCell cell = batch_unreadable(batch, i);
        destination->has_unreadable[cell.column] = true;
        if (!ledger_add_problem(&writer->ledger, decoded_rowid(decoded, main_slice, cell.row),
                                destination->columns.items[cell.column], &cell.problem, error))
            return false;
    }
    destination->row_count += (int64_t)batch->row_count;
    copier->progress->rows += (int64_t)batch->row_count;
    return inserter_add(&writer->inserter, decoded, main_slice, error);
}

static bool store(const Copier *copier, const Decoded *decoded, Error *error) {
    if (decoded->step == STEP_FAILED) {
        *error = decoded->error;
        return false;
    }
    for (size_t i = 0; i < copier->slices->count; i++)
        if (((const Slice *)copier->slices->items[i])->is_main &&
            decoded->delivery.batches[i].row_count > 0 && !store_table(copier, decoded, i, error))
            return false;
    return progress_poll(copier->progress, decoded->fraction, error);
}

/* The commit waits for the disk, and has little to wait for if the disk has been kept busy. */
static void supply(void *supplier) {
    Supplier *self = supplier;
    decoder_run(&self->decoder);
    if (++self->deliveries % DELIVERIES_IN_A_FLUSH == 0 && self->database)
        os_start_flush(self->database);
}

static bool copy_all(const Copier *copier, Supplier *supplier, Error *error) {
    const Decoder *decoder = &supplier->decoder;
    size_t threads = copier->siblings.items[0].source->dataset->settings.threads;
    Workers *workers = workers_open(min_size(threads_allowed(threads), 2), supply, error);
    bool ok = workers != NULL;
    supply(supplier);
    while (ok && decoder->latest->step == STEP_ROW) {
        const Decoded *full = decoder->latest;
        workers_give(workers, supplier);
        ok = store(copier, full, error);
        workers_take(workers);
    }
    workers_close(workers);
    return ok && store(copier, decoder->latest, error);
}

static bool finish_table(Writer *writer, Destination *destination, Digest digest, Error *error) {
    destination->problem_count = writer->ledger.problem_count;
    return ledger_finish(&writer->ledger, destination->row_count, error) &&
           ledger_add_link(&writer->ledger, destination->parent_offset, digest, error);
}

bool copy_rows(const Database *database, Siblings siblings, Progress *progress, Error *error) {
    Supplier supplier = {.database = database->file};
    Decoder *decoder = &supplier.decoder;
    Copier copier = {.siblings = siblings, .progress = progress};
    bool ok =
        decoder_open(decoder, siblings, error) &&
        (copier.writers = arena_array(&decoder->arena, siblings.count, sizeof(Writer), error));
    for (size_t i = 0; ok && i < siblings.count; i++)
        ok = open_writer(&copier.writers[i], database->db, &siblings.items[i], error);
    copier.slices = ok ? pass_slices(decoder->pass) : NULL;
    ok = ok && copy_all(&copier, &supplier, error);
    for (size_t i = 0; copier.writers && i < siblings.count; i++) {
        Writer *writer = &copier.writers[i];
        if (ok)
            siblings.items[i].bad_counts = pass_bad_counts(decoder->pass, i);
        ok = ok && finish_table(writer, &siblings.items[i], pass_digest(decoder->pass), error);
        inserter_close(&writer->inserter);
        ledger_close(&writer->ledger);
    }
    decoder_close(decoder);
    return ok;
}
