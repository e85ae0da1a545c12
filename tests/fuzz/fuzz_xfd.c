/* The input is a compiled .xfd file, as text or XML. */
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    try_layout("main.xfd", data, size);
    return 0;
}
