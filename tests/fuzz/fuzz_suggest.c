/* The input is a copybook, a form feed, and a data file in which dates are looked for. */
#include <string.h>

#include "src/core/suggest/suggest.h"
#include "tests/fuzz/fuzz.h"

enum { LARGEST_RECORD = 4096 };

/* A suggestion must be a value that the `xfd` option takes. */
static void check_applies(const Options *options, const Suggestion *suggestion) {
    Options with = {0};
    Error error = {0};
    require(options_merge(&with, options, &error) &&
                options_set(&with, "xfd", suggestion->xfd, &error),
            error.message);
    Layout *layout = layout_open(&with, NULL, &error);
    if (!layout)
        check_refusal(&error);
    layout_free(layout);
    options_free(&with);
}

static void suggest(const Dataset *dataset, const Options *options) {
    Arena arena = {0};
    List suggestions = {0};
    Error error = {0};
    if (!suggest_dates(dataset, SUGGEST_GLANCE, &arena, &suggestions, &error))
        check_refusal(&error);
    for (size_t i = 0; i < suggestions.count; i++)
        check_applies(options, suggestions.items[i]);
    arena_free(&arena);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const uint8_t *divider = memchr(data, '\f', size);
    if (!divider)
        return 0;
    size_t layout_size = (size_t)(divider - data);
    Options options = {0};
    Error error = {0};
    put_file("main.cpy", data, layout_size, &options, "layout");
    put_file("main.dat", divider + 1, size - layout_size - 1, &options, "data");
    Dataset *dataset = dataset_open(&options, NULL, &error);
    if (!dataset)
        check_refusal(&error);
    else if (dataset->layout->record_size <= LARGEST_RECORD)
        suggest(dataset, &options);
    dataset_release(dataset);
    options_free(&options);
    return 0;
}
