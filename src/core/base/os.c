/* The part of os.h that is the same on every system. */
#include "src/core/base/os.h"

static bool read_contents(OsFile *file, Buffer *contents, Error *error) {
    size_t start = contents->length;
    size_t size = (size_t)os_size(file);
    char *into = buffer_extend(contents, size);
    size_t got = 0;
    bool done = buffer_ok(contents, error) && os_read(file, 0, into, size, &got, error);
    buffer_truncate(contents, start + got);
    return done;
}

bool os_read_whole(const char *path, size_t limit, Buffer *contents, Error *error) {
    OsFile *file = os_open(path, error);
    if (!file)
        return false;
    bool done = os_size(file) <= limit
                    ? read_contents(file, contents, error)
                    : FAIL(error, STATUS_REFUSED,
                           "%s: the file is larger than the limit of %zu bytes for its kind; "
                           "check that this is the right file",
                           path, limit);
    os_close(file);
    return done;
}
