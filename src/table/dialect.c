#include "src/table/dialect.h"

static const Dialect DIALECTS[] = {
    {.name = "ibm", .binary_sizes = BINARY_2_4_8},
    {.name = "gnucobol", .binary_sizes = BINARY_1_2_4_8, .little_endian_host = true},
    {.name = "microfocus", .binary_sizes = BINARY_FEWEST, .little_endian_host = true},
    {.name = "acucobol", .binary_sizes = BINARY_2_4_8, .little_endian_host = true},
};

const Dialect *dialect_at(size_t index) {
    return index < COUNT_OF(DIALECTS) ? &DIALECTS[index] : NULL;
}

static size_t fewest_bytes(int digits, bool is_signed) {
    /* A digit needs log2(10) bits, which is just under 3.322. */
    size_t bits = (size_t)digits * 3322 / 1000 + 1 + is_signed;
    return (bits + 7) / 8;
}

size_t binary_size(BinarySizes sizes, int digits, bool is_signed) {
    if (sizes == BINARY_FEWEST || digits > 18)
        return fewest_bytes(digits, is_signed);
    if (digits <= 2 && sizes == BINARY_1_2_4_8)
        return 1;
    if (digits <= 4)
        return 2;
    return digits <= 9 ? 4 : 8;
}
