#include "src/cli/sql/posix/history_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "src/core/base/os.h"

enum { MOST_ENTRIES = 1000, OWNER_ONLY = S_IRUSR | S_IWUSR };

/* A link to /dev/null is the customary way to keep no history. */
static bool find_path(Buffer *path) {
    if (!os_environment("HOME", path))
        return false;
    buffer_add_string(path, "/.cobolsql_history");
    struct stat facts;
    return !path->failed && (stat(path->bytes, &facts) != 0 || S_ISREG(facts.st_mode));
}

History *history_file_load(void) {
    History *entries = history_init();
    if (!entries)
        return NULL;
    HistEvent event;
    history(entries, &event, H_SETSIZE, MOST_ENTRIES);
    history(entries, &event, H_SETUNIQUE, 1);
    Buffer path = {0};
    if (find_path(&path))
        history(entries, &event, H_LOAD, path.bytes);
    buffer_free(&path);
    return entries;
}

static bool make_private(const char *path) {
    int file = open(path, O_WRONLY | O_CREAT, OWNER_ONLY);
    if (file < 0)
        return false;
    bool ok = fchmod(file, OWNER_ONLY) == 0;
    close(file);
    return ok;
}

/* The file is read afresh, to keep what prompts at other terminals have added. */
void history_file_add(const char *entry) {
    History *entries = history_file_load();
    if (!entries)
        return;
    HistEvent event;
    Buffer path = {0};
    if (history(entries, &event, H_ENTER, entry) >= 0 && find_path(&path) &&
        make_private(path.bytes))
        history(entries, &event, H_SAVE, path.bytes);
    buffer_free(&path);
    history_end(entries);
}
