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

static bool poll_progress(void *progress, Error *error) {
    return progress_poll(progress, -1, error);
}

bool export_finds_row(const Export *export, const char *stage, Buffer *question, bool *is_found,
                      Error *error) {
    const char *sql = buffer_string(question);
    PreparedQuery *query = NULL;
    Step step = STEP_FAILED;
    if (buffer_ok(question, error) && query_prepare(export->engine, &sql, &query, error)) {
        const Batch *batch;
        progress_stage(export->progress, stage);
        query_supervise(query,
                        (Supervisor){.may_go_on = poll_progress, .context = export->progress});
        step = query_next_batch(query, (Demand){1, 1}, &batch, error);
    }
    query_free(query);
    buffer_free(question);
    *is_found = step == STEP_ROW;
    return step != STEP_FAILED;
}
