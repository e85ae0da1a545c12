/* Apart from files.c, since the switch that brings sync_file_range() also changes strerror_r(). */
// NOLINTNEXTLINE(bugprone-reserved-identifier)
#define _GNU_SOURCE
#include <fcntl.h>

#include "src/core/base/posix/file.h"

void os_start_flush(const OsFile *file) {
#ifdef SYNC_FILE_RANGE_WRITE
    (void)sync_file_range(file->descriptor, 0, 0, SYNC_FILE_RANGE_WRITE);
#else
    (void)file;
#endif
}
