/* An Excel workbook, by libxlsxwriter. In its constant-memory mode each sheet's rows go to a
 * temporary file as they come, and are compressed into the workbook at the end. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <xlsxwriter.h>

#include "src/cli/console.h"
#include "src/cli/export/excel_cell.h"
#include "src/cli/export/excel_check.h"
#include "src/cli/export/format.h"
#include "src/cli/export/names.h"

/* Each sheet keeps a file open, and a process may usually have 1,024. */
enum { MOST_SHEETS = 1000 };

enum { WIDEST_COLUMN = 60, FILTER_BUTTON = 2, MISFIT_COUNT = MISFIT_CONTROL + 1 };

static const NameRules SHEET_NAMES = {"sheet",     LXW_SHEETNAME_MAX, true,
                                      "[]:*?/\\'", "History",         NULL};

static const struct {
    const char *reason, *cure;
} MISFITS[MISFIT_COUNT] = {
    [MISFIT_DIGITS] = {"Excel's numbers have only 15 digits", "ROUND it or CAST it AS VARCHAR"},
    [MISFIT_DATE] = {"Excel has no true dates before March 1900", "CAST it AS VARCHAR"},
    [MISFIT_FRACTION] = {"Excel's times stop at milliseconds", "CAST it to 3 places or AS VARCHAR"},
    [MISFIT_CONTROL] = {"control characters need escapes, which some readers show as _x0001_",
                        "REPLACE them or take its HEX"},
};

typedef struct {
    size_t width; /* of the widest value so far */
    struct {
        int64_t count, first_row;
    } misfits[MISFIT_COUNT];
} SheetColumn;

typedef struct {
    const char *draft;
    lxw_workbook *workbook;
    lxw_format *left_heading, *right_heading;
    lxw_format *styles[STYLE_COUNT]; /* each made when it is first needed */
    Names names;
    uint64_t size; /* of the rows of the finished sheets */
    Buffer text;

    /* Of the current table. */
    SheetColumn *columns;
    lxw_worksheet *sheet;
    lxw_row_t next_row;
    unsigned sheet_count;
} Workbook;

static bool check(lxw_error code, Error *error) {
    return have_memory(code != LXW_ERROR_MEMORY_MALLOC_FAILED, error) &&
           (code == LXW_NO_ERROR || FAIL(error, STATUS_IO, "%s", lxw_strerror(code)));
}

static bool fail_for_room(const Export *export, Error *error) {
    error_prefix(error, "%s", export->path);
    error_append(error, "; is the disk full? A workbook also needs room in the folder that TMPDIR "
                        "names, or on Windows TMP");
    return false;
}

static lxw_format *heading_format(lxw_workbook *workbook) {
    lxw_format *format = workbook_add_format(workbook);
    if (format) {
        format_set_num_format(format, "@");
        format_set_bold(format);
        format_set_bg_color(format, 0xDDE6F0);
        format_set_bottom(format, LXW_BORDER_THIN);
    }
    return format;
}

static bool open_workbook(Export *export, Error *error) {
    Workbook *self = export->state = arena_alloc(&export->arena, sizeof *self, error);
    if (!self || !(self->draft = new_file_hand_over(export->file, error)))
        return false;
    self->names = (Names){.rules = &SHEET_NAMES, &export->arena, export->notices};
    self->workbook =
        workbook_new_opt(self->draft, &(lxw_workbook_options){.constant_memory = LXW_TRUE});
    if (!have_memory(self->workbook != NULL, error))
        return false;
    self->left_heading = heading_format(self->workbook);
    self->right_heading = heading_format(self->workbook);
    if (!have_memory(self->left_heading && self->right_heading, error))
        return false;
    format_set_align(self->right_heading, LXW_ALIGN_RIGHT);
    format_set_indent(self->right_heading, 2); /* clear of the filter's button */
    return true;
}

static lxw_format *format_for(Workbook *self, int style, Error *error) {
    if (self->styles[style])
        return self->styles[style];
    Buffer code = {0};
    excel_add_style(&code, style);
    lxw_format *format = code.failed ? NULL : workbook_add_format(self->workbook);
    if (have_memory(format != NULL, error))
        format_set_num_format(format, code.bytes);
    buffer_free(&code);
    self->styles[style] = format;
    return format;
}

/* ---- Sheets ---- */

static bool add_heading(Workbook *self, const ResultColumn *result, size_t column, Error *error) {
    const Value value = text_value(result->name, strlen(result->name));
    bool is_text = result->type.kind == TYPE_TEXT || result->type.kind == TYPE_BLOB;
    ExcelCell cell;
    if (!excel_cell(&value, (SqlType){.kind = TYPE_TEXT}, &cell, &self->text, error))
        return FAIL_AT(error, "the name of column %zu", column + 1);
    self->columns[column].width = max_size(self->columns[column].width, cell.width + FILTER_BUTTON);
    return check(worksheet_write_string(self->sheet, 0, (lxw_col_t)column,
                                        buffer_string(&self->text),
                                        is_text ? self->left_heading : self->right_heading),
                 error);
}

/* The ranges of the filter and of the printed heading name their sheet. The library leaves out the
 * quotes that a formula needs around a name such as t1, which reads like a cell. */
static bool quote_name(lxw_worksheet *sheet, Error *error) {
    Buffer quoted = {0};
    buffer_add_quoted(&quoted, sheet->name, '\'');
    if (!buffer_ok(&quoted, error)) {
        buffer_free(&quoted);
        return false;
    }
    free((void *)sheet->quoted_name);
    sheet->quoted_name = quoted.bytes;
    return true;
}

static bool begin_sheet(Export *export, Error *error) {
    Workbook *self = export->state;
    const ExportTable *table = export->table;
    const char *name = table->name;
    if (++self->sheet_count > 1)
        name = arena_printf(&export->arena, error, "%s (%u)", name, self->sheet_count);
    name = name ? names_take(&self->names, name, error) : NULL;
    if (!name)
        return false;
    self->sheet = self->names.taken.count <= MOST_SHEETS
                      ? workbook_add_worksheet(self->workbook, name)
                      : NULL;
    if (!self->sheet)
        return FAIL(error, STATUS_IO,
                    "%s: cannot keep a temporary file open for sheet %zu, %s; give --to FOLDER "
                    "--as xlsx for a workbook for each table",
                    export->path, self->names.taken.count, name);
    self->next_row = 1;
    worksheet_freeze_panes(self->sheet, 1, 0);
    worksheet_repeat_rows(self->sheet, 0, 0);
    /* Or else Excel flags each code with leading zeros, and offers to drop them. */
    bool ok = quote_name(self->sheet, error) &&
              check(worksheet_ignore_errors(self->sheet, LXW_IGNORE_NUMBER_STORED_AS_TEXT,
                                            "A1:XFD1048576"),
                    error);
    for (size_t i = 0; ok && i < table->column_count; i++)
        ok = add_heading(self, &table->columns[i], i, error);
    return ok;
}

static bool rows_are_kept(const Export *export, Error *error) {
    FILE *rows = ((const Workbook *)export->state)->sheet->optimize_tmpfile;
    if (fflush(rows) == 0 && !ferror(rows))
        return true;
    error_set(error, STATUS_IO, "cannot keep the rows in a temporary file");
    return fail_for_room(export, error);
}

static bool end_sheet(Export *export, Error *error) {
    const uint64_t most_without_zip64 = UINT32_MAX - (UINT64_C(16) << 20);
    Workbook *self = export->state;
    lxw_col_t count = (lxw_col_t) export->table->column_count;
    bool ok = check(
        worksheet_autofilter(self->sheet, 0, 0, self->next_row - 1, (lxw_col_t)(count - 1)), error);
    for (lxw_col_t i = 0; ok && i < count; i++) {
        double width = (double)min_size(self->columns[i].width, WIDEST_COLUMN) + 1;
        ok = check(worksheet_set_column(self->sheet, i, i, width, NULL), error);
    }
    lxw_worksheet_write_single_row(self->sheet); /* the last, which it holds back */
    if (!ok || !rows_are_kept(export, error))
        return false;
    uint64_t size = (uint64_t)ftello(self->sheet->optimize_tmpfile);
    self->size += size;
    if (size > most_without_zip64)
        self->workbook->options.use_zip64 = LXW_TRUE;
    return true;
}

/* ---- Tables ---- */

static bool begin_table(Export *export, Error *error) {
    Workbook *self = export->state;
    size_t count = export->table->column_count;
    self->columns = arena_array(&export->arena, count, sizeof *self->columns, error);
    self->sheet_count = 0;
    return self->columns && begin_sheet(export, error);
}

static bool add_cell(Export *export, const Vector *vector, size_t row, lxw_col_t index,
                     Error *error) {
    Workbook *self = export->state;
    Value value;
    vector_get(vector, row, &value);
    if (value.kind == VALUE_NULL)
        return true;
    ExcelCell cell;
    if (!excel_cell(&value, vector->type, &cell, &self->text, error))
        return false;
    SheetColumn *column = &self->columns[index];
    column->width = max_size(column->width, cell.width);
    if (column->misfits[cell.misfit].count++ == 0)
        column->misfits[cell.misfit].first_row = export->row_count + (int64_t)row + 1;
    lxw_format *format = format_for(self, cell.style, error);
    return format && check(cell.style == STYLE_TEXT
                               ? worksheet_write_string(self->sheet, self->next_row, index,
                                                        buffer_string(&self->text), format)
                               : worksheet_write_number(self->sheet, self->next_row, index,
                                                        cell.number, format),
                           error);
}

static bool add_batch(Export *export, const Batch *batch, Error *error) {
    Workbook *self = export->state;
    for (size_t row = 0; row < batch->row_count; row++, self->next_row++) {
        if (self->next_row == LXW_ROW_MAX &&
            !(end_sheet(export, error) && begin_sheet(export, error)))
            return false;
        for (size_t i = 0; i < batch->column_count; i++)
            if (!add_cell(export, &batch->columns[i], row, (lxw_col_t)i, error)) {
                export_blame(export, row, i, error);
                return false;
            }
    }
    return rows_are_kept(export, error);
}

static bool warn_of_misfits(const Export *export, size_t index, Error *error) {
    const SheetColumn *column = &((const Workbook *)export->state)->columns[index];
    bool ok = true;
    for (size_t i = MISFIT_NONE + 1; ok && i < MISFIT_COUNT; i++) {
        int64_t count = column->misfits[i].count;
        ok = count == 0 ||
             notices_warn(export->notices, NULL, error,
                          "table %s, column %s: %" PRId64
                          " value%s went in as exact text, since %s; the first is in row %" PRId64
                          ". Export SQL in which you %s, or choose another format",
                          export->table->name, export->table->columns[index].name, count,
                          plural(count), MISFITS[i].reason, column->misfits[i].first_row,
                          MISFITS[i].cure);
    }
    return ok;
}

static bool end_table(Export *export, Error *error) {
    const Workbook *self = export->state;
    bool ok = end_sheet(export, error);
    for (size_t i = 0; ok && i < export->table->column_count; i++)
        ok = warn_of_misfits(export, i, error);
    if (!ok || self->sheet_count == 1)
        return ok;
    Error note;
    error_set(&note, STATUS_OK, "table %s takes %u sheets, since each holds %d rows",
              export->table->name, self->sheet_count, LXW_ROW_MAX - 1);
    return notices_set(export->notices, NOTICE_NOTE, NULL, note.message, error);
}

static bool finish_workbook(Export *export, Error *error) {
    Workbook *self = export->state;
    if (!progress_announce(export->progress, "compressing", error))
        return false;
    lxw_error code = workbook_close(self->workbook); /* which frees it */
    self->workbook = NULL;
    return (check(code, error) && excel_check(self->draft, self->size, error)) ||
           fail_for_room(export, error);
}

static void free_workbook(Export *export) {
    Workbook *self = export->state;
    if (!self)
        return;
    lxw_workbook_free(self->workbook);
    buffer_free(&self->text);
}

const ExportFormat EXCEL_EXPORT = {
    .name = "xlsx",
    .holds_many_tables = true,
    .open = open_workbook,
    .begin_table = begin_table,
    .add_batch = add_batch,
    .end_table = end_table,
    .finish = finish_workbook,
    .free = free_workbook,
};
