/* The rows of a CSV file. Its header, and its separator, are those that name the most columns. */
#include <inttypes.h>
#include <string.h>

#include "src/cli/write/csv.h"
#include "src/cli/write/rows.h"
#include "src/core/base/ascii.h"

enum { MOST_TITLE_ROWS = 30 };

typedef struct {
    Csv csv;
    const Column **columns;
    Value *values;
    size_t count, needed; /* of cells: in the header, and up to the last that has a name */
} CsvRows;

typedef struct {
    const char **names;
    const Column **columns;
    size_t count, matches;
    size_t row; /* from 0, leaving out empty ones */
    char separator;
} Header;

static bool match_row(const Rows *rows, const Csv *csv, Arena *arena, Header *header,
                      Error *error) {
    header->count = csv->cell_count;
    header->names = arena_array(arena, header->count, sizeof(void *), error);
    header->columns = arena_array(arena, header->count, sizeof(void *), error);
    if (!header->names || !header->columns)
        return false;
    for (size_t i = 0; i < header->count; i++)
        header->names[i] = csv_cell(csv, i).text;
    header->matches = match_columns(rows->table, header->names, header->count, header->columns);
    return true;
}

/* A row that cannot be read under this separator ends the search, and is no fault. */
static bool seek_header(Rows *rows, Csv *csv, char separator, Header *best, Error *error) {
    csv_rewind(csv, separator);
    Step step = STEP_ROW;
    for (size_t row = 0;
         row < MOST_TITLE_ROWS && (best->matches < 2 || best->matches < best->count); row++) {
        if ((step = csv_next(csv, error)) != STEP_ROW)
            break;
        Header header = {.row = row, .separator = separator};
        if (!match_row(rows, csv, &rows->row_arena, &header, error))
            return false;
        if (header.matches > best->matches)
            *best = header;
        arena_free(&rows->row_arena);
    }
    return step != STEP_FAILED || error->status == STATUS_BAD_FILE;
}

static bool find_header(Rows *rows, Csv *csv, Header *best, Error *error) {
    char stated[2] = "";
    csv_rewind(csv, '\0'); /* so that the first line is one cell */
    CsvCell first = csv_next(csv, error) == STEP_ROW ? csv_cell(csv, 0) : (CsvCell){.text = ""};
    if (first.length > 4 && span_is_word(first.text, 4, "sep=") && !(first.text[4] & 0x80))
        stated[0] = first.text[4];
    for (const char *separator = *stated ? stated : ",;\t|"; *separator; separator++)
        if (!seek_header(rows, csv, *separator, best, error))
            return false;
    return best->matches > 0 ||
           FAIL(error, STATUS_BAD_FILE,
                "no row near its start names a column of the layout, such as %s; add a header, or "
                "check that this is the right copybook",
                rows->table->columns.count ? table_column(rows->table, 0)->name : "_record");
}

static bool is_spaced(const Csv *csv) {
    for (size_t i = 1; i < csv->cell_count; i++)
        if (csv_cell(csv, i).text[0] != ' ' && !csv_cell(csv, i).is_quoted)
            return false;
    return csv->cell_count > 1 && !csv_cell(csv, 1).is_quoted;
}

static bool check_width(const CsvRows *self, Error *error) {
    const Csv *csv = &self->csv;
    if (csv->cell_count < self->needed)
        return FAIL(error, STATUS_BAD_FILE,
                    "it has %zu of the header's %zu cells; add the rest, or remove the row if it "
                    "is no record",
                    csv->cell_count, self->needed);
    for (size_t i = 0; i < csv->cell_count; i++)
        if ((i >= self->count || !self->columns[i]) && *skip_spaces(csv_cell(csv, i).text))
            return FAIL(
                error, STATUS_BAD_FILE,
                "its cell %zu has a value but no name in the header; remove it, or put quotes "
                "around a value that holds the separator, such as one with a decimal comma",
                i + 1);
    return true;
}

static Step read_row(Rows *rows, Error *error) {
    CsvRows *self = rows->state;
    bool had_met_1252 = self->csv.has_met_1252;
    Step step = csv_next(&self->csv, error);
    rows->place = self->csv.line;
    if (step != STEP_ROW)
        return step;
    if (!check_width(self, error))
        return STEP_FAILED;
    for (size_t i = 0; i < self->needed; i++) {
        CsvCell cell = csv_cell(&self->csv, i);
        self->values[i] = text_value(cell.text, cell.length);
        self->values[i].kind = cell.length || cell.is_quoted ? VALUE_TEXT : VALUE_NULL;
    }
    bool ok = rows_add_cells(rows, self->columns, self->values, self->needed, NULL, error) &&
              (had_met_1252 == self->csv.has_met_1252 ||
               rows_tell(rows, &rows->notes, error,
                         "line %" PRId64 " is not UTF-8, so such text was read as Windows-1252",
                         rows->place));
    return ok ? STEP_ROW : STEP_FAILED;
}

static void close_rows(Rows *rows) {
    csv_close(&((CsvRows *)rows->state)->csv);
}

bool open_csv_rows(Rows *rows, Error *error) {
    CsvRows *self = rows->state = arena_alloc(&rows->arena, sizeof *self, error);
    if (!self)
        return false;
    rows->read = read_row;
    rows->close = close_rows;
    rows->place_name = "line";
    rows->is_csv = true;
    Csv *csv = &self->csv;
    Header header = {0};
    if (!csv_open(csv, rows->path, error) || !find_header(rows, csv, &header, error))
        return false;
    csv_rewind(csv, header.separator);
    for (size_t row = 0; row <= header.row; row++)
        if (csv_next(csv, error) == STEP_FAILED)
            return false;
    if (!match_row(rows, csv, &rows->arena, &header, error) ||
        !check_columns(rows, rows->table, header.names, header.count, header.columns, error))
        return false;
    csv->is_spaced = is_spaced(csv);
    csv->has_met_1252 = false;
    rows->notation = (Notation){.expects_period = header.separator == ','};
    self->columns = header.columns;
    self->count = self->needed = header.count;
    while (self->needed > 0 && !self->columns[self->needed - 1])
        self->needed--;
    self->values = arena_array(&rows->arena, self->count, sizeof(Value), error);
    return self->values &&
           (header.row == 0 ||
            rows_tell(rows, &rows->notes, error,
                      "its header is line %" PRId64 ", and what stands above that was passed over",
                      csv->line));
}
