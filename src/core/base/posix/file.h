/* The inside of an OsFile. */
#pragma once

#include <time.h>

#include "src/core/base/os.h"

struct OsFile {
    int descriptor;
    uint64_t size;
    struct timespec modified;
    char path[];
};
