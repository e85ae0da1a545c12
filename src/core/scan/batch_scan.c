/* Where it can, a batch scan reads ahead, and copies whole runs of rows from the decoded stretches.
 * The rows of a child table, and the few that a small LIMIT wants, are decoded one by one. */
#include "src/core/scan/batch_scan.h"

#include <stdlib.h>

#include "src/core/scan/scan_state.h"
#include "src/core/scan/unreadable.h"

enum { MOST_STEPS_IN_A_FILL = 8192, FEW_ROWS = 256 };

struct BatchScan {
    ScanRequest request; /* its offset and limit count down */
    Scan *scan;
    Sightings unreadable;
    size_t next_fault; /* of the latest decoding */
    size_t steps;      /* of this fill: about how many records it has looked at */
    bool is_repeat[];  /* for each column: it was asked for earlier in the list too */
};

static const Column *column_at(const BatchScan *self, size_t index) {
    return self->request.columns.items[index];
}

/* Whether the column is among the request's first `count`. */
static bool is_requested(const BatchScan *self, const Column *column, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (column_at(self, i) == column)
            return true;
    return false;
}

static bool reads_ahead(const ScanRequest *request) {
    bool wants_few = request->has_limit && request->filter_count == 0 &&
                     request->limit <= FEW_ROWS && request->offset <= FEW_ROWS;
    return !wants_few && read_ahead_suits(request->dataset, request->table);
}

BatchScan *batch_scan_open(const ScanRequest *request, Error *error) {
    BatchScan *self = calloc(1, sizeof *self + request->columns.count * sizeof *self->is_repeat);
    if (!have_memory(self != NULL, error))
        return NULL;
    self->request = *request;
    self->scan = scan_open(request->dataset, request->table, error);
    if (!self->scan) {
        free(self);
        return NULL;
    }
    self->scan->allows_bad_counts = request->tolerance == TOLERATE_ANYTHING;
    self->scan->keeps_doubts |= request->keeps_doubts;
    scan_set_filters(self->scan, request->filters, request->filter_count);
    for (size_t i = 0; i < request->columns.count; i++)
        self->is_repeat[i] = is_requested(self, column_at(self, i), i);
    DecodingPlan plan = {.columns = request->columns,
                         .excuses_hidden = request->excuses_hidden,
                         .spares_a_thread = request->spares_a_thread};
    if (!reads_ahead(request) || scan_read_ahead(self->scan, plan, error))
        return self;
    batch_scan_close(self);
    return NULL;
}

void batch_scan_close(BatchScan *scan) {
    if (scan)
        scan_close(scan->scan);
    free(scan);
}

bool batch_scan_new_batch(const BatchScan *scan, Batch *batch, Error *error) {
    if (!batch_open(batch, scan->request.columns.count, error))
        return false;
    for (size_t i = 0; i < batch->column_count; i++)
        batch->columns[i] = vector_of(column_at(scan, i)->type);
    return true;
}

size_t batch_scan_rows_in(const BatchScan *scan, size_t bytes) {
    return max_size(bytes / decoded_row_size(&scan->request.columns, scan->request.dataset), 1);
}

/* ---- Decoding ---- */

static bool is_fault(const BatchScan *self, const Column *column) {
    return !column_is_excused(column) || !self->request.excuses_hidden;
}

static void decode_current(BatchScan *self, Batch *batch, size_t index) {
    const Column *column = column_at(self, index);
    Value value;
    scan_value(self->scan, column, &value);
    vector_append(&batch->columns[index], &value);
    if (value.kind == VALUE_INVALID && is_fault(self, column))
        batch_add_unreadable(batch,
                             (UnreadableCell){batch->row_count, index,
                                              scan_problem(self->scan, column, value.reason)});
}

static void add_current_row(BatchScan *self, Batch *batch) {
    for (size_t i = 0; i < batch->column_count; i++)
        decode_current(self, batch, i);
    batch->row_count++;
}

/* ---- The policy ---- */

/* An unreadable value is NULL to its filter. Those that the batch will list are counted there. */
static bool resolve_doubt(BatchScan *self, Selection *selection, Error *error) {
    const ScanRequest *request = &self->request;
    Sightings all = self->unreadable;
    Sightings unlisted = all;
    *selection = ROW_KEPT;
    for (size_t i = 0; i < request->filter_count && *selection == ROW_KEPT; i++) {
        const Filter *filter = &request->filters[i];
        Value value;
        scan_value(self->scan, filter->column, &value);
        if (value.kind != VALUE_INVALID)
            continue;
        Problem problem = scan_problem(self->scan, filter->column, value.reason);
        if (!unreadable_value_allowed(request->dataset, filter->column, &problem, error))
            return false;
        sighting_add(&all, filter->column, problem.record);
        if (!is_requested(self, filter->column, request->columns.count))
            sighting_add(&unlisted, filter->column, problem.record);
        *selection = filter->keeps_null ? ROW_KEPT : ROW_DROPPED;
    }
    self->unreadable = *selection == ROW_KEPT && request->offset == 0 ? unlisted : all;
    return true;
}

/* If a cell is an error, the batch ends before its row. */
static bool apply_policy(BatchScan *self, Batch *batch, size_t first, Error *error) {
    for (size_t i = first; i < batch_unreadable_count(batch); i++) {
        UnreadableCell cell = batch_unreadable(batch, i);
        if (!unreadable_value_allowed(self->request.dataset, column_at(self, cell.column),
                                      &cell.problem, error)) {
            batch_truncate(batch, cell.row);
            return false;
        }
        if (!self->is_repeat[cell.column])
            sighting_add(&self->unreadable, column_at(self, cell.column), cell.problem.record);
    }
    return true;
}

/* ---- Filling ---- */

/* Of so many rows that pass, gives how many are within OFFSET and LIMIT, and how many come before.
 */
static size_t count_wanted(ScanRequest *request, size_t count, size_t *skipped) {
    *skipped = request->offset < count ? (size_t)request->offset : count;
    request->offset -= *skipped;
    count -= *skipped;
    if (request->has_limit && request->limit < count)
        count = (size_t)request->limit;
    request->limit -= request->has_limit ? count : 0;
    return count;
}

static Step take_row(BatchScan *self, Batch *batch, Error *error) {
    Selection selection;
    size_t skipped;
    self->steps++;
    Step step = scan_step(self->scan, &selection, error);
    if (step != STEP_ROW)
        return step;
    if (selection == ROW_IN_DOUBT && !resolve_doubt(self, &selection, error))
        return STEP_FAILED;
    if (selection == ROW_KEPT && count_wanted(&self->request, 1, &skipped) > 0)
        add_current_row(self, batch);
    return STEP_ROW;
}

static size_t count_undoubted(const Decoding *decoding, size_t first, size_t most) {
    size_t count = decoding->has_doubts ? 0 : most;
    while (count < most && !decoding->is_in_doubt[decoding->records[first + count]])
        count++;
    return count;
}

static void copy_decoded(BatchScan *self, Batch *batch, size_t first, size_t count) {
    const Decoding *decoding = self->scan->decoding;
    for (; self->next_fault < decoding_fault_count(decoding); self->next_fault++) {
        Fault fault = decoding_faults(decoding)[self->next_fault];
        if (fault.row >= first + count)
            break;
        if (fault.row < first)
            continue;
        scan_show_row(self->scan, fault.row);
        Problem problem = scan_problem(self->scan, column_at(self, fault.column), fault.reason);
        batch_add_unreadable(
            batch, (UnreadableCell){batch->row_count + fault.row - first, fault.column, problem});
    }
    batch_copy_rows(batch, &decoding->batch, first, count);
}

static Step take_decoded(BatchScan *self, Batch *batch, size_t most_rows, Error *error) {
    Scan *scan = self->scan;
    if (scan_rows_at_hand(scan) == 0) {
        Step step = scan_next_decoding(scan, error);
        self->next_fault = 0;
        self->steps += scan->decoding ? scan->decoding->stretch.count : 0;
        return step;
    }
    size_t first = scan->next;
    size_t count =
        count_undoubted(scan->decoding, first, min_size(scan_rows_at_hand(scan), most_rows));
    scan->next += count;
    if (count == 0) {
        Selection selection;
        scan_take_row(scan);
        if (!resolve_doubt(self, &selection, error))
            return STEP_FAILED;
        count = selection == ROW_KEPT;
    }
    size_t skipped;
    count = count_wanted(&self->request, count, &skipped);
    copy_decoded(self, batch, first + skipped, count);
    return STEP_ROW;
}

static Step take_rows(BatchScan *self, Batch *batch, size_t most_rows, Error *error) {
    if (self->request.has_limit && self->request.limit == 0)
        return STEP_END;
    return self->scan->ahead ? take_decoded(self, batch, most_rows, error)
                             : take_row(self, batch, error);
}

Step batch_scan_fill(BatchScan *scan, Batch *batch, size_t most_rows, Error *error) {
    size_t first_row = batch->row_count;
    size_t first_unreadable = batch_unreadable_count(batch);
    Step step = STEP_ROW;
    for (scan->steps = 0; step == STEP_ROW && batch->row_count - first_row < most_rows &&
                          scan->steps < MOST_STEPS_IN_A_FILL && batch_scan_may_add(batch);)
        step = take_rows(scan, batch, most_rows - (batch->row_count - first_row), error);
    if (!batch_ok(batch, error) || !scratch_ok(&scan->scan->records.row.scratch, error)) {
        batch_truncate(batch, first_row);
        return STEP_FAILED;
    }
    bool is_allowed = scan->request.tolerance != APPLY_POLICY ||
                      apply_policy(scan, batch, first_unreadable, error);
    return is_allowed ? step : STEP_FAILED;
}

Sightings batch_scan_unreadable(const BatchScan *scan) {
    return scan->unreadable;
}

BadCounts batch_scan_bad_counts(const BatchScan *scan) {
    return scan_bad_counts(scan->scan);
}

double batch_scan_fraction(const BatchScan *scan) {
    const Scan *rows = scan->scan;
    return rows->ahead ? read_ahead_fraction(rows->ahead) : records_fraction(&rows->records);
}
