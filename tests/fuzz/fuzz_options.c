/* The input is a list of options, as in CREATE VIRTUAL TABLE. */
#include <stdlib.h>
#include <string.h>

#include "tests/fuzz/fuzz.h"

static void check_round_trip(const Options *options) {
    Options again = {0};
    Buffer first = {0};
    Buffer second = {0};
    Error error;
    options_write(options, &first);
    require(options_parse(&again, buffer_string(&first), &error), "written options can be read");
    options_write(&again, &second);
    require(strcmp(buffer_string(&first), buffer_string(&second)) == 0, "and are the same");
    buffer_free(&first);
    buffer_free(&second);
    options_free(&again);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = input_text(data, size);
    Options options = {0};
    Settings settings;
    Error error = {0};
    bool parsed = options_parse(&options, text, &error);
    if (parsed)
        check_round_trip(&options);
    /* Paths stop here, so that no input names a file to be read. */
    if (!parsed || !options_refuse_paths(&options, &error) ||
        !settings_resolve(&settings, &options.arena, &options, NULL, &error))
        check_refusal(&error);
    options_free(&options);
    free(text);
    return 0;
}
