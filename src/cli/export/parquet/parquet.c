/* Parquet, in flat memory.
 *
 * Rows gather in a parcel. While the next one fills, workers make a page of each of its columns.
 * The pages wait, compressed, until there are enough for a row group, and are then written column
 * by column. Every cut follows from the rows alone, so the file is the same with any threads. */
#include "src/cli/export/format.h"
#include "src/cli/export/names.h"
#include "src/cli/export/parquet/footer.h"
#include "src/cli/parcel.h"
#include "src/core/base/os_threads.h"
#include "src/core/base/workers.h"
#include "src/query/conformer.h"

enum {
    PAGE_SIZE_WANTED = 64 << 10, /* on average, and before compression */
    SMALLEST_PARCEL = 512 << 10,
    LARGEST_PARCEL = 2 << 20,
    GROUP_SIZE = 12 << 20,
    GROUP_ROWS = 1 << 20,
    MOST_STRIPES = 4,
};

typedef struct ParquetFile ParquetFile;

/* A worker's job: every n-th column, since neighbours tend to cost alike. */
typedef struct {
    ParquetFile *parquet;
    size_t first_column;
    PageCoder coder;
} Stripe;

struct ParquetFile {
    NewFile *file;
    Conformer *conformer;
    Batch conformed; /* borrows its vectors' contents */
    Chunk *chunks;
    size_t column_count;

    Parcel filling, encoding;
    size_t parcel_size;
    Workers *workers;
    Stripe stripes[MOST_STRIPES];
    size_t stripe_count;

    Buffer pages;     /* of the row group: those of each parcel in turn, */
    Buffer page_ends; /* and a size_t for each */
    int64_t group_rows;
    Footer footer;
};

static void encode_stripe(void *job) {
    Stripe *stripe = job;
    ParquetFile *self = stripe->parquet;
    for (size_t i = stripe->first_column; i < self->column_count; i += self->stripe_count)
        chunk_make_data_page(&self->chunks[i], &self->encoding.rows.columns[i], self->group_rows,
                             &stripe->coder);
}

/* ---- Row groups ---- */

static bool write_chunk(ParquetFile *self, size_t column, Error *error) {
    Chunk *chunk = &self->chunks[column];
    chunk->start = (int64_t)new_file_size(self->file);
    Buffer dictionary = {0};
    if (chunk->uses_dictionary) {
        chunk_make_dictionary_page(chunk, &self->stripes[0].coder);
        chunk_take_page(chunk, &dictionary);
    }
    bool ok = new_file_drain(self->file, &dictionary, error);
    buffer_free(&dictionary);
    chunk->first_data_page = (int64_t)new_file_size(self->file);
    const size_t *ends = (const void *)self->page_ends.bytes;
    for (size_t i = column; ok && i < self->page_ends.length / sizeof *ends;
         i += self->column_count) {
        size_t start = i ? ends[i - 1] : 0;
        ok = new_file_write(self->file, self->pages.bytes + start, ends[i] - start, error);
    }
    return ok;
}

static bool write_group(ParquetFile *self, Error *error) {
    bool ok = true;
    for (size_t i = 0; ok && i < self->column_count; i++)
        ok = write_chunk(self, i, error);
    ok = ok &&
         footer_add_group(&self->footer, self->chunks, self->column_count, self->group_rows, error);
    for (size_t i = 0; i < self->column_count; i++)
        chunk_reset(&self->chunks[i]);
    buffer_truncate(&self->pages, 0);
    buffer_truncate(&self->page_ends, 0);
    self->group_rows = 0;
    return ok;
}

static bool is_group_full(const ParquetFile *self) {
    size_t size = self->pages.length + self->page_ends.length;
    for (size_t i = 0; i < self->column_count; i++)
        size += dictionary_size(&self->chunks[i].dictionary);
    return size >= GROUP_SIZE || self->group_rows >= GROUP_ROWS;
}

/* Waits for the parcel that is being encoded, if there is one. */
static bool collect_pages(ParquetFile *self, Error *error) {
    while (workers_pending(self->workers) > 0)
        (void)workers_take(self->workers);
    for (size_t i = 0; self->encoding.rows.row_count > 0 && i < self->column_count; i++) {
        chunk_take_page(&self->chunks[i], &self->pages);
        buffer_add(&self->page_ends, &self->pages.length, sizeof(size_t));
    }
    self->group_rows += (int64_t)self->encoding.rows.row_count;
    parcel_empty(&self->encoding, self->parcel_size);
    return buffer_ok(&self->pages, error) && buffer_ok(&self->page_ends, error) &&
           (!is_group_full(self) || write_group(self, error));
}

/* The last parcel is not worth a thread, so a small result starts none. */
static bool encode_parcel(ParquetFile *self, Error *error) {
    if (!collect_pages(self, error))
        return false;
    Parcel empty = self->encoding;
    self->encoding = self->filling;
    self->filling = empty;
    for (size_t i = 0; self->encoding.rows.row_count > 0 && i < self->stripe_count; i++) {
        if (self->encoding.size < self->parcel_size)
            encode_stripe(&self->stripes[i]);
        else
            workers_give(self->workers, &self->stripes[i]);
    }
    return true;
}

/* ---- The format's steps ---- */

static bool begin_file(Export *export, Error *error) {
    ParquetFile *self = export->state = arena_alloc(&export->arena, sizeof *self, error);
    /* Each thread keeps the memory that it has freed, so there are no more than the stripes. */
    size_t threads =
        min_size(export->threads ? export->threads : os_processor_count(), MOST_STRIPES);
    if (!self || !(self->workers = workers_open(threads, encode_stripe, error)))
        return false;
    self->file = export->file;
    self->stripe_count = min_size(workers_room(self->workers), MOST_STRIPES);
    for (size_t i = 0; i < self->stripe_count; i++)
        self->stripes[i] = (Stripe){.parquet = self, .first_column = i};
    return new_file_write(self->file, PARQUET_MAGIC, sizeof PARQUET_MAGIC - 1, error);
}

/* `first` is NULL if there are no rows. Readers find columns by name, so none is repeated. */
static bool settle_columns(Export *export, const Batch *first, Error *error) {
    static const NameRules RULES = {"column", .most = SIZE_MAX, .forbidden = "", .reserved = ""};
    ParquetFile *self = export->state;
    const ResultColumn *columns = export->table->columns;
    size_t count = export->table->column_count;
    Arena *arena = &export->arena;
    if (!(self->chunks = arena_array(arena, count, sizeof(Chunk), error)) ||
        !(self->conformed.columns = arena_array(arena, count, sizeof(Vector), error)) ||
        !(self->conformer = conformer_open(columns, count, first, error)))
        return false;
    self->column_count = self->conformed.column_count = count;
    self->parcel_size =
        min_size(max_size(count * PAGE_SIZE_WANTED, SMALLEST_PARCEL), LARGEST_PARCEL);
    Names names = {&RULES, arena, .notices = export->notices};
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        self->chunks[i].type = conformer_type(self->conformer, i);
        ok = (self->chunks[i].name = names_take(&names, columns[i].name, error)) != NULL;
    }
    return ok;
}

static bool add_batch(Export *export, const Batch *batch, Error *error) {
    ParquetFile *self = export->state;
    const Vector *const *vectors = self->conformer || settle_columns(export, batch, error)
                                       ? conformer_apply(self->conformer, batch, error)
                                       : NULL;
    bool ok = vectors != NULL;
    for (size_t i = 0; ok && i < self->column_count; i++) {
        self->conformed.columns[i] = *vectors[i];
        self->conformed.columns[i].type = self->chunks[i].type;
    }
    self->conformed.row_count = batch->row_count;
    for (size_t next = 0; ok && next < batch->row_count;)
        ok = parcel_fill(&self->filling, &self->conformed, &next, self->parcel_size, error) &&
             (self->filling.size < self->parcel_size || encode_parcel(self, error));
    return ok;
}

static bool end_table(Export *export, Error *error) {
    ParquetFile *self = export->state;
    return (self->conformer || settle_columns(export, NULL, error)) && encode_parcel(self, error) &&
           collect_pages(self, error) && (self->group_rows == 0 || write_group(self, error)) &&
           footer_write(&self->footer, self->chunks, self->column_count, self->file, error);
}

static void free_file(Export *export) {
    ParquetFile *self = export->state;
    if (!self)
        return;
    workers_close(self->workers);
    for (size_t i = 0; i < self->stripe_count; i++)
        page_coder_free(&self->stripes[i].coder);
    for (size_t i = 0; i < self->column_count; i++)
        chunk_reset(&self->chunks[i]);
    conformer_close(self->conformer);
    parcel_free(&self->filling);
    parcel_free(&self->encoding);
    buffer_free(&self->pages);
    buffer_free(&self->page_ends);
    footer_free(&self->footer);
}

const ExportFormat PARQUET_EXPORT = {.name = "parquet",
                                     .fixes_types = true,
                                     .open = begin_file,
                                     .add_batch = add_batch,
                                     .end_table = end_table,
                                     .free = free_file};
