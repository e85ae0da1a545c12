/* CSV and JSON Lines, as the commands that print rows make them. */
#include "src/cli/export/format.h"
#include "src/cli/printer.h"

static bool begin(Export *export, const OutputFormat *format, Error *error) {
    const ExportTable *table = export->table;
    Output output = {format, table->column_count, .raw = export->raw, .file = export->file};
    export->state = printer_open(output, table->columns, export->threads, error);
    return export->state != NULL;
}

static bool begin_csv(Export *export, Error *error) {
    return begin(export, &CSV_FORMAT, error);
}

static bool begin_json_lines(Export *export, Error *error) {
    return begin(export, &JSON_LINES_FORMAT, error);
}

static bool add_batch(Export *export, const Batch *batch, Error *error) {
    return printer_add(export->state, batch, error);
}

static bool end_table(Export *export, Error *error) {
    return printer_end(export->state, error);
}

static void free_printer(Export *export) {
    printer_free(export->state);
}

const ExportFormat CSV_EXPORT = {.name = "csv",
                                 .begin_table = begin_csv,
                                 .add_batch = add_batch,
                                 .end_table = end_table,
                                 .free = free_printer};

const ExportFormat JSON_LINES_EXPORT = {.name = "jsonl",
                                        .begin_table = begin_json_lines,
                                        .add_batch = add_batch,
                                        .end_table = end_table,
                                        .free = free_printer};
