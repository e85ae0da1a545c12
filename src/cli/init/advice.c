#include "src/cli/init/advice.h"

#include <string.h>

#include "src/cli/console.h"
#include "src/core/suggest/record_types.h"
#include "xfd/advice.h"

static void add_line(Buffer *lines, const char *before, const char *text) {
    buffer_add_string(lines, before);
    add_printable(lines, text, strlen(text));
    buffer_add_char(lines, '\n');
}

/* The evidence for a certain date would only quote the data. */
static void add_suggestion(Buffer *lines, const Suggestion *suggestion) {
    if (!suggestion->is_certain)
        add_line(lines, "; Not certain: ", suggestion->evidence);
    else if (suggestion->option || strcmp(suggestion->format, RECORD_TYPE_FORMAT) == 0)
        add_line(lines, "; ", suggestion->evidence);
    buffer_printf(lines, "%s%s", suggestion->is_certain ? "" : "; ",
                  suggestion->option ? suggestion->option : "xfd");
    add_line(lines, " = ", suggestion->xfd);
    for (size_t i = 0; !suggestion->is_certain && i < suggestion->rivals.count; i++)
        add_line(lines, "; or xfd = ", suggestion->rivals.items[i]);
}

bool advise_section(const Options *options, const char *name, List *taken, Arena *arena,
                    Buffer *lines, Error *error) {
    List suggestions = {0};
    AdviceRequest request = {options, .name = name, .taken = taken, .wants_options = true};
    bool ok = advise_on_file(&request, arena, &suggestions, error);
    for (size_t i = 0; i < suggestions.count; i++)
        add_suggestion(lines, suggestions.items[i]);
    if (!ok && error->status != STATUS_NO_MEMORY)
        add_line(lines, "; ", error->message);
    return (ok || error->status != STATUS_NO_MEMORY) && buffer_ok(lines, error);
}
