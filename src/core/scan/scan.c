#include "src/core/scan/scan.h"

#include <inttypes.h>
#include <stdlib.h>

#include "src/core/scan/records.h"

enum { MOST_BYTES_SHOWN = 40 };

struct Scan {
    const Dataset *dataset;
    const Table *table;
    Records records;
    Filter filters[MAX_FILTERS];
    size_t filter_count;
    const Filter *in_place_filter; /* the first of them that can be applied to records in place */
    int64_t first_rowid, last_rowid;
    bool has_record_rows; /* every record is a row */
    int64_t parent;       /* under PARENT=t, the number of the latest earlier record of t, or 0 */
    int64_t next_parent;  /* the same, counting the current record too */
    /* In a child table: the occurrence at each level that has been entered, and how many it has. */
    size_t depth, indexes[MAX_OCCURS_DEPTH], counts[MAX_OCCURS_DEPTH];
};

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
    scan->last_rowid = INT64_MAX;
    scan->has_record_rows = !table->when && table->levels.count == 0;
    bool is_open = records_open(&scan->records, dataset, error);
    scan->records.gives_all_parts = looks_back(table);
    if (is_open)
        return scan;
    scan_close(scan);
    return NULL;
}

void scan_close(Scan *scan) {
    if (scan)
        records_close(&scan->records);
    free(scan);
}

void scan_rewind(Scan *scan) {
    records_rewind(&scan->records);
    scan->depth = 0;
    scan->first_rowid = 0;
    scan->last_rowid = INT64_MAX;
    scan->next_parent = 0;
}

double scan_fraction(const Scan *scan) {
    return records_fraction(&scan->records);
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

/* Moves to the next occurrence of the innermost level that has one, or else to the next record. */
static Step advance(Scan *scan, Error *error) {
    for (; scan->depth > 0; scan->depth--) {
        size_t level = scan->depth - 1;
        if (++scan->indexes[level] < scan->counts[level]) {
            row_set_occurrence(&scan->records.row, level, scan->table->levels.items[level],
                               scan->indexes[level]);
            return STEP_ROW;
        }
    }
    return records_next(&scan->records, error);
}

/* Enters the first occurrence of each further level; STEP_END if one of them has none. */
static Step descend(Scan *scan, Error *error) {
    for (; scan->depth < scan->table->levels.count; scan->depth++) {
        const Level *level = scan->table->levels.items[scan->depth];
        if (!row_count(&scan->records.row, level, &scan->counts[scan->depth]) &&
            scan->dataset->settings.invalid_is_error) {
            error_set(error, STATUS_BAD_VALUE,
                      "%s: record %" PRId64
                      ": the DEPENDING ON count of table %s is unreadable or more than %zu; set "
                      "on_invalid=null to pass over such records",
                      scan_file(scan), scan->records.number, scan->table->name, level->most);
            return STEP_FAILED;
        }
        if (scan->counts[scan->depth] == 0)
            return STEP_END;
        scan->indexes[scan->depth] = 0;
        row_set_occurrence(&scan->records.row, scan->depth, level, 0);
    }
    return STEP_ROW;
}

static Step next_occurrence(Scan *scan, Error *error) {
    for (;;) {
        Step step = advance(scan, error);
        if (step != STEP_ROW || (step = descend(scan, error)) != STEP_END)
            return step;
    }
}

/* Sets `*passed` to a filter that the row is known to pass, if there is one. */
static Step next_candidate(Scan *scan, const Filter **passed, Error *error) {
    Records *records = &scan->records;
    if (!scan->has_record_rows)
        return scan->table->levels.count ? next_occurrence(scan, error)
                                         : next_selected_record(scan, error);
    size_t at_hand = records_at_hand(records);
    if (at_hand && scan->in_place_filter) {
        size_t dropped = filter_skip(scan->in_place_filter, records->run.bytes, records->run.stride,
                                     at_hand, &records->row.scratch);
        records_pass(records, dropped);
        at_hand -= dropped;
    }
    if (at_hand == 0)
        return records_next(records, error);
    records_take(records);
    *passed = scan->in_place_filter;
    return STEP_ROW;
}

static bool passes_filters(Scan *scan, const Filter *passed) {
    for (size_t i = 0; i < scan->filter_count; i++) {
        if (&scan->filters[i] == passed)
            continue;
        Value value;
        row_value(&scan->records.row, scan->filters[i].column, &value);
        if (!filter_passes(&scan->filters[i], &value))
            return false;
    }
    return scan->has_record_rows || scan_rowid(scan) >= scan->first_rowid;
}

static Step next_filtered(Scan *scan, Error *error) {
    for (;;) {
        const Filter *passed = NULL;
        Step step = next_candidate(scan, &passed, error);
        if (step != STEP_ROW)
            return step;
        if (passes_filters(scan, passed))
            return !scan->has_record_rows && scan_rowid(scan) > scan->last_rowid ? STEP_END
                                                                                 : STEP_ROW;
    }
}

Step scan_next(Scan *scan, Error *error) {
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
        if (filters[i].column->fixed_end <= scan->dataset->framing.record_size)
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

const uint8_t *scan_record(const Scan *scan, size_t *length) {
    *length = scan->records.stored.length;
    return scan->records.stored.bytes;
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
    else
        link_value(scan, column, value);
}

Problem scan_problem(Scan *scan, const Column *column) {
    Problem problem = {.record = scan->records.number};
    problem.raw = row_raw(&scan->records.row, column, &problem.offset, &problem.length);
    return problem;
}

void scan_report(Scan *scan, const Column *column, const Value *value, Error *error) {
    Problem problem = scan_problem(scan, column);
    error_set(error, STATUS_BAD_VALUE,
              "%s: record %" PRId64 ", field %s (column %s, %s, at offset %zu) holds x'",
              scan_file(scan), problem.record, column->cobol_name, column->name, column->picture,
              problem.offset);
    for (size_t i = 0; i < min_size(problem.length, MOST_BYTES_SHOWN); i++)
        error_append(error, "%02X", problem.raw[i]);
    error_append(error, "%s': %s; set on_invalid=null to read such values as NULL",
                 problem.length > MOST_BYTES_SHOWN ? "..." : "", value->reason);
}
