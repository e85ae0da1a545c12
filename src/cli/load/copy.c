/* While the rows of one delivery are inserted, a second thread decodes the next. */
#include "src/cli/load/copy.h"

#include "src/cli/load/inserter.h"
#include "src/core/base/workers.h"

enum { CACHE_LINE = 128 };

typedef struct {
    Ledger ledger;
    Inserter inserter;
} Writer;

typedef struct {
    _Alignas(
        CACHE_LINE) Siblings siblings; /* sharing a line with the other thread would slow both */
    Writer *writers;                   /* one for each of them */
    const List *slices;
    Progress *progress;
} Copier;

static bool open_writer(Writer *writer, sqlite3 *db, const Destination *destination, Error *error) {
    const SourceTable *source = destination->source;
    writer->inserter = (Inserter){db, source->name, &destination->columns,
                                  source->dataset->settings.decimals_as_text,
                                  .last_rowid = destination->last_rowid};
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

static bool copy_all(const Copier *copier, Decoder *decoder, Error *error) {
    size_t threads = copier->siblings.items[0].source->dataset->settings.threads;
    Workers *workers = workers_open(threads == 1 ? 1 : 2, decoder_run, error);
    bool ok = workers != NULL;
    decoder_run(decoder);
    while (ok && decoder->latest->step == STEP_ROW) {
        const Decoded *full = decoder->latest;
        workers_give(workers, decoder);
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

bool copy_rows(sqlite3 *db, Siblings siblings, Progress *progress, Error *error) {
    Decoder decoder;
    Copier copier = {.siblings = siblings, .progress = progress};
    bool ok = decoder_open(&decoder, siblings, error) &&
              (copier.writers = arena_array(&decoder.arena, siblings.count, sizeof(Writer), error));
    for (size_t i = 0; ok && i < siblings.count; i++)
        ok = open_writer(&copier.writers[i], db, &siblings.items[i], error);
    copier.slices = ok ? pass_slices(decoder.pass) : NULL;
    ok = ok && copy_all(&copier, &decoder, error);
    for (size_t i = 0; copier.writers && i < siblings.count; i++) {
        Writer *writer = &copier.writers[i];
        if (ok)
            siblings.items[i].bad_counts = pass_bad_counts(decoder.pass, i);
        ok = ok && finish_table(writer, &siblings.items[i], pass_digest(decoder.pass), error);
        inserter_close(&writer->inserter);
        ledger_close(&writer->ledger);
    }
    decoder_close(&decoder);
    return ok;
}
