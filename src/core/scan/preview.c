#include <stdlib.h>

#include "src/core/scan/scan_state.h"

enum { TRIAL_BYTES = 1 << 20, LEAST_TRIAL_ROWS = 32 };

Preview *preview_new(size_t column_count, Error *error) {
    Preview *preview = calloc(1, sizeof *preview + column_count * sizeof *preview->columns);
    if (!have_memory(preview != NULL, error))
        return NULL;
    preview->column_count = column_count;
    return preview;
}

void preview_set(PreviewColumn *column, const Vector *values, const Buffer *ended) {
    *column = (PreviewColumn){values, column->asked, .kind = PREVIEW_OTHER};
    if (!values)
        return;
    column->validity = vector_has_nulls(values) ? values->validity : NULL;
    if (values->layout == VECTOR_INT64) {
        column->kind = values->type.kind == TYPE_INTEGER ? PREVIEW_INTEGERS : PREVIEW_DECIMALS;
        column->units = values->integers;
    } else if (values->layout == VECTOR_STRING && values->type.kind == TYPE_TEXT) {
        bool is_ended = ended && ended->length > 0;
        column->kind = is_ended ? PREVIEW_ENDED_TEXTS : PREVIEW_TEXTS;
        column->offsets = values->offsets;
        column->text = buffer_string(is_ended ? ended : &values->bytes);
    }
}

Preview *scan_preview(Scan *scan, Error *error) {
    if (!scan->preview)
        scan->preview = preview_new(scan->table->columns.count, error);
    return scan->preview;
}

/* It pays only if at least as much is still to come. */
bool preview_is_due(const Scan *scan) {
    const Records *records = &scan->records;
    int64_t size = (int64_t)scan->dataset->framing.record_size;
    int64_t done = records->number - records->first;
    return done > 0 && done * size >= TRIAL_BYTES && read_ahead_suits(scan->dataset, scan->table) &&
           records->last - records->number > TRIAL_BYTES / size &&
           scan->dataset->record_estimate > 2.0 * TRIAL_BYTES / (double)size;
}

static bool is_previewed(const Scan *scan, size_t index) {
    return scan->rows_given >= LEAST_TRIAL_ROWS &&
           scan->preview->columns[index].asked >= scan->rows_given / 2;
}

bool preview_begin(Scan *scan, Error *error) {
    List *columns = &scan->previewed_columns;
    for (size_t i = 0; i < scan->table->columns.count; i++)
        if (is_previewed(scan, i) &&
            !list_add(columns, &scan->previewed, table_column(scan->table, i), error))
            return false;
    return scan_read_ahead(scan,
                           (DecodingPlan){.columns = *columns,
                                          .is_for_preview = true,
                                          .ends_text = scan->preview->wants_ended_text},
                           error);
}

void preview_follow(Scan *scan) {
    const List *columns = &scan->previewed_columns;
    for (size_t i = 0, next = 0; next < columns->count; i++)
        if (table_column(scan->table, i) == columns->items[next]) {
            const Decoding *decoding = scan->decoding;
            preview_set(&scan->preview->columns[i],
                        decoding ? &decoding->batch.columns[next] : NULL,
                        decoding ? &decoding->ended[next] : NULL);
            next++;
        }
}

/* The counts stay, since a scan that is run again is mostly asked the same. */
void preview_end(Scan *scan) {
    preview_follow(scan);
    scan->previewed_columns = (List){0};
    arena_free(&scan->previewed);
}
