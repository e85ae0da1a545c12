#include "src/query/sieve.h"

#include "src/core/scan/unreadable.h"
#include "src/query/formulas.h"

struct Sieve {
    SieveRequest request; /* its offset and limit count down */
    BatchScan *scan;
    /* The rest serves the tests. */
    Figures *figures;
    List columns;   /* of the scan: those tested, and then the others that are wanted */
    size_t *places; /* among them, of each that is wanted */
    Batch unsifted;
    Sightings unreadable;
    bool has_given_up;
    /* For each row that is not given, how many of those columns SQLite would have read. */
    uint16_t columns_read[BATCH_ROWS];
};

enum { ROW_IS_GIVEN = UINT16_MAX };

static bool has_tests(const Sieve *self) {
    return self->request.plan && self->request.plan->tests.count > 0;
}

/* The policy and the limits are for the rows that pass the tests, so the scan leaves them alone. */
static bool open_for_tests(Sieve *self, Arena *arena, Batch *batch, Error *error) {
    const SieveRequest *request = &self->request;
    const List *wanted = &request->rows.columns;
    self->figures = figures_new(&request->plan->tested, request->constants, arena, error);
    self->places = arena_array(arena, wanted->count, sizeof *self->places, error);
    bool ok = self->figures && self->places && batch_open(batch, wanted->count, error) &&
              list_add_all(&self->columns, arena, &request->tested, error);
    for (size_t i = 0; ok && i < wanted->count; i++) {
        const Column *column = wanted->items[i];
        batch->columns[i] = vector_of(column->type);
        self->places[i] = list_find(&self->columns, column);
        ok =
            self->places[i] < self->columns.count || list_add(&self->columns, arena, column, error);
    }
    ScanRequest rows = request->rows;
    rows.columns = self->columns;
    rows.tolerance = DEFER_POLICY;
    rows.has_limit = false;
    rows.offset = 0;
    return ok && (self->scan = batch_scan_open(&rows, error)) &&
           batch_scan_new_batch(self->scan, &self->unsifted, error);
}

Sieve *sieve_open(const SieveRequest *request, Arena *arena, Batch *batch, Error *error) {
    Sieve *self = arena_alloc(arena, sizeof *self, error);
    if (!self)
        return NULL;
    self->request = *request;
    if (has_tests(self) ? open_for_tests(self, arena, batch, error)
                        : (self->scan = batch_scan_open(&request->rows, error)) &&
                              batch_scan_new_batch(self->scan, batch, error))
        return self;
    sieve_close(self);
    return NULL;
}

void sieve_close(Sieve *sieve) {
    if (!sieve)
        return;
    batch_scan_close(sieve->scan);
    batch_free(&sieve->unsifted);
}

static void apply_test(Sieve *self, const PlannedTest *test) {
    const Figures *left = &self->figures[test->sides[0]->place];
    const Figures *right = &self->figures[test->sides[1]->place];
    size_t count = self->unsifted.row_count;
    unsigned outcomes = test->outcomes;
    for (size_t row = 0; row < count; row++) {
        int64_t a = left->units[row];
        int64_t b = right->units[row];
        if (!(outcomes >> ((a > b) + (a >= b)) & 1) || !is_present(left->validity, row) ||
            !is_present(right->validity, row))
            self->columns_read[row] = (uint16_t)test->columns_read;
    }
}

/* The first test that a row fails has the last word on it. */
static void apply_tests(Sieve *self) {
    const List *tests = &self->request.plan->tests;
    for (size_t row = 0; row < self->unsifted.row_count; row++)
        self->columns_read[row] = ROW_IS_GIVEN;
    for (size_t i = tests->count; i-- > 0;)
        apply_test(self, tests->items[i]);
    uint64_t *offset = &self->request.rows.offset;
    for (size_t row = 0; *offset > 0 && row < self->unsifted.row_count; row++)
        if (self->columns_read[row] == ROW_IS_GIVEN) {
            self->columns_read[row] = (uint16_t)self->request.tested.count;
            --*offset;
        }
}

static bool is_filtered(const ScanRequest *rows, const Column *column) {
    for (size_t i = 0; i < rows->filter_count; i++)
        if (rows->filters[i].column == column)
            return true;
    return false;
}

/* False if one is an error. The scan leaves uncounted those that its filters let through. */
static bool count_unreadable(Sieve *self) {
    for (size_t i = 0; i < batch_unreadable_count(&self->unsifted); i++) {
        UnreadableCell cell = batch_unreadable(&self->unsifted, i);
        if (unreadable_is_error(self->request.rows.dataset))
            return false;
        const Column *column = self->columns.items[cell.column];
        if (cell.column < self->columns_read[cell.row] || is_filtered(&self->request.rows, column))
            sighting_add(&self->unreadable, column, cell.problem.record);
    }
    return true;
}

static bool judge_rows(Sieve *self) {
    if (!figures_compute(self->figures, &self->request.plan->tested, &self->unsifted))
        return false;
    apply_tests(self);
    return count_unreadable(self);
}

static void give_rows(Sieve *self, Batch *batch) {
    const Batch *from = &self->unsifted;
    for (size_t first = 0, end = 0; first < from->row_count; first = ++end) {
        while (end < from->row_count && self->columns_read[end] == ROW_IS_GIVEN)
            end++;
        for (size_t i = 0; end > first && i < batch->column_count; i++)
            vector_append_rows(&batch->columns[i], &from->columns[self->places[i]], first,
                               end - first);
        batch->row_count += end - first;
        self->request.rows.limit -= self->request.rows.has_limit ? end - first : 0;
    }
}

/* It reads no more rows than could all be given, and so none that SQLite would not reach. */
static Step fill_with_tests(Sieve *self, Batch *batch, size_t most_rows, Error *error) {
    const ScanRequest *rows = &self->request.rows;
    if (rows->has_limit && rows->limit == 0)
        return STEP_END;
    uint64_t most =
        rows->offset + (rows->has_limit && rows->limit < most_rows ? rows->limit : most_rows);
    size_t room = min_size(batch_scan_rows_in(self->scan, BATCH_BYTES), BATCH_ROWS);
    batch_truncate(&self->unsifted, 0);
    Step step =
        batch_scan_fill(self->scan, &self->unsifted, most < room ? (size_t)most : room, error);
    if (self->unsifted.row_count == 0)
        return step;
    self->has_given_up = !judge_rows(self);
    if (self->has_given_up)
        return STEP_FAILED;
    give_rows(self, batch);
    if (batch_ok(batch, error))
        return step;
    batch_truncate(batch, 0);
    return STEP_FAILED;
}

Step sieve_fill(Sieve *sieve, Batch *batch, size_t most_rows, Error *error) {
    return has_tests(sieve) ? fill_with_tests(sieve, batch, most_rows, error)
                            : batch_scan_fill(sieve->scan, batch, most_rows, error);
}

bool sieve_has_given_up(const Sieve *sieve) {
    return sieve->has_given_up;
}

Tally sieve_tally(const Sieve *sieve) {
    Sightings own = sieve->unreadable;
    Sightings filtered = batch_scan_unreadable(sieve->scan);
    Sightings all = own.count && (!filtered.count || own.record < filtered.record) ? own : filtered;
    all.count = own.count + filtered.count;
    return (Tally){.unreadable = all, .bad_counts = batch_scan_bad_counts(sieve->scan)};
}

const BatchScan *sieve_scan(const Sieve *sieve) {
    return sieve->scan;
}
