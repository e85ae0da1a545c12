#include <string.h>

#include "src/core/base/ascii.h"
#include "src/core/detect/detect.h"
#include "src/core/file/signatures.h"
#include "src/core/suggest/suggest.h"
#include "xfd/compiled/compiled.h"
#include "xfd/model/build.h"
#include "xfd/source.h"
#include "xfd/syntax/directives.h"
#include "xfd/syntax/parser.h"
#include "xfd/syntax/vendor_usages.h"
#include "xfd/text/mistaken.h"

/* The last file also answers for a fault of the whole, such as that there is no record. */
static bool read_layout(Description *description, const Settings *settings, size_t index,
                        Error *error) {
    const char *path = settings->layouts.items[index];
    if (!read_if_compiled(description, path, settings, error)) {
        if (error->status == STATUS_REFUSED) /* for its size */
            advise_if_not_source(path, error);
        return false;
    }
    bool is_last = index + 1 == settings->layouts.count;
    bool ok = (description->is_compiled || parse_copybook(description, path, settings, error)) &&
              (!is_last || finish_description(description, settings, error));
    if (!ok && !description->is_compiled)
        advise_if_not_source(path, error);
    return ok;
}

static bool read_description(Description *description, const Settings *settings, Error *error) {
    for (size_t i = 0; i < settings->layouts.count; i++)
        if (!read_layout(description, settings, i, error))
            return false;
    for (size_t i = 0; i < settings->xfd.count; i++)
        if (!apply_xfd_option(description, settings->xfd.items[i], error))
            return false;
    return settle_directives(description, error);
}

static Layout *find_alike(const List *layouts, const Layout *layout) {
    for (size_t i = 0; i < layouts->count; i++)
        if (layout_reads_like(layouts->items[i], layout))
            return layouts->items[i];
    return NULL;
}

static bool is_possible(const Dialect *dialect, const Description *description,
                        const Settings *settings) {
    if (settings->dialect)
        return dialect == settings->dialect;
    return !description->is_compiled || same_word(dialect->name, "acucobol");
}

static bool keep_if_new(Description *description, List *layouts, Layout *layout, Error *error) {
    Layout *alike = find_alike(layouts, layout);
    bool done = alike ? list_add(&alike->like_dialects, &alike->arena, layout->dialect, error)
                      : list_add(layouts, &description->arena, layout, error);
    if (alike || !done)
        layout_free(layout);
    return done;
}

/* A layout that cannot be built in this way is passed over. If none can, the complaint is the
 * first. */
static bool offer_layout(Description *description, const Settings *settings, const Dialect *dialect,
                         Varchar varchar, List *layouts, Error *error) {
    Error complaint;
    Layout *layout = build_layout(description, settings, dialect, varchar, &complaint);
    if (layout)
        return keep_if_new(description, layouts, layout, error);
    if (error->status == STATUS_OK || complaint.status != STATUS_BAD_LAYOUT)
        *error = complaint;
    return complaint.status == STATUS_BAD_LAYOUT;
}

static bool offer_dialects(Description *description, const Settings *settings, Varchar varchar,
                           List *layouts, Error *error) {
    for (size_t i = 0; dialect_at(i); i++)
        if (is_possible(dialect_at(i), description, settings) &&
            !offer_layout(description, settings, dialect_at(i), varchar, layouts, error))
            return false;
    return layouts->count > 0;
}

/* One layout for each dialect, and each form of VARCHAR, that makes a difference. */
static bool build_layouts(Description *description, const Settings *settings, List *layouts,
                          Error *error) {
    error->status = STATUS_OK;
    if (settings->varchar != VARCHAR_AUTO)
        return offer_dialects(description, settings, settings->varchar, layouts, error);
    return offer_dialects(description, settings, VARCHAR_PADDED, layouts, error) &&
           (!((const Layout *)layouts->items[0])->varchar ||
            offer_dialects(description, settings, VARCHAR_COMPACT, layouts, error));
}

static void free_layouts(const List *layouts, Description *description) {
    for (size_t i = 0; i < layouts->count; i++)
        layout_free(layouts->items[i]);
    arena_free(&description->arena);
}

Layout *layout_open(const Options *options, const Options *connection, Error *error) {
    Description description = {0};
    Settings settings;
    List layouts = {0};
    Layout *first = NULL;
    if (settings_resolve(&settings, &description.arena, options, connection, error) &&
        read_description(&description, &settings, error) &&
        build_layouts(&description, &settings, &layouts, error)) {
        first = layouts.items[0];
        layouts.items[0] = NULL;
    }
    free_layouts(&layouts, &description);
    return first;
}

static bool warn_of_layout(const Dataset *dataset, Error *error) {
    const List *messages = &dataset->layout->warnings;
    for (size_t i = 0; i < messages->count; i++)
        if (!dataset_warn(dataset, NULL, error, "%s", (const char *)messages->items[i]))
            return false;
    return true;
}

/* Such a file's framing is beyond doubt, and its refusal has a cure of its own. */
static bool has_known_header(const Dataset *dataset) {
    Error unused;
    const char *path = dataset->files.count > 0 ? dataset->files.items[0] : NULL;
    Stream *stream = path ? stream_open(path, dataset->settings.margins, &unused) : NULL;
    const Container *container = NULL;
    bool is_known = stream && signed_container(stream, path, 1, &container, &unused) && container &&
                    container->recognises;
    stream_close(stream);
    return is_known;
}

static Dataset *open_as_declared(const Options *options, const Options *connection, Error *error) {
    Dataset *dataset = dataset_create(options, connection, error);
    if (!dataset)
        return NULL;
    Description description = {0};
    List layouts = {0};
    bool is_built = read_description(&description, &dataset->settings, error) &&
                    build_layouts(&description, &dataset->settings, &layouts, error);
    bool done = is_built && detect(dataset, &layouts, error) && warn_of_layout(dataset, error);
    if (is_built && !done && strstr(error->message, "set dialect"))
        advise_on_national(&description, &dataset->settings, error);
    if (is_built && !done && error->status == STATUS_BAD_FILE && !has_known_header(dataset))
        error_append(error, POINTER_TO_INSPECT);
    free_layouts(&layouts, &description);
    if (done)
        return dataset;
    dataset_release(dataset);
    return NULL;
}

static bool declare_certain(const List *suggestions, Options *options, Error *error) {
    for (size_t i = 0; i < suggestions->count; i++) {
        const Suggestion *suggestion = suggestions->items[i];
        if (suggestion->is_certain && !options_set(options, "xfd", suggestion->xfd, error))
            return false;
    }
    return true;
}

static bool report_found(Dataset *dataset, const List *suggestions, Error *error) {
    for (size_t i = 0; i < suggestions->count; i++) {
        const Suggestion *suggestion = suggestions->items[i];
        const char *data = dataset->settings.data;
        if (!(suggestion->is_certain
                  ? dataset_note(dataset, NULL, error, "%s: dates=auto applied %s", data,
                                 suggestion->xfd)
                  : dataset_note(dataset, NULL, error,
                                 "%s: dates=auto left %s as it is, since its format is not certain",
                                 data, suggestion->field)))
            return false;
    }
    return true;
}

Dataset *dataset_open(const Options *options, const Options *connection, Error *error) {
    Dataset *declared = open_as_declared(options, connection, error);
    if (!declared || !declared->settings.finds_dates)
        return declared;
    Options amended = {0};
    List suggestions = {0};
    bool is_amended =
        suggest_dates(declared, SUGGEST_THOROUGH, &declared->arena, &suggestions, error) &&
        options_merge(&amended, options, error) && declare_certain(&suggestions, &amended, error);
    Dataset *dataset = is_amended ? open_as_declared(&amended, connection, error) : NULL;
    if (dataset && !report_found(dataset, &suggestions, error)) {
        dataset_release(dataset);
        dataset = NULL;
    }
    options_free(&amended);
    dataset_release(declared);
    return dataset;
}
