#include "src/cli/output.h"

#include "src/cli/console.h"
#include "src/core/base/ascii.h"

static const OutputFormat *const FORMATS[] = {&TABLE_FORMAT, &CSV_FORMAT, &JSON_FORMAT};

const OutputFormat *output_format_at(size_t index) {
    return index < COUNT_OF(FORMATS) ? FORMATS[index] : NULL;
}

const OutputFormat *output_format(const char *name) {
    for (size_t i = 0; name && i < COUNT_OF(FORMATS); i++)
        if (same_word(name, FORMATS[i]->name))
            return FORMATS[i];
    return &TABLE_FORMAT;
}

bool output_begin(Output *output, const Cell *names, Error *error) {
    return output->format->begin(output, names, error);
}

bool output_begin_report(Output *output, const OutputFormat *format, const char *const *names,
                         size_t count, Error *error) {
    output->format = format;
    output->column_count = count;
    Cell *cells = arena_array(&output->arena, count, sizeof *cells, error);
    for (size_t i = 0; cells && i < count; i++)
        cells[i] = cell_of_string(names[i]);
    return cells && output_begin(output, cells, error);
}

bool output_drain(Output *output, Error *error) {
    bool had_text = output->text.length > 0;
    bool ok = output->file ? new_file_drain(output->file, &output->text, error)
                           : console_drain(&output->text, error);
    output->has_written |= had_text && output->text.length == 0;
    return ok;
}

bool output_row(Output *output, const Cell *cells, Error *error) {
    bool ok = output->format->row(output, cells, error) && output_drain(output, error);
    output->row_count++;
    return ok;
}

bool output_end(Output *output, Error *error) {
    return (!output->format->end || output->format->end(output, error)) &&
           (output->file ? output_drain(output, error) : console_finish(&output->text, error));
}

void output_free(Output *output) {
    buffer_free(&output->text);
    buffer_free(&output->scratch);
    arena_free(&output->arena);
}
