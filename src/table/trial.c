#include "src/table/trial.h"

#include <string.h>

#include "src/base/ascii.h"
#include "src/base/hash.h"
#include "src/base/utf8.h"
#include "src/table/scan.h"

enum { SAMPLE_RECORDS = 200, SAMPLE_VALUES = 20000 };

static void digest_bytes(uint64_t *digest, const void *bytes, size_t length) {
    *digest = hash_bytes(*digest, bytes, length);
}

static void digest_value(uint64_t *digest, const Value *value) {
    char text[DECIMAL_TEXT_SIZE];
    digest_bytes(digest, &value->kind, sizeof value->kind);
    if (value->kind == VALUE_TEXT || value->kind == VALUE_BYTES)
        digest_bytes(digest, value->text.bytes, value->text.length);
    else if (value->kind == VALUE_SCALED)
        digest_bytes(digest, &value->scaled.units, sizeof value->scaled.units);
    else if (value->kind == VALUE_DOUBLE)
        digest_bytes(digest, &value->real, sizeof value->real);
    else if (value->kind == VALUE_WIDE)
        digest_bytes(digest, text, decimal_text(&value->wide, text));
    else if (value->kind == VALUE_MOMENT)
        digest_bytes(digest, text, moment_text(&value->moment, text));
}

/* Gives whether the field holds a control character. */
static bool count_characters(Trial *trial, Scan *scan, const Column *column) {
    if (column->field.storage != STORAGE_TEXT && column->field.storage != STORAGE_ZONED)
        return false;
    bool has_control = false;
    Problem stored = scan_problem(scan, column);
    const uint8_t *record = stored.raw;
    for (size_t i = 0; i < stored.length; i++) {
        int c = (int)code_page_character(trial->reading.code_page, record[i]);
        trial->characters += record[i] != 0;
        trial->plain_characters += c == ' ' || ascii_is_digit(c) || ascii_is_letter(c);
        has_control |= c && c != '\t' && unicode_is_control((uint32_t)c);
    }
    return has_control;
}

static void measure_row(Trial *trial, Scan *scan, const Table *table) {
    trial->records++;
    bool is_stray = false;
    for (size_t i = 0; i < table->columns.count; i++) {
        const Column *column = table_column(table, i);
        if (column->hidden)
            continue;
        Value value;
        scan_value(scan, column, &value);
        trial->values++;
        trial->faults += value.kind == VALUE_INVALID;
        digest_value(&trial->digest, &value);
        if (value.kind != VALUE_NULL && !column->own_page)
            is_stray |= count_characters(trial, scan, column);
    }
    trial->stray_records += is_stray;
}

bool trial_run(Trial *trial, const Dataset *dataset, Reading reading, Error *error) {
    *trial = (Trial){.reading = reading};
    Dataset supposed = *dataset;
    supposed.layout = reading.layout;
    supposed.framing = reading.framing;
    supposed.code_page = reading.code_page;
    layout_bind(reading.layout, reading.code_page);

    const Table *table = reading.layout->tables.items[0];
    Scan *scan = scan_open(&supposed, table, error);
    if (!scan)
        return false;
    Step step = STEP_ROW;
    while (trial->records < SAMPLE_RECORDS && trial->values < SAMPLE_VALUES &&
           (step = scan_next(scan, &trial->failure)) == STEP_ROW)
        measure_row(trial, scan, table);
    scan_close(scan);

    trial->holds = step != STEP_FAILED;
    if (trial->holds || trial->failure.status == STATUS_BAD_FILE)
        return true;
    *error = trial->failure;
    return false;
}
