#include "src/core/scan/scan.h"

#include <stdlib.h>

#include "src/core/scan/scan_state.h"
#include "src/core/scan/unreadable.h"

/* A row's parent by PARENT=t is known only to a scan that has seen the records before it. */
static bool looks_back(const Table *table) {
    return table->parent && table->levels.count == 0;
}

Scan *scan_open(const Dataset *dataset, const Table *table, Error *error) {
    Scan *scan = calloc(1, sizeof *scan);
    if (!have_memory(scan != NULL, error))
        return NULL;
    scan->dataset = dataset;
    scan->table = table;
    scan->keeps_doubts = unreadable_is_error(dataset);
    scan->last_rowid = INT64_MAX;
    scan->has_record_rows = !table->when && table->levels.count == 0;
    bool is_open = records_open(&scan->records, dataset, error);
    scan->records.gives_all_parts = looks_back(table);
    if (is_open)
        return scan;
    scan_close(scan);
    return NULL;
}

bool scan_read_ahead(Scan *scan, DecodingPlan plan, Error *error) {
    plan.dataset = scan->dataset;
    plan.table = scan->table;
    plan.keeps_doubts = scan->keeps_doubts;
    plan.filters = scan->filters;
    plan.filter_count = scan->filter_count;
    scan->ahead = read_ahead_open(&scan->records, &plan, error);
    return scan->ahead != NULL;
}

static void stop_reading_ahead(Scan *scan) {
    read_ahead_close(scan->ahead, &scan->records);
    scan->ahead = NULL;
    scan->decoding = NULL;
    preview_end(scan);
}

Step scan_next_decoding(Scan *scan, Error *error) {
    scan->decoding = NULL;
    scan->next = 0;
    return scratch_ok(&scan->records.row.scratch, error)
               ? read_ahead_next(scan->ahead, &scan->decoding, error)
               : STEP_FAILED;
}

void scan_close(Scan *scan) {
    if (!scan)
        return;
    stop_reading_ahead(scan);
    records_close(&scan->records);
    free(scan->preview);
    free(scan);
}

void scan_rewind(Scan *scan) {
    stop_reading_ahead(scan);
    records_rewind(&scan->records);
    scan->depth = 0;
    scan->first_rowid = 0;
    scan->last_rowid = INT64_MAX;
    scan->next_parent = 0;
    scan->bad_counts = (BadCounts){0};
}

BadCounts scan_bad_counts(const Scan *scan) {
    return scan->bad_counts;
}

static Step next_selected_record(Scan *scan, Error *error) {
    const Table *table = scan->table;
    Step step;
    while ((step = records_next(&scan->records, error)) == STEP_ROW) {
        scan->parent = scan->next_parent;
        if (table->parent && row_verdict(&scan->records.row, table->parent->when) == VERDICT_TRUE)
            scan->next_parent = scan->records.number;
        if (!scan->records.is_foreign &&
            row_verdict(&scan->records.row, table->when) == VERDICT_TRUE)
            break;
    }
    return step;
}

/* Moves to the next occurrence of the innermost level that has one. False if none has. */
static bool advance(Scan *scan) {
    for (; scan->depth > 0; scan->depth--) {
        size_t level = scan->depth - 1;
        if (++scan->indexes[level] < scan->counts[level]) {
            row_set_occurrence(&scan->records.row, level, scan->table->levels.items[level],
                               scan->indexes[level]);
            return true;
        }
    }
    return false;
}

static bool pass_bad_count(Scan *scan, const Level *level, Error *error) {
    Problem problem = {.file = scan_file(scan), .record = scan->records.number};
    if (scan->bad_counts.count++ == 0)
        scan->bad_counts.first_record = problem.record;
    return scan->allows_bad_counts ||
           unreadable_count_allowed(scan->dataset, scan->table, level, &problem, error);
}

/* Enters the first occurrence of each further level; STEP_END if one of them has none. */
static Step descend(Scan *scan, Error *error) {
    for (; scan->depth < scan->table->levels.count; scan->depth++) {
        const Level *level = scan->table->levels.items[scan->depth];
        if (!row_count(&scan->records.row, level, &scan->counts[scan->depth]) &&
            !pass_bad_count(scan, level, error))
            return STEP_FAILED;
        if (scan->counts[scan->depth] == 0)
            return STEP_END;
        scan->indexes[scan->depth] = 0;
        row_set_occurrence(&scan->records.row, scan->depth, level, 0);
    }
    return STEP_ROW;
}

Step scan_next_occurrence(Scan *scan, Error *error) {
    Step step = scan->depth == 0 ? descend(scan, error) : STEP_END;
    while (step == STEP_END && advance(scan))
        step = descend(scan, error);
    return step;
}

static Step next_occurrence(Scan *scan, Error *error) {
    Step step = scan->depth > 0 ? scan_next_occurrence(scan, error) : STEP_END;
    while (step == STEP_END && (step = records_next(&scan->records, error)) == STEP_ROW)
        if ((step = scan_next_occurrence(scan, error)) != STEP_END)
            break;
    return step;
}

/* Applies each filter but `applied`, to a row of which `selection` is known so far. */
static inline Selection apply_filters(Scan *scan, const Filter *applied, Selection selection) {
    Row *row = &scan->records.row;
    for (const Filter *filter = scan->filters; filter < scan->filters + scan->filter_count;
         filter++) {
        if (selection == ROW_IN_DOUBT && scan->keeps_doubts)
            break;
        if (filter == applied)
            continue;
        Value value;
        if (!row_fixed_value(row, filter->column, &value))
            row_value(row, filter->column, &value);
        if (!filter_passes(filter, &value))
            return ROW_DROPPED;
        if (value.kind == VALUE_INVALID)
            selection = ROW_IN_DOUBT;
    }
    return selection;
}

static Selection step_in_run(Scan *scan, size_t at_hand) {
    Records *records = &scan->records;
    Value passed;
    passed.kind = VALUE_NULL;
    if (scan->in_place_filter) {
        size_t dropped = filter_skip(scan->in_place_filter, records->run.bytes, records->run.stride,
                                     at_hand, &records->row.scratch, &passed);
        records_pass(records, dropped);
        if (dropped == at_hand)
            return ROW_DROPPED;
    }
    records_take(records);
    return apply_filters(scan, scan->in_place_filter,
                         passed.kind == VALUE_INVALID ? ROW_IN_DOUBT : ROW_KEPT);
}

static Step next_row(Scan *scan, Error *error) {
    if (scan->has_record_rows)
        return records_next(&scan->records, error);
    Step step = scan->table->levels.count ? next_occurrence(scan, error)
                                          : next_selected_record(scan, error);
    return step == STEP_ROW && scan_rowid(scan) > scan->last_rowid ? STEP_END : step;
}

Step scan_step(Scan *scan, Selection *selection, Error *error) {
    size_t at_hand = scan->has_record_rows ? records_at_hand(&scan->records) : 0;
    if (at_hand > 0) {
        *selection = step_in_run(scan, at_hand);
        return STEP_ROW;
    }
    Step step = next_row(scan, error);
    bool is_wanted = step == STEP_ROW && scan_rowid(scan) >= scan->first_rowid;
    *selection = is_wanted ? apply_filters(scan, NULL, ROW_KEPT) : ROW_DROPPED;
    return step;
}

static inline Step take_previewed(Scan *scan) {
    scan->preview->row = scan->next;
    scan_take_row(scan);
    return STEP_ROW;
}

static Step next_previewed(Scan *scan, Error *error) {
    Step step = STEP_ROW;
    while (step == STEP_ROW && scan_rows_at_hand(scan) == 0)
        step = scan_next_decoding(scan, error);
    preview_follow(scan);
    return step == STEP_ROW ? take_previewed(scan) : step;
}

static __attribute__((noinline)) Step next_filtered(Scan *scan, Error *error) {
    Selection selection = ROW_DROPPED;
    Step step = STEP_ROW;
    while (step == STEP_ROW && selection == ROW_DROPPED) {
        if (scan->ahead || (scan->preview && preview_is_due(scan)))
            return scan->ahead || preview_begin(scan, error) ? next_previewed(scan, error)
                                                             : STEP_FAILED;
        step = scan_step(scan, &selection, error);
    }
    return step;
}

Step scan_next(Scan *scan, Error *error) {
    if (scan_rows_at_hand(scan) > 0)
        return take_previewed(scan);
    scan->rows_given++;
    if (scan->has_record_rows && scan->filter_count == 0 && records_at_hand(&scan->records)) {
        records_take(&scan->records);
        return STEP_ROW;
    }
    return next_filtered(scan, error);
}

void scan_set_filters(Scan *scan, const Filter *filters, size_t count) {
    scan->filter_count = min_size(count, MAX_FILTERS);
    scan->in_place_filter = NULL;
    for (size_t i = scan->filter_count; i-- > 0;) {
        scan->filters[i] = filters[i];
        bool may_go_first = i == 0 || !scan->keeps_doubts;
        if (may_go_first && filters[i].column->fixed_end <= scan->dataset->framing.record_size)
            scan->in_place_filter = &scan->filters[i];
    }
}

/* How many rowids each record takes up. */
static int64_t rowids_in_record(const Table *table) {
    int64_t count = 1;
    for (size_t i = 0; i < table->levels.count; i++)
        count *= (int64_t)((const Level *)table->levels.items[i])->most;
    return count;
}

void scan_set_rowids(Scan *scan, int64_t first, int64_t last) {
    int64_t each = rowids_in_record(scan->table);
    scan->first_rowid = first;
    scan->last_rowid = last;
    if (first > 1 && !looks_back(scan->table))
        scan->records.first = (first - 1) / each + 1;
    scan->records.last = last < 1 || last < first ? 0 : (last - 1) / each + 1;
}

bool scan_can_seek(const Dataset *dataset, const Table *table) {
    return records_can_seek(dataset) && !looks_back(table);
}

double scan_estimate(const Dataset *dataset, const Table *table) {
    double rows = dataset->record_estimate * (double)rowids_in_record(table);
    return rows / (table->when ? 2 : 1) /
           (dataset->settings.part_count ? dataset->settings.part_count : 1);
}

/* Every possible occurrence has a number, used or not, so a row's depends on no other record. */
static int64_t rowid_at(const Scan *scan, size_t depth) {
    uint64_t before = (uint64_t)scan->records.number - 1;
    for (size_t i = 0; i < depth; i++)
        before = before * ((const Level *)scan->table->levels.items[i])->most + scan->indexes[i];
    return (int64_t)before + 1;
}

int64_t scan_rowid(const Scan *scan) {
    return rowid_at(scan, scan->depth);
}

const char *scan_file(const Scan *scan) {
    return scan->dataset->files.items[scan->records.file];
}

static void link_value(const Scan *scan, const Column *column, Value *value) {
    int64_t number = scan->parent;
    if (scan->depth > 0)
        number = column->role == COLUMN_INDEX ? (int64_t)scan->indexes[scan->depth - 1] + 1
                                              : rowid_at(scan, scan->depth - 1);
    *value = (Value){.kind = number ? VALUE_SCALED : VALUE_NULL, .scaled = {number, 0}};
}

Row *scan_row(Scan *scan) {
    return &scan->records.row;
}

void scan_value(Scan *scan, const Column *column, Value *value) {
    Row *row = &scan->records.row;
    if (row_fixed_value(row, column, value))
        return;
    if (column->role == COLUMN_FIELD)
        row_value(row, column, value);
    else if (column->role >= COLUMN_ROWID)
        *value = pseudo_value(column, scan_rowid(scan), scan->records.stored, scan_file(scan));
    else
        link_value(scan, column, value);
}

Problem scan_problem(Scan *scan, const Column *column, const char *reason) {
    Problem problem = {scan_file(scan), reason, .record = scan->records.number};
    problem.raw = row_raw(&scan->records.row, column, &problem.offset, &problem.length);
    return problem;
}
