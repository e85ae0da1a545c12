#include <inttypes.h>
#include <string.h>

#include "src/cli/export/format.h"
#include "src/core/base/ascii.h"
#include "src/core/base/path.h"

static const ExportFormat *const FORMATS[] = {&PARQUET_EXPORT, &EXCEL_EXPORT, &POSTGRES_EXPORT,
                                              &CSV_EXPORT, &JSON_LINES_EXPORT};

const ExportFormat *export_format_named(const char *name) {
    for (size_t i = 0; i < COUNT_OF(FORMATS); i++)
        if (same_word(name, FORMATS[i]->name))
            return FORMATS[i];
    return NULL;
}

const ExportFormat *export_format_of(const char *path) {
    const char *period = strrchr(path_name(path), '.');
    return period ? export_format_named(period + 1) : NULL;
}

void export_blame(const Export *export, size_t row, size_t column, Error *error) {
    error_prefix(error, "table %s, row %" PRId64 ", column %s", export->table->name,
                 export->row_count + (int64_t)row + 1, export->table->columns[column].name);
}
