#include "src/table/detect.h"
#include "xfd/compiled/compiled.h"
#include "xfd/model/tables.h"
#include "xfd/source.h"
#include "xfd/syntax/directives.h"
#include "xfd/syntax/parser.h"

static bool read_description(Description *description, const Settings *settings, Error *error) {
    for (size_t i = 0; i < settings->layouts.count; i++)
        if (!read_if_compiled(description, settings->layouts.items[i], settings, error) ||
            (!description->is_compiled &&
             !parse_copybook(description, settings->layouts.items[i], settings, error)))
            return false;
    if (!finish_description(description, settings, error))
        return false;
    for (size_t i = 0; i < settings->xfd.count; i++)
        if (!apply_xfd_option(description, settings->xfd.items[i], error))
            return false;
    return true;
}

static bool is_new(const List *layouts, const Layout *layout) {
    for (size_t i = 0; i < layouts->count; i++)
        if (layout_reads_like(layouts->items[i], layout))
            return false;
    return true;
}

/* One layout for each dialect that is possible and that makes a difference. */
static bool build_layouts(Description *description, const Settings *settings, List *layouts,
                          Error *error) {
    for (size_t i = 0; dialect_at(i); i++) {
        if (settings->dialect && settings->dialect != dialect_at(i))
            continue;
        Layout *layout = build_layout(description, settings, dialect_at(i), error);
        if (!layout)
            return false;
        if (!is_new(layouts, layout)) {
            layout_free(layout);
        } else if (!list_add(layouts, &description->arena, layout, error)) {
            layout_free(layout);
            return false;
        }
    }
    return true;
}

Dataset *dataset_open(const Options *options, const Options *connection, Error *error) {
    Dataset *dataset = dataset_create(options, connection, error);
    if (!dataset)
        return NULL;
    Description description = {0};
    List layouts = {0};
    bool done =
        read_description(&description, &dataset->settings, error) &&
        build_layouts(&description, &dataset->settings, &layouts, error) &&
        detect(dataset, &layouts, error) &&
        list_add_all(&dataset->warnings, &dataset->arena, &dataset->layout->warnings, error);
    for (size_t i = 0; i < layouts.count; i++)
        layout_free(layouts.items[i]);
    arena_free(&description.arena);
    if (done)
        return dataset;
    dataset_release(dataset);
    return NULL;
}
