#include "src/core/detect/candidates.h"

#include <string.h>

#include "src/core/file/signatures.h"

typedef struct {
    const Sample *sample;
    const Container *signed_by; /* the container that the file proves itself to be, if any */
    List *trials;
    Error *error;
} Search;

Framing layout_framing(const Layout *layout, const Settings *settings) {
    Framing framing = {.record_size = max_size(layout->record_size, layout->stated_size),
                       .line_end = settings->line_end};
    if (settings->record_length)
        framing.record_size = settings->record_length;
    for (size_t t = 0; t < layout->tables.count; t++) {
        const Table *table = layout->tables.items[t];
        for (size_t c = 0; c < table->columns.count; c++) {
            const Column *column = table_column(table, c);
            size_t end = min_size(column->offset + column->field.size, framing.record_size);
            if (column->role != COLUMN_FIELD || column_is_excused(column))
                continue;
            if (!field_is_display(&column->field))
                framing.binary_end = max_size(framing.binary_end, end);
            if (column->type.kind != TYPE_TEXT && !column->when)
                framing.number_end = max_size(framing.number_end, end);
        }
    }
    return framing;
}

static bool has_varying_length(const Layout *layout) {
    for (size_t i = 0; i < layout->extents.count; i++) {
        const Extent *extent = layout->extents.items[i];
        if (extent->shape || (extent->is_alternative && extent->end < layout->record_size))
            return true;
    }
    return false;
}

static bool suits_line_end(const Container *container, LineEnd asked) {
    return asked == LINE_END_AUTO || container->drops_trailing_spaces ||
           container->line_end == asked;
}

static bool is_possible(const Search *search, const Container *container, const Layout *layout) {
    const Settings *settings = &search->sample->dataset->settings;
    bool has_lines = container->drops_trailing_spaces || strcmp(container->name, "fixed") == 0;
    if (settings->format)
        return strcmp(container->name, settings->format->name) == 0 &&
               (!has_lines || suits_line_end(container, settings->line_end));
    if (search->signed_by || container->recognises)
        return container == search->signed_by;
    if (layout->length_column)
        return container->is_measured;
    if (container->is_never_guessed)
        return layout->organization == ORGANIZATION_RELATIVE &&
               strcmp(container->name, "relative") == 0;
    return suits_line_end(container, settings->line_end) &&
           (!container->is_measured || has_varying_length(layout));
}

static bool try_reading(const Search *search, Reading reading) {
    const Trial *trial = trial_run(search->sample, reading, search->error);
    if (!trial || !list_add(search->trials, search->sample->arena, trial, search->error))
        return false;
    bool could_differ = reading.framing.container->drops_trailing_spaces &&
                        code_page_is_utf8(reading.code_page) && trial->fit.foreign_values > 0 &&
                        trial->full_records < trial->fit.records &&
                        !search->sample->dataset->settings.text_columns;
    if (!could_differ || reading.text_columns == COLUMNS_OF_CHARACTERS)
        return true;
    reading.text_columns = COLUMNS_OF_CHARACTERS;
    return try_reading(search, reading);
}

static bool try_containers(const Search *search, Layout *layout, CodePage *page) {
    const Settings *settings = &search->sample->dataset->settings;
    Reading reading = {layout, layout_framing(layout, settings), page,
                       settings->text_columns ? settings->text_columns : COLUMNS_OF_BYTES};
    reading.framing.ebcdic = code_page_is_ebcdic(page);
    for (size_t i = 0; container_at(i); i++) {
        reading.framing.container = container_at(i);
        if (is_possible(search, container_at(i), layout) && !try_reading(search, reading))
            return false;
    }
    return true;
}

bool try_candidates(const Sample *sample, const List *layouts, const List *pages, List *trials,
                    Error *error) {
    Search search = {.sample = sample, .trials = trials, .error = error};
    const char *path = sample->dataset->files.items[sample->file];
    for (size_t l = 0; l < layouts->count; l++) {
        size_t size = layout_framing(layouts->items[l], &sample->dataset->settings).record_size;
        if (!signed_container(sample->stream, path, size, &search.signed_by, error))
            return false;
        for (size_t p = 0; p < pages->count; p++)
            if (!try_containers(&search, layouts->items[l], pages->items[p]))
                return false;
    }
    return true;
}
