#include "src/table/scan.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_BYTES_SHOWN = 40 };

struct Scan {
    const Dataset *dataset;
    const Table *table;
    Reader *reader;
    Run run;              /* the current record and those that came with it */
    int64_t record;       /* its number */
    const uint8_t *bytes; /* what its fields are read from: the record, or `padded` */
    size_t length;
    uint8_t *padded; /* a short line, filled out with spaces */
    char *scratch;
};

static size_t scratch_size(const Table *table) {
    size_t size = 1;
    for (size_t i = 0; i < table->columns.count; i++)
        size = max_size(size, field_scratch_size(&table_column(table, i)->field));
    return size;
}

Scan *scan_open(const Dataset *dataset, const Table *table, Error *error) {
    Scan *scan = calloc(1, sizeof *scan);
    if (!have_memory(scan != NULL, error))
        return NULL;
    scan->dataset = dataset;
    scan->table = table;
    scan->padded = malloc(dataset->framing.record_size);
    scan->scratch = malloc(scratch_size(table));
    if (have_memory(scan->padded && scan->scratch, error))
        return scan;
    scan_close(scan);
    return NULL;
}

void scan_close(Scan *scan) {
    if (!scan)
        return;
    reader_close(scan->reader);
    free(scan->padded);
    free(scan->scratch);
    free(scan);
}

void scan_rewind(Scan *scan) {
    if (scan->reader)
        reader_rewind(scan->reader);
    scan->run.count = 0;
    scan->record = 0;
}

static Step next_record(Scan *scan, Error *error) {
    if (scan->run.count > 1) {
        scan->run.count--;
        scan->run.bytes += scan->run.stride;
        return STEP_ROW;
    }
    if (!scan->reader)
        scan->reader = reader_open(scan_file(scan), &scan->dataset->framing, error);
    return scan->reader ? reader_next(scan->reader, &scan->run, error) : STEP_FAILED;
}

static void pad_line(Scan *scan) {
    size_t size = scan->dataset->framing.record_size;
    memcpy(scan->padded, scan->bytes, scan->length);
    memset(scan->padded + scan->length, code_page_byte(scan->dataset->code_page, ' '),
           size - scan->length);
    scan->bytes = scan->padded;
    scan->length = size;
}

Step scan_next(Scan *scan, Error *error) {
    Step step = next_record(scan, error);
    if (step != STEP_ROW)
        return step;
    const Framing *framing = &scan->dataset->framing;
    scan->record++;
    scan->bytes = scan->run.bytes;
    scan->length = scan->run.length;
    if (scan->length < framing->record_size && framing->container->drops_trailing_spaces)
        pad_line(scan);
    return STEP_ROW;
}

int64_t scan_rowid(const Scan *scan) {
    return scan->record;
}

const char *scan_file(const Scan *scan) {
    return scan->dataset->files.items[0];
}

const uint8_t *scan_record(const Scan *scan, size_t *length) {
    *length = scan->run.length;
    return scan->run.bytes;
}

void scan_value(Scan *scan, const Column *column, Value *value) {
    size_t offset = column->offset;
    if (offset + column->field.size <= scan->length)
        field_read(&column->field, scan->bytes + offset, scan->scratch, value);
    else if (offset < scan->length)
        field_read_cut(&column->field, scan->bytes + offset, scan->length - offset, scan->scratch,
                       value);
    else
        value->kind = VALUE_NULL;
}

Problem scan_problem(Scan *scan, const Column *column) {
    size_t start = min_size(column->offset, scan->length);
    return (Problem){.record = scan->record,
                     .offset = column->offset,
                     .raw = scan->bytes + start,
                     .length = min_size(column->field.size, scan->length - start)};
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
