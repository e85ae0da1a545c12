#include "src/table/scan.h"

#include <inttypes.h>
#include <stdlib.h>

#include "src/table/records.h"

enum { MOST_BYTES_SHOWN = 40 };

struct Scan {
    const Dataset *dataset;
    const Table *table;
    Records records;
    int64_t parent;      /* under PARENT=t, the number of the latest earlier record of t, or 0 */
    int64_t next_parent; /* the same, counting the current record too */
    /* In a child table: the occurrence at each level that has been entered, and how many it has. */
    size_t depth, indexes[MAX_OCCURS_DEPTH], counts[MAX_OCCURS_DEPTH];
};

Scan *scan_open(const Dataset *dataset, const Table *table, Error *error) {
    Scan *scan = calloc(1, sizeof *scan);
    if (!have_memory(scan != NULL, error))
        return NULL;
    scan->dataset = dataset;
    scan->table = table;
    if (records_open(&scan->records, dataset, error))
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
        if (row_verdict(&scan->records.row, table->when) == VERDICT_TRUE)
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

Step scan_next(Scan *scan, Error *error) {
    if (scan->table->levels.count)
        return next_occurrence(scan, error);
    return scan->table->when ? next_selected_record(scan, error)
                             : records_next(&scan->records, error);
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

void scan_value(Scan *scan, const Column *column, Value *value) {
    if (column->role == COLUMN_FIELD)
        row_value(&scan->records.row, column, value);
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
