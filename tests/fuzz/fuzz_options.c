/* The input is a list of options, as in CREATE VIRTUAL TABLE; or, after a semicolon, CSV. */
#include <stdlib.h>
#include <string.h>

#include "src/cli/write/csv.h"
#include "src/cli/write/notation.h"
#include "tests/fuzz/fuzz.h"

static void check_round_trip(const Options *options) {
    Options again = {0};
    Buffer first = {0};
    Buffer second = {0};
    Error error;
    options_write(options, &first);
    require(options_parse(&again, buffer_string(&first), &error), "written options can be read");
    options_write(&again, &second);
    require(strcmp(buffer_string(&first), buffer_string(&second)) == 0, "and are the same");
    buffer_free(&first);
    buffer_free(&second);
    options_free(&again);
}

static void try_cell(CsvCell cell, Arena *arena) {
    require(utf8_is_valid(cell.text, cell.length), "a cell is UTF-8");
    for (TypeKind kind = TYPE_TEXT; kind <= TYPE_BLOB; kind++) {
        Value value = text_value(cell.text, cell.length);
        Error error;
        if (!notation_check_digits(&value, &error) ||
            !notation_convert(&value, (SqlType){.kind = kind}, &(Notation){0}, arena, &error))
            check_refusal(&error);
    }
}

static void try_csv(const uint8_t *data, size_t size) {
    Options file = {0};
    Csv csv;
    Error error;
    put_file("rows.csv", data, size, &file, "data");
    require(csv_open(&csv, options_get(&file, "data"), &error) || error.status,
            "a failure has a status");
    while (csv.fallback && csv_next(&csv, &error) == STEP_ROW)
        for (size_t i = 0; i < csv.cell_count; i++)
            try_cell(csv_cell(&csv, i), &file.arena);
    csv_close(&csv);
    options_free(&file);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size > 0 && data[0] == ';')
        try_csv(data + 1, size - 1);
    char *text = input_text(data, size);
    Options options = {0};
    Settings settings;
    Error error = {0};
    bool parsed = options_parse(&options, text, &error);
    if (parsed)
        check_round_trip(&options);
    /* Paths stop here, so that no input names a file to be read. */
    if (!parsed || !options_refuse_paths(&options, &error) ||
        !settings_resolve(&settings, &options.arena, &options, NULL, &error))
        check_refusal(&error);
    options_free(&options);
    free(text);
    return 0;
}
