/* The input is a copybook. What follows a form feed is a second one, for COPY PART. */
#include <string.h>

#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const uint8_t *feed = memchr(data, '\f', size);
    size_t first = feed ? (size_t)(feed - data) : size;
    size_t second = feed ? size - first - 1 : 0;
    put_file("part.cpy", data + size - second, second, NULL, NULL);
    try_layout("main.cpy", data, first);
    return 0;
}
