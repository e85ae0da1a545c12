#include "src/cli/init/advice.h"

#include "src/core/suggest/suggest.h"
#include "xfd/source.h"

bool advise_section(const Options *options, const char *name, List *taken, Arena *arena,
                    Buffer *lines, Error *error) {
    (void)name;
    (void)taken;
    List dates = {0};
    Dataset *dataset = dataset_open(options, &(Options){0}, error);
    bool ok = dataset && suggest_dates(dataset, SUGGEST_THOROUGH, arena, &dates, error);
    dataset_release(dataset);
    if (!ok && error->status != STATUS_NO_MEMORY) {
        buffer_printf(lines, "; %s\n", error->message);
        return true;
    }
    for (size_t i = 0; ok && i < dates.count; i++) {
        const Suggestion *date = dates.items[i];
        buffer_printf(lines, "%sxfd = %s\n", date->is_certain ? "" : "; ", date->xfd);
    }
    return ok;
}
